#include "core/fast/sieve.h"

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

static size_t sift_words(const struct sieve *sieve, const uint8_t *groups, size_t count)
{
    const struct word_test *end = sieve->words + sieve->test_count;

    for (size_t i = 0; i < count; i++, groups += sieve->group_size) {
        uint64_t wrong = 0;

        for (const struct word_test *test = sieve->words; test < end; test++)
            wrong |= load_u64(groups + test->at)
                     & test->forbidden[groups[test->field / 8] >> test->field % 8 & 1];
        if (wrong)
            return i;
    }
    return count;
}

static bool make_words(struct sieve *sieve, const struct table *table, const struct role *roles)
{
    size_t size = table->record_size;
    struct word_test *test = NULL;
    bool has_field = false;

    *sieve = (struct sieve){sift_words, 1, size, (size_t)max_u64(size, WORD), 0, NULL, NULL};
    /* A test ends after a word, or where a second field starts. */
    sieve->words = calloc(size / WORD + 1 + table->field_count, sizeof *test);
    for (size_t at = 0; sieve->words && at < size; at++) {
        struct role role = roles[at];

        if (!test || at == test->at + WORD
            || (has_field && role.forbidden_if_null && role.field != test->field)) {
            test = &sieve->words[sieve->test_count++];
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
    return sieve->words != NULL;
}

/* False if the fields' bits lie too far apart, as they can when the offsets are shuffled. */
static bool weave(struct mesh *mesh, const struct sieve *sieve, const struct role *roles)
{
    size_t slot_size = sieve->group_size / sieve->group_slots;
    size_t count = (size_t)min_u64(MESH_SIZE, sieve->group_size);
    size_t bytes[MESH_SIZE];

    mesh->bitmap_at = (uint32_t)(sieve->reach - MESH_BITMAP);
    for (size_t i = 0; i < count; i++) {
        size_t at = (mesh->at + i) % slot_size;
        struct role role = roles[at];

        bytes[i] = mesh->at + i - at + role.field / 8U;
        if (role.forbidden_if_null)
            mesh->bitmap_at = (uint32_t)min_u64(mesh->bitmap_at, bytes[i]);
        mesh->bit[i] = (uint8_t)(1U << role.field % 8);
        mesh->forbidden[i] = role.forbidden;
        mesh->forbidden_if_null[i] = role.forbidden_if_null;
    }
    for (size_t i = 0; i < count; i++) {
        if (mesh->forbidden_if_null[i] && bytes[i] - mesh->bitmap_at >= MESH_BITMAP)
            return false;
        mesh->bitmap_byte[i] = (uint8_t)(bytes[i] - mesh->bitmap_at);
    }
    return true;
}

/* False if meshes do not suit the table, or memory runs out. */
static bool make_meshes(struct sieve *sieve, const struct table *table, const struct role *roles)
{
    /* As many slots as have their bitmaps in one load, and their bytes in one mesh. */
    size_t slots =
        (MESH_BITMAP - (size_t)min_u64(table->bitmap_size, MESH_BITMAP)) / table->record_size + 1;

    sieve->group_slots = (size_t)max_u64(1, min_u64(slots, MESH_SIZE / table->record_size));
    sieve->group_size = sieve->group_slots * table->record_size;
    sieve->reach = (size_t)max_u64(sieve->group_size, MESH_SIZE);
    sieve->test_count = (sieve->group_size + MESH_SIZE - 1) / MESH_SIZE;
    sieve->meshes = calloc(sieve->test_count, sizeof *sieve->meshes);
    for (size_t i = 0; sieve->meshes && i < sieve->test_count; i++) {
        sieve->meshes[i].at = (uint32_t)test_start(i * MESH_SIZE, MESH_SIZE, sieve->group_size);
        if (!weave(&sieve->meshes[i], sieve, roles))
            return false;
    }
    return sieve->meshes != NULL;
}

bool sieve_open(struct sieve *sieve, const struct table *table, enum path path)
{
    *sieve = (struct sieve){0};
    if (path == PATH_PLAIN || table->record_size > WIDEST_SLOT)
        return true;

    struct role *roles = calloc(table->record_size, sizeof *roles);

    if (!roles)
        return false;
    assign_roles(table, roles);
    sieve->sift = BEST_KERNEL(path, sift_words, sift_avx2);

    bool is_made = sieve->sift != sift_words && make_meshes(sieve, table, roles);

    if (!is_made && (sieve->sift == sift_words || sieve->meshes)) {
        sieve_close(sieve);
        is_made = make_words(sieve, table, roles);
    }
    free(roles);
    if (!is_made)
        sieve->sift = NULL;
    return is_made;
}

void sieve_close(struct sieve *sieve)
{
    free(sieve->words);
    free(sieve->meshes);
}

size_t sieve_pass(const struct sieve *sieve, struct bytes slots)
{
    if (!sieve->sift || slots.size < sieve->reach)
        return 0;
    return sieve->group_slots
           * sieve->sift(sieve, slots.data, (slots.size - sieve->reach) / sieve->group_size + 1);
}
