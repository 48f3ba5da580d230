/* Holds each skim of slots against the plain judge of slots. */
#include "core/cydb/skim.h"
#include "core/cydb/slot.h"
#include "tests/fast/samples.h"

enum {
    /* A skim may leave the slots in this many bytes at the end. */
    TAIL = 64
};

static struct table table_of(const struct schema *schema)
{
    struct maker maker = {0};
    struct table table;
    struct fault fault;

    add_cydb_header(&maker, schema, 1, 0, 1);
    assert_int_equal(cydb_read_table(finish(&maker), &table, &fault), TABLE_SOUND);
    return table;
}

static void flip_bits(const struct table *table, enum code_path path, struct bytes slots)
{
    size_t size = table->record_size;
    uint8_t *copy = at_end_of_memory(slots);
    struct bytes view = {copy, slots.size};
    struct slot_skimmer skimmer;

    assert_true(slot_skimmer_open(&skimmer, table, path));

    size_t all = skim_slots(&skimmer, view);

    assert_in_range(all * size, slots.size - TAIL, slots.size);
    assert_int_equal(skim_slots(&skimmer, after(view, view.size - size + 1)), 0);
    /* Each bit of the first slots, or in a wide one, bits of each byte. */
    for (size_t bit = 0; bit<8 * (slots.size - TAIL); bit += size> 64 ? 5 : 1) {
        size_t slot = bit / 8 / size;

        copy[bit / 8] ^= (uint8_t)(1U << bit % 8);
        if (cydb_judge_slot(table, slice(view, slot * size, size)).state <= SLOT_SOUND)
            assert_int_equal(skim_slots(&skimmer, view), all);
        else
            assert_int_equal(skim_slots(&skimmer, view), slot - slot % skimmer.group_slots);
        copy[bit / 8] = slots.data[bit / 8];
    }
    slot_skimmer_close(&skimmer);
}

static void try_schema(struct maker *maker, size_t field_count, bool is_padded, bool is_shuffled)
{
    struct schema schema = {.field_count = field_count};

    for (size_t i = 0; i < field_count; i++)
        schema.types[i] = (uint8_t)(roll(maker, 3) ? 1 + roll(maker, CYDB_LAST_TYPE) : 1);
    lay_out_schema(maker, &schema, is_padded, is_shuffled);
    while (maker->size < (size_t)2 * TAIL + schema.slot_size)
        add_cydb_slot(maker, &schema);

    struct bytes slots = finish(maker);
    struct table table = table_of(&schema);

    flip_bits(&table, PATH_PORTABLE, slots);
    flip_bits(&table, PATH_BEST, slots);
    cydb_free_table(&table);
}

TEST(a_slot_skimmer_stops_at_just_the_slots_that_the_judge_faults)
{
    static const size_t field_counts[] = {1, 1, 1, 2, 2, 3, 4, 5, 7, 8, 9, 17, 64, 200};
    struct maker maker = {.seed = 1};

    for (size_t i = 0; i < COUNT_OF(field_counts); i++)
        for (unsigned layout = 0; layout < 4; layout++)
            try_schema(&maker, field_counts[i], layout & 1, layout & 2);
}

TEST(without_a_fast_path_no_slot_passes)
{
    struct schema schema = {.field_count = 1, .types = {1}, .slot_size = 2};
    struct table table = table_of(&schema);
    struct slot_skimmer skimmer;

    assert_true(slot_skimmer_open(&skimmer, &table, PATH_PLAIN));
    assert_int_equal(skim_slots(&skimmer, zeros(1000)), 0);
    table.record_size = 1 << 18;
    assert_true(slot_skimmer_open(&skimmer, &table, PATH_BEST));
    assert_int_equal(skim_slots(&skimmer, zeros(1 << 20)), 0);
    cydb_free_table(&table);
}
