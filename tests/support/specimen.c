#include "tests/support/draft.h"

static const struct generator *const generators[FAMILIES] = {&cdb_generator, &nabladb_generator,
                                                             &cydb_generator, &dr4_generator};

const char *family_name(enum family family)
{
    return generators[family]->name;
}

size_t variant_count(enum family family)
{
    return generators[family]->variants;
}

void mark_structure(struct draft *draft, size_t at, size_t count)
{
    for (size_t offset = at; offset < at + count; offset++)
        pile_add(&draft->structure, &offset, sizeof offset);
}

void mark_record(struct draft *draft, size_t at, size_t size)
{
    pile_add(&draft->records, &(struct span){at, at + size}, sizeof(struct span));
}

size_t put_structure(struct draft *draft, struct bytes run)
{
    mark_structure(draft, draft->file.size, run.size);
    pile_put(&draft->file, run);
    return draft->file.size - run.size;
}

size_t put_record(struct draft *draft, struct bytes run)
{
    mark_record(draft, draft->file.size, run.size);
    pile_put(&draft->file, run);
    return draft->file.size - run.size;
}

struct specimen make_specimen(enum family family, size_t variant, size_t records, struct dice *dice)
{
    struct draft draft = {.dice = dice, .specimen = {.family = family}};
    struct specimen *specimen = &draft.specimen;

    generators[family]->write(&draft, variant, records);
    specimen->file = pile_bytes(&draft.file);
    specimen->records = draft.records.data;
    specimen->record_count = draft.records.size / sizeof *specimen->records;
    specimen->structure = draft.structure.data;
    specimen->structure_count = draft.structure.size / sizeof *specimen->structure;
    if (!specimen->data_end)
        specimen->data_end = specimen->file.size;
    return *specimen;
}
