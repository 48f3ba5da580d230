/* cmocka, with tests that list themselves. A program's argument picks its tests by a pattern. */
#ifndef TESTS_SUPPORT_TEST_H
#define TESTS_SUPPORT_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "tests/support/literal.h"
#include "tests/support/rules.h"

void enlist_test(const char *name, void (*body)(void), bool is_final);

#define DEFINE_TEST(name, is_final)                              \
    static void name(void);                                      \
    __attribute__((constructor)) static void enlist_##name(void) \
    {                                                            \
        enlist_test(#name, name, is_final);                      \
    }                                                            \
    static void name(void)

#define TEST(name) DEFINE_TEST(name, false)

/* Runs after all others. */
#define FINAL_TEST(name) DEFINE_TEST(name, true)

#define assert_bytes_equal(a, b) assert_string_equal(as_hex(a), as_hex(b))
#define assert_contains(text, part) assert_string_equal(strstr(text, part) ? (part) : (text), part)

/* The plan is as given (see struct repaired), and keeps the rules. Then the same for its result. */
#define assert_plan(repair, expected_plan) assert_string_equal(judged(repair, NULL), expected_plan)
#define assert_repair(repair, expected_plan, expected_result) \
    assert_string_equal(judged(repair, (struct bytes[]){expected_result}), expected_plan)

/* The same without the edits, where the result says enough of them. */
#define assert_claims(repair, expected_claims, expected_result) \
    assert_repair(without_edits(repair), expected_claims, expected_result)

/* The plan's text, and behind it whatever else is wrong. */
const char *judged(struct repaired repaired, const struct bytes *expected_result);
struct repaired without_edits(struct repaired repaired);

/* Fails the test if the file cannot be read. */
struct bytes file_content(const char *path);

#endif
