#include "tests/support/draft.h"

static const struct generator *const generators[FAMILIES] = {&cdb_generator, &nabladb_generator,
                                                             &cydb_generator, &dr4_generator};

const char *family_name(enum family family)
{
    return generators[family]->name;
}

const char *file_name_for(enum family family)
{
    return generators[family]->file_name;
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

static struct specimen finished(const struct draft *draft)
{
    struct specimen specimen = draft->specimen;

    specimen.file = pile_bytes(&draft->file);
    specimen.records = draft->records.data;
    specimen.record_count = draft->records.size / sizeof *specimen.records;
    specimen.structure = draft->structure.data;
    specimen.structure_count = draft->structure.size / sizeof *specimen.structure;
    if (!specimen.data_end)
        specimen.data_end = specimen.file.size;
    return specimen;
}

struct specimen make_specimen(enum family family, size_t variant, size_t records, struct dice *dice)
{
    struct draft draft = {.dice = dice, .specimen = {.family = family}};

    generators[family]->write(&draft, variant, records);
    return finished(&draft);
}

struct specimen make_lifelike(enum family family, size_t records, struct dice *dice)
{
    struct draft draft = {.dice = dice, .specimen = {.family = family, .is_lifelike = true}};

    generators[family]->write_lifelike(&draft, records);
    return finished(&draft);
}

struct span last_in_file(const struct specimen *specimen)
{
    struct span last = specimen->records[0];

    for (size_t i = 1; i < specimen->record_count; i++)
        if (specimen->records[i].start > last.start)
            last = specimen->records[i];
    return last;
}
