/* Sets of stretches, held against plain arithmetic, and how they move through a layer. */
#include "repair/plan/stretches.h"
#include "tests/support/test.h"

#define SET(...) set_of(LIST_OF(struct stretch, __VA_ARGS__))

static dbmend_options options;
static struct store store = {.options = &options};

static struct stretch_set set_of(const struct stretch *list, size_t count)
{
    struct stretch_set set = {.store = &store};

    options = options_or_defaults(NULL);
    for (size_t i = 0; i < count; i++)
        stretch_set_add(&set, list[i]);
    return set;
}

/* Frees the set. */
static const char *text_of(struct stretch_set set)
{
    struct pile text = {0};

    for (size_t i = 0; i < set.count; i++)
        pile_say(&text, " ",
                 formatted("%u-%u", (unsigned)set.list[i].start, (unsigned)set.list[i].end));
    stretch_set_free(&set);
    return pile_text(&text);
}

TEST(stretches_that_touch_are_joined)
{
    assert_string_equal(text_of(SET({2, 4}, {4, 6}, {7, 9})), "2-6 7-9");
    assert_string_equal(text_of(SET({2, 9}, {2, 3}, {5, 6}, {9, 9})), "2-9");
    assert_string_equal(text_of(SET({3, 3}, {4, 4}, {4, 5})), "3-3 4-5");
}

TEST(sorting_joins_what_came_out_of_order)
{
    struct stretch_set set = SET({20, 30}, {1, 2}, {10, 20}, {0, 1}, {31, 32}, {3, 4});

    stretch_set_sort(&set);
    assert_string_equal(text_of(set), "0-2 3-4 10-30 31-32");
}

static void assert_queries(const struct stretch_set *set, struct stretch asked)
{
    uint64_t overlap = 0;
    uint64_t distance = UINT64_MAX;
    size_t passed = 0;

    for (const struct stretch *one = set->list; one < set->list + set->count; one++) {
        uint64_t start = max_u64(one->start, asked.start);
        uint64_t end = min_u64(one->end, asked.end);

        overlap += end > start ? end - start : 0;
        distance = min_u64(distance, start > end ? start - end : 0);
        passed += one->end <= asked.start;
    }
    assert_int_equal(stretch_set_find(set, asked.start), passed);
    assert_int_equal(stretch_set_overlap(set, asked), overlap);
    for (uint64_t margin = 0; margin < 5; margin++)
        assert_int_equal(stretch_set_reach(set, asked, margin), distance <= margin);
}

TEST(every_query_near_every_edge)
{
    struct stretch_set sets[] = {SET({0, 0}, {9, 12}, {13, 14}, {20, 20}, {29, 31}), SET({6, 8}),
                                 SET({0, 1})};

    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        for (uint64_t start = 0; start < 38; start++)
            for (uint64_t end = start; end < 38; end++)
                assert_queries(&sets[i], (struct stretch){start, end});
        stretch_set_free(&sets[i]);
    }
}

/* Of 100 bytes, it removes 10-15, writes 3 bytes for 30-31, and puts a copy of 80-84 in at 50. */
static const char *moved(struct stretch_set set, size_t copy,
                         void (*move)(struct stretch_set *, const struct layer *))
{
    dbmend_source below = source_of_bytes(zeros(100));
    struct layer *layer = layer_new(&store, &below, 0);

    layer->copy = copy;
    layer_fix(layer, (struct fix){.wording = FIX_MAGIC});
    layer_replace(layer, 10, 5, NOTHING);
    layer_replace(layer, 30, 1, BYTES("abc"));
    layer_copy(layer, 50, 80, 4, 0);
    move(&set, layer);
    layer_free(layer);
    return text_of(set);
}

TEST(raised_stretches_follow_their_bytes)
{
    assert_string_equal(moved(SET({0, 10}), 0, stretch_set_raise), "0-10");
    assert_string_equal(moved(SET({8, 17}), 0, stretch_set_raise), "8-12");
    assert_string_equal(moved(SET({11, 14}), 0, stretch_set_raise), "");
    assert_string_equal(moved(SET({29, 30}, {31, 32}), 0, stretch_set_raise), "24-25 28-29");
    assert_string_equal(moved(SET({82, 100}), 0, stretch_set_raise), "49-51 83-101");
}

TEST(a_place_between_two_bytes_stays_at_the_edge_of_an_edit)
{
    assert_string_equal(moved(SET({0, 0}, {10, 10}), 0, stretch_set_raise), "0-0 10-10");
    assert_string_equal(moved(SET({15, 15}, {100, 100}), 0, stretch_set_raise), "10-10 101-101");
    assert_string_equal(moved(SET({14, 14}), 0, stretch_set_raise), "");
}

TEST(what_replaces_a_stretch_is_part_of_it_unless_it_is_lent)
{
    assert_string_equal(moved(SET({30, 31}), 0, stretch_set_raise), "25-28");
    assert_string_equal(moved(SET({30, 31}), 1, stretch_set_raise), "");
}

TEST(lowered_stretches_gain_what_the_layer_changed)
{
    assert_string_equal(moved(SET({1, 2}, {12, 14}, {26, 27}, {60, 101}), 0, stretch_set_lower),
                        "1-2 10-15 17-19 30-31 50-50 59-100");
}
