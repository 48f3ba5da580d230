/* From what a command printed, and how it ended, to a cause; and from causes to their groups. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "cli/stress/failures.h"

static struct run_result result;

static void end_with(enum ending ending, int number, const char *errors)
{
    result = (struct run_result){.ending = ending, .number = number};
    capture_add(&result.errors, errors, strlen(errors));
}

/* "kind: name | detail", or "" if the run did not fail. */
static const char *verdict(bool is_valid)
{
    static char text[3 * PHRASE_SIZE];
    struct cause cause;

    if (!find_cause(&result, is_valid, &cause))
        return "";
    snprintf(text, sizeof text, "%s: %s%s%s", failure_name(cause.kind), cause.name.text,
             *cause.detail.text ? " | " : "", cause.detail.text);
    return text;
}

static void a_report_is_a_crash_even_with_exit_0(void **state)
{
    static const char *const cases[][2] = {
        {"==71==ERROR: AddressSanitizer: heap-buffer-overflow on address 0x6020 at pc 0x55\n"
         "READ of size 9 at 0x6020 thread T0\n"
         "    #0 0x7f1 in __interceptor_memcpy ../libsanitizer/interceptors.inc:827\n"
         "    #1 0x7f2 in strlen (/r+0x31) (BuildId: 9f)\n"
         "    #2 0x55d in read_name /src/r.c:12:5\n"
         "    #3 0x55e in main /src/r.c:40:3\n",
         "crash: AddressSanitizer: heap-buffer-overflow in read_name /src/r.c:12:5"},
        {"==8==WARNING: MemorySanitizer: use-of-uninitialized-value\n"
         "    #0 0x55d  (/r+0xa41) (BuildId: 9f)\n\n    #0 0x1 in other r.c:3\n",
         "crash: MemorySanitizer: use-of-uninitialized-value in (/r+0xa41)"},
        {"==8==ERROR: AddressSanitizer: stack-overflow on address 0x7ffe\n  #0 0x5 in a r.c:3\n",
         "crash: AddressSanitizer: stack-overflow"},
        {"==8==ERROR: LeakSanitizer: detected memory leaks\n\nDirect leak of 7 byte(s)\n"
         "    #0 0x5 in malloc (/r+0x1)\n    #1 0x6 in load (/r+0x2)\n",
         "crash: LeakSanitizer: detected memory leaks in load (/r+0x2)"},
        {"r.c:7:55: runtime error: shift exponent -40 is negative\n"
         "==8==ERROR: AddressSanitizer: SEGV on unknown address\n",
         "crash: undefined behaviour at r.c:7:55 | shift exponent N is negative"},
        {"\nthread 'main' (412) panicked at src/a.rs:4:89:\nindex 70 is past 13\nnote: more\n",
         "crash: panic at src/a.rs:4:89 | index N is past N"},
        {"thread 'main' panicked at 'no entry 7', src/a.rs:2:5\n",
         "crash: panic at src/a.rs:2:5 | no entry N"},
        {"panic: runtime error: index out of range [5]\n\ngoroutine 1 [running]:\npanic()\n"
         "\t/go/src/runtime/panic.go:9 +0x1\nmain.read()\n\t/r/main.go:8 +0x1d\n",
         "crash: panic at /r/main.go:8 | runtime error: index out of range [N]"},
        {"Traceback (most recent call last):\n  File \"r.py\", line 9, in <module>\n    read()\n"
         "  File \"r.py\", line 4, in read\n    types[t]\nKeyError: 77\n",
         "crash: uncaught KeyError at \"r.py\", line 4, in read | KeyError: N"},
        {"Exception in thread \"main\" java.io.EOFException: at 4\n"
         "\tat java.base/java.io.In.read(In.java:1)\n\tat R.main(R.java:5)\n",
         "crash: uncaught java.io.EOFException at R.main(R.java:5) | java.io.EOFException: at N"},
        {"terminate called after throwing an instance of 'std::out_of_range'\n  what():  at 12\n",
         "crash: uncaught std::out_of_range | at N"},
        {"r: r.c:19: read: Assertion `n < 32' failed.\n",
         "crash: r: r.c:19: read: Assertion `n < 32' failed."},
        {"reader: runtime error: no magic\n", ""},
        {"==8==WARNING: AddressSanitizer failed to allocate 0xffff bytes\n", ""},
        {"do not panic: the entry is skipped\n", ""},
    };

    (void)state;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        end_with(ENDED_BY_EXIT, 0, cases[i][0]);
        assert_string_equal(verdict(false), cases[i][1]);
    }
}

