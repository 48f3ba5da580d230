#include "core/cydb/skim.h"

#include <stdlib.h>

#include "core/cydb/slot.h"
#include "core/fast/words.h"

enum {
    /* The tests take several times the size of a slot. */
    WIDEST_SLOT = 128 << 10,
    WORD = 8
};

/* What one byte of a slot may hold. */
struct role {
    uint16_t field;
    uint8_t forbidden;
    uint8_t forbidden_if_null; /* 0 outside the fields */
};

static void assign_roles(const struct table *table, struct role *roles)
{
    for (size_t at = 0; at < table->record_size; at++)
        roles[at] =
            (struct role){0, at < table->bitmap_size ? cydb_spare_bits(table, at) : 0xFF, 0};
    for (size_t i = 0; i < table->field_count; i++) {
        const struct field *field = &table->fields[i];

        for (size_t at = 0; at < field->type->size; at++)
            roles[table->bitmap_size + field->offset + at] =
                (struct role){(uint16_t)i, field->type->shape == SHAPE_BOOL ? 0xFE : 0, 0xFF};
    }
}

/* The last test overlaps the one before, so that it stays inside a slot that is wide enough. */
static size_t test_start(size_t at, size_t width, size_t size)
{
    return (size_t)min_u64(at, size - min_u64(size, width));
}

static size_t skim_by_words(const struct slot_skimmer *skimmer, const uint8_t *groups, size_t count)
{
    const struct word_test *end = skimmer->words + skimmer->test_count;

    for (size_t i = 0; i < count; i++, groups += skimmer->group_size) {
        uint64_t wrong = 0;

        for (const struct word_test *test = skimmer->words; test < end; test++)
            wrong |= load_u64(groups + test->at)
                     & test->forbidden[groups[test->field / 8] >> test->field % 8 & 1];
        if (wrong)
            return i;
    }
    return count;
}

static bool make_words(struct slot_skimmer *skimmer, const struct table *table,
                       const struct role *roles)
{
    size_t size = table->record_size;
    struct word_test *test = NULL;
    bool has_field = false;

    *skimmer =
        (struct slot_skimmer){skim_by_words, 1, size, (size_t)max_u64(size, WORD), 0, NULL, NULL};
    /* A test ends after a word, or where a second field starts. */
    skimmer->words = calloc(size / WORD + 1 + table->field_count, sizeof *test);
    for (size_t at = 0; skimmer->words && at < size; at++) {
        struct role role = roles[at];

        if (!test || at == test->at + WORD
            || (has_field && role.forbidden_if_null && role.field != test->field)) {
            test = &skimmer->words[skimmer->test_count++];
            test->at = (uint32_t)test_start(at, WORD, size);
            has_field = false;
        }
        if (role.forbidden_if_null) {
            test->field = role.field;
            has_field = true;
        }
        test->forbidden[0] |= (uint64_t)(role.forbidden | role.forbidden_if_null)
                              << 8 * (at - test->at);
        test->forbidden[1] |= (uint64_t)role.forbidden << 8 * (at - test->at);
    }
    return skimmer->words != NULL;
}

/* False if the fields' bits lie too far apart, as they can when the offsets are shuffled. */
static bool fill_vector_test(struct vector_test *test, const struct slot_skimmer *skimmer,
                             const struct role *roles)
{
    size_t slot_size = skimmer->group_size / skimmer->group_slots;
    size_t count = (size_t)min_u64(VECTOR_SIZE, skimmer->group_size);
    size_t bytes[VECTOR_SIZE];

    test->bitmap_at = (uint32_t)(skimmer->reach - VECTOR_BITMAP);
    for (size_t i = 0; i < count; i++) {
        size_t at = (test->at + i) % slot_size;
        struct role role = roles[at];

        bytes[i] = test->at + i - at + role.field / 8U;
        if (role.forbidden_if_null)
            test->bitmap_at = (uint32_t)min_u64(test->bitmap_at, bytes[i]);
        test->bit[i] = (uint8_t)(1U << role.field % 8);
        test->forbidden[i] = role.forbidden;
        test->forbidden_if_null[i] = role.forbidden_if_null;
    }
    for (size_t i = 0; i < count; i++) {
        if (test->forbidden_if_null[i] && bytes[i] - test->bitmap_at >= VECTOR_BITMAP)
            return false;
        test->bitmap_byte[i] = (uint8_t)(bytes[i] - test->bitmap_at);
    }
    return true;
}

/* False if vectors do not suit the table, or memory runs out. */
static bool make_vectors(struct slot_skimmer *skimmer, const struct table *table,
                         const struct role *roles)
{
    /* As many slots as have their bitmaps in one load, and their bytes in one vector. */
    size_t slots =
        (VECTOR_BITMAP - (size_t)min_u64(table->bitmap_size, VECTOR_BITMAP)) / table->record_size
        + 1;

    skimmer->group_slots = (size_t)max_u64(1, min_u64(slots, VECTOR_SIZE / table->record_size));
    skimmer->group_size = skimmer->group_slots * table->record_size;
    skimmer->reach = (size_t)max_u64(skimmer->group_size, VECTOR_SIZE);
    skimmer->test_count = (skimmer->group_size + VECTOR_SIZE - 1) / VECTOR_SIZE;
    skimmer->vectors = calloc(skimmer->test_count, sizeof *skimmer->vectors);
    for (size_t i = 0; skimmer->vectors && i < skimmer->test_count; i++) {
        skimmer->vectors[i].at =
            (uint32_t)test_start(i * VECTOR_SIZE, VECTOR_SIZE, skimmer->group_size);
        if (!fill_vector_test(&skimmer->vectors[i], skimmer, roles))
            return false;
    }
    return skimmer->vectors != NULL;
}

bool slot_skimmer_open(struct slot_skimmer *skimmer, const struct table *table, enum code_path path)
{
    *skimmer = (struct slot_skimmer){0};
    if (path == PATH_PLAIN || table->record_size > WIDEST_SLOT)
        return true;

    struct role *roles = calloc(table->record_size, sizeof *roles);

    if (!roles)
        return false;
    assign_roles(table, roles);
    skimmer->skim = BEST_KERNEL(path, skim_by_words, cydb_skim_avx2);

    bool is_made = skimmer->skim != skim_by_words && make_vectors(skimmer, table, roles);

    if (!is_made && (skimmer->skim == skim_by_words || skimmer->vectors)) {
        slot_skimmer_close(skimmer);
        is_made = make_words(skimmer, table, roles);
    }
    free(roles);
    if (!is_made)
        skimmer->skim = NULL;
    return is_made;
}

void slot_skimmer_close(struct slot_skimmer *skimmer)
{
    free(skimmer->words);
    free(skimmer->vectors);
}

size_t skim_slots(const struct slot_skimmer *skimmer, struct bytes slots)
{
    if (!skimmer->skim || slots.size < skimmer->reach)
        return 0;
    return skimmer->group_slots
           * skimmer->skim(skimmer, slots.data,
                           (slots.size - skimmer->reach) / skimmer->group_size + 1);
}
