#include "tests/support/test.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_TESTS = 256,
    SKIPPED = 77
};

struct listed {
    const char *name;
    void (*body)(void);
    bool is_final;
};

static struct listed listed[MOST_TESTS];
static size_t listed_count;
static size_t completed;

void enlist_test(const char *name, void (*body)(void), bool is_final)
{
    if (listed_count == MOST_TESTS)
        abort();
    listed[listed_count++] = (struct listed){name, body, is_final};
}

static const char *difference(struct bytes found, struct bytes expected)
{
    size_t at = 0;

    while (at < found.size && at < expected.size && found.data[at] == expected.data[at])
        at++;
    return formatted("the result has %zu bytes (%zu expected), and at %zu has %s (%s expected)",
                     found.size, expected.size, at, as_hex(slice(found, at, 16)),
                     as_hex(slice(expected, at, 16)));
}

const char *judged(struct repaired repaired, const struct bytes *expected_result)
{
    const char *rule = broken_rule(&repaired);

    if (*rule)
        return formatted("%s; but it is not so that %s", repaired.plan, rule);
    if (expected_result && !same_bytes(repaired.result, *expected_result))
        return formatted("%s; but %s", repaired.plan,
                         difference(repaired.result, *expected_result));
    return repaired.plan;
}

struct repaired without_edits(struct repaired repaired)
{
    repaired.plan = repaired.claims;
    return repaired;
}

struct bytes file_content(const char *path)
{
    FILE *file = fopen(path, "rb");
    struct pile content = {0};
    uint8_t part[512];

    assert_non_null(file);
    for (size_t size; (size = fread(part, 1, sizeof part, file)) > 0;)
        pile_add(&content, part, size);
    assert_int_equal(fclose(file), 0);
    return pile_bytes(&content);
}

static void run_listed(void **state)
{
    ((const struct listed *)*state)->body();
    scrap_release(0);
    completed++;
}

int main(int argc, char **argv)
{
    static struct CMUnitTest tests[MOST_TESTS];
    size_t count = 0;

    for (int is_final = 0; is_final < 2; is_final++)
        for (size_t i = 0; i < listed_count; i++)
            if (listed[i].is_final == is_final)
                tests[count++] = (struct CMUnitTest){
                    .name = listed[i].name, .test_func = run_listed, .initial_state = &listed[i]};
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    if (_cmocka_run_group_tests(argv[0], tests, count, NULL, NULL) != 0)
        return EXIT_FAILURE;
    return completed ? EXIT_SUCCESS : SKIPPED;
}