static void without_a_report_the_ending_decides(void **state)
{
    static const struct {
        enum ending ending;
        int number;
        const char *if_invalid;
        const char *if_valid; /* where it differs */
    } cases[] = {{ENDED_BY_EXIT, 0, "", NULL},
                 {ENDED_BY_EXIT, 255, "", "refusal: exit 255: entry N"},
                 {ENDED_BY_EXIT, 101, "crash: exit 101: entry N", NULL},
                 {ENDED_BY_EXIT, 128 + SIGSEGV, "crash: SIGSEGV", NULL},
                 {ENDED_BY_SIGNAL, SIGABRT, "crash: SIGABRT: entry N", NULL},
                 {ENDED_BY_SIGNAL, SIGALRM, "crash: signal 14", NULL},
                 {ENDED_BY_TIMEOUT, 0, "hang: still running at the timeout", NULL}};

    (void)state;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        end_with(cases[i].ending, cases[i].number, "opened\nentry 4\r\n\n");
        assert_string_equal(verdict(false), cases[i].if_invalid);
        assert_string_equal(verdict(true),
                            cases[i].if_valid ? cases[i].if_valid : cases[i].if_invalid);
    }
}

static void a_refusal_is_named_by_its_complaint(void **state)
{
    (void)state;
    end_with(ENDED_BY_EXIT, 1, "Error: no magic\nsee --help\n");
    assert_string_equal(verdict(true), "refusal: exit 1: Error: no magic");
    end_with(ENDED_BY_EXIT, 1, "");
    capture_add(&result.output, "ls\0cp\n", 6);
    assert_string_equal(verdict(true), "refusal: exit 1");
    capture_add(&result.output, "bad \0 type\nmv\n", 14);
    assert_string_equal(verdict(true), "refusal: exit 1: bad ? type");
}

static void what_varies_is_masked(void **state)
{
    static const char *const cases[][2] = {
        {"at 0x7ffe, crc c0de12 or 1.5e9 or -3", "at N, crc N or N or N"},
        {"a bad utf8 face in u32", "a bad utf8 face in u32"},
        {"can't use 'it's' here", "can't use '...' here"},
        {"name \"cut off", "name \"...\""},
        {"bytes [1, 22, 3], then", "bytes [N], then"},
        {"Error: \"no magic in [7]\"", "Error: \"no magic in [N]\""}};

    (void)state;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct phrase phrase = {""};

        phrase_add_masked(&phrase, cases[i][0]);
        assert_string_equal(phrase.text, cases[i][1]);
    }
}

static void add_noise(size_t lines)
{
    while (lines--)
        capture_add(&result.errors, "y\n", 2);
}

static void a_report_is_kept_wherever_it_lies_in_a_flood(void **state)
{
    static const char report[] = "thread 'main' panicked at a.rs:1:2:\nlost\n";

    (void)state;
    for (size_t before = CAPTURE_SIZE - sizeof report; before <= CAPTURE_SIZE; before += 3) {
        end_with(ENDED_BY_EXIT, 0, "");
        add_noise(before);
        capture_add(&result.errors, report, strlen(report));
        add_noise(CAPTURE_SIZE);
        assert_int_equal(strlen(result.errors.text), CAPTURE_SIZE);
        assert_string_equal(verdict(false), "crash: panic at a.rs:1:2 | lost");
    }
}

static void the_order_of_runs_does_not_choose_what_is_kept(void **state)
{
    enum {
        CAUSES = MOST_CAUSES + 5,
        RUNS = 4 * CAUSES
    };
    /* The third is the best: valid, the smallest of those, and the first of its size. */
    static const size_t sizes[] = {1, 9, 5, 5};
    static uint8_t bytes[9];
    static struct trial trial;

    (void)state;
    for (size_t step = 1; step < RUNS; step += RUNS - 2) {
        struct failures failures = {0};

        for (size_t i = 1; i <= RUNS; i++) {
            size_t number = i * step % RUNS;

            trial = (struct trial){
                .number = number, .data = bytes, .size = sizes[number % 4], .is_valid = number % 4};
            snprintf(trial.cause.name.text, PHRASE_SIZE, "%02zu", number / 4);
            assert_true(failures_add(&failures, &trial));
        }
        assert_int_equal(failures.count, MOST_CAUSES);
        assert_int_equal(failures.omitted, 20);
        assert_int_equal(failures.runs[FAILURE_CRASH], RUNS);
        for (size_t i = 0; i < MOST_CAUSES; i++) {
            assert_int_equal(failures.items[i]->count, 4);
            assert_int_equal(failures.items[i]->trial.number, 4 * i + 2);
        }
        failures_free(&failures);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_report_is_a_crash_even_with_exit_0),
        cmocka_unit_test(without_a_report_the_ending_decides),
        cmocka_unit_test(a_refusal_is_named_by_its_complaint),
        cmocka_unit_test(what_varies_is_masked),
        cmocka_unit_test(a_report_is_kept_wherever_it_lies_in_a_flood),
        cmocka_unit_test(the_order_of_runs_does_not_choose_what_is_kept),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
