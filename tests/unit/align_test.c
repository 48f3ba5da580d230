/* Comparing two sources, and lining a file up with a copy. */
#include <stdlib.h>

#include "repair/loans/align.h"
#include "tests/support/random.h"
#include "tests/support/test.h"

static struct store *new_store(void)
{
    dbmend_options *options = scrap(sizeof *options);
    struct store *store = scrap(sizeof *store);

    *options = options_or_defaults(NULL);
    store->options = options;
    return store;
}

/* No byte of one part is in another, so no run reaches further by chance. */
static struct bytes part(size_t number, size_t size)
{
    struct dice dice = {.state = number};
    uint8_t *data = scrap(size);

    for (size_t i = 0; i < size; i++)
        data[i] = (uint8_t)(32 * number + between(&dice, 1, 31));
    return (struct bytes){data, size};
}

TEST(equal_bytes_are_counted_up_to_the_first_difference_on_either_side)
{
    static const size_t distances[] = {0, 1, 63, 64, 65, 8255, 8256, 8257, 19999};
    struct bytes whole = part(0, 40000);
    dbmend_source own = source_of_bytes(whole);
    struct place_in_source middle = {&own, 20000};

    for (size_t i = 0; i < COUNT_OF(distances); i++) {
        size_t distance = distances[i];
        struct bytes changed = flipped(flipped(whole, 20000 + distance, 1), 19999 - distance, 1);
        dbmend_source lent = source_of_bytes(JOIN(zeros(3), changed));
        struct place_in_source shifted = {&lent, 20003};

        assert_int_equal(equal_behind(new_store(), middle, shifted), distance);
        assert_int_equal(equal_before(new_store(), middle, shifted, UINT64_MAX), distance);
        assert_int_equal(equal_before(new_store(), middle, shifted, 64), min_u64(distance, 64));
    }
    assert_int_equal(equal_behind(new_store(), middle, middle), 20000);
    assert_int_equal(equal_before(new_store(), middle, middle, UINT64_MAX), 20000);
}

TEST(bytes_that_are_not_zero_are_counted_inside_the_stretch)
{
    dbmend_source source = source_of_bytes(repeated(BYTES("ab\0"), 10000));

    assert_int_equal(nonzero_in(new_store(), &source, (struct stretch){1, 27001}), 18000);
    assert_int_equal(nonzero_in(new_store(), &source, (struct stretch){2, 3}), 0);
    assert_int_equal(nonzero_in(new_store(), &source, (struct stretch){3, 3}), 0);
}

/* "OWN=LENT+SIZE" for each run that has bytes. */
static const char *aligned(struct bytes own, struct bytes lent)
{
    dbmend_source sources[] = {source_of_bytes(own), source_of_bytes(lent)};
    struct alignment found = align(new_store(), &sources[0], &sources[1]);
    struct shared_run last = found.runs[found.count - 1];
    struct pile text = {0};

    assert_int_equal(found.runs[0].own + found.runs[0].lent, 0);
    assert_int_equal(last.own + last.size, own.size);
    assert_int_equal(last.lent + last.size, lent.size);
    for (const struct shared_run *run = found.runs; run < found.runs + found.count; run++)
        if (run->size)
            pile_say(&text, " ",
                     formatted("%u=%u+%u", (unsigned)run->own, (unsigned)run->lent,
                               (unsigned)run->size));
    free(found.runs);
    return pile_text(&text);
}

TEST(runs_are_found_at_any_shift)
{
    struct bytes a = part(0, 100);
    struct bytes b = part(1, 200);
    struct bytes c = part(2, 300);

    assert_string_equal(aligned(JOIN(a, b), JOIN(a, b)), "0=0+300");
    assert_string_equal(aligned(JOIN(a, c), JOIN(a, b, c)), "0=0+100 100=300+300");
    assert_string_equal(aligned(JOIN(a, b, c), JOIN(part(3, 7), b, part(4, 9))), "100=7+200");
    assert_string_equal(aligned(a, b), "");
    assert_string_equal(aligned(NOTHING, a), "");
}

TEST(of_parts_that_changed_places_the_longer_one_counts)
{
    struct bytes a = part(0, 100);
    struct bytes b = part(1, 200);

    assert_string_equal(aligned(JOIN(a, b), JOIN(b, a)), "100=0+200");
    assert_string_equal(aligned(JOIN(b, a), JOIN(a, b)), "0=100+200");
}

TEST(a_repeat_is_matched_once)
{
    struct bytes a = part(0, 100);
    struct bytes b = part(1, 200);
    struct bytes c = part(2, 300);

    assert_string_equal(aligned(JOIN(a, b, b, c), JOIN(a, b, c)), "0=0+300 500=300+300");
    assert_string_equal(aligned(JOIN(a, b, c), JOIN(a, b, b, c)), "0=0+300 300=500+300");
}

TEST(a_short_run_counts_only_where_it_needs_no_shift)
{
    struct bytes a = part(0, 100);
    struct bytes b = part(1, 28);
    struct bytes c = part(2, 100);
    struct bytes own = JOIN(a, part(3, 10), b, part(3, 10), c);

    assert_string_equal(aligned(own, JOIN(a, part(4, 10), b, part(4, 10), c)),
                        "0=0+100 110=110+28 148=148+100");
    assert_string_equal(aligned(own, JOIN(a, part(4, 5), b, part(4, 15), c)),
                        "0=0+100 148=148+100");
}

TEST(zeros_line_nothing_up)
{
    assert_string_equal(
        aligned(JOIN(part(0, 9), zeros(500), part(1, 9)), JOIN(part(2, 9), zeros(500), part(3, 9))),
        "");
}

TEST(a_copy_too_large_to_sample_at_each_byte)
{
    struct bytes a = part(0, 400000);
    struct bytes b = part(1, 100);
    struct bytes c = part(2, 400000);

    assert_string_equal(
        aligned(JOIN(part(3, 1), a, part(3, 2), b, c, part(3, 1)), JOIN(a, b, part(4, 7), c)),
        "1=0+400000 400003=400000+100 400103=400107+400000");
}
