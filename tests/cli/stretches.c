/* A list of stretches that is too long gets coarser, and still covers every record. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdlib.h>

#include "cli/reports/stretches.h"

static void add(struct stretch_list *list, uint64_t start, uint64_t end)
{
    assert_true(stretches_add(
        list, &(struct stretch){.start = start, .end = end, .records = end - start, .places = 1}));
}

static void assert_stretch(const struct stretch *stretch, uint64_t start, uint64_t end,
                           uint64_t records, uint64_t places)
{
    assert_int_equal(stretch->start, start);
    assert_int_equal(stretch->end, end);
    assert_int_equal(stretch->records, records);
    assert_int_equal(stretch->places, places);
}

static void the_closest_are_joined_first(void **state)
{
    struct stretch_list list = {0};

    (void)state;
    add(&list, 900, 901);
    add(&list, 10, 12);
    add(&list, 15, 20);
    stretches_settle(&list, 3);
    assert_int_equal(list.count, 3);
    stretches_settle(&list, 2);
    assert_int_equal(list.count, 2);
    assert_stretch(&list.items[0], 10, 20, 7, 2);
    assert_stretch(&list.items[1], 900, 901, 1, 1);
    free(list.items);
}

static void gaps_in_one_place_are_one(void **state)
{
    struct stretch_list list = {0};

    (void)state;
    add(&list, 7, 7);
    add(&list, 7, 7);
    stretches_settle(&list, MOST_STRETCHES);
    assert_int_equal(list.count, 1);
    assert_stretch(&list.items[0], 7, 7, 0, 1);
    free(list.items);
}

static void a_lone_loss_outlasts_a_flood(void **state)
{
    struct stretch_list list = {0};

    (void)state;
    for (uint64_t i = 0; i < 20000; i++)
        add(&list, 3 * i, 3 * i + 1);
    add(&list, 5000000, 5000002);
    assert_in_range(list.capacity, 1, 4 * MOST_STRETCHES);
    stretches_settle(&list, MOST_STRETCHES);
    assert_int_equal(list.count, 2);
    assert_stretch(&list.items[0], 0, 59998, 20000, 20000);
    assert_stretch(&list.items[1], 5000000, 5000002, 2, 1);
    free(list.items);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_closest_are_joined_first),
        cmocka_unit_test(gaps_in_one_place_are_one),
        cmocka_unit_test(a_lone_loss_outlasts_a_flood),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
