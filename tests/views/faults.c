/* Fails each allocation and each read of the commands that show or build a database. */
#include <unistd.h>

#include "tests/cli/stage.h"

#define EXAMPLES DBMEND_SOURCE_DIR "/corpus/examples/"

static void lay_out_as(const char *name, const char *path)
{
    struct content content = content_of(path);

    assert_true(content.size > 0);
    store(name, "wb", content.bytes, content.size);
}

/* Each run names its failure, or else exits as usual and prints `essential`: NULL for all that it
 * usually prints. */
static void fail_each_call(const char *command, const char *essential)
{
    const struct scene scene = {.command = command};
    struct injection count = {.calls = CALL_ALLOCATE | CALL_READ};

    (void)unlink("out");

    enum exit_code usual_code = run(&scene, &count);
    struct content usual = printed;
    unsigned failures = 0;

    assert_int_not_equal(usual_code, EXIT_TROUBLE);
    for (unsigned turn = 1; turn <= count.seen; turn++) {
        (void)unlink("out");

        enum exit_code code = run(&scene, &(struct injection){.calls = count.calls, .turn = turn});

        if (code == EXIT_TROUBLE) {
            assert_true(strstr(printed.bytes, "memory") || strstr(printed.bytes, "Input/output"));
            failures++;
        } else {
            assert_int_equal(code, usual_code);
            assert_non_null(strstr(printed.bytes, essential ? essential : usual.bytes));
        }
    }
    assert_true(failures > 2);
}

static void dump_prints_every_record_or_fails(void **state)
{
    static const char *const paths[] = {EXAMPLES "weather.cydb", EXAMPLES "driver-flipped-bit.ndb",
                                        EXAMPLES "events-cut.dr4", EXAMPLES "commands-crlf.cdb"};

    (void)state;
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        lay_out_as("in", paths[i]);
        fail_each_call("dump in -q", NULL);
        fail_each_call("dump in -q --csv", NULL);
    }
}

static void no_view_loses_a_finding_in_silence(void **state)
{
    (void)state;
    lay_out_as("in", EXAMPLES "weather-bad-index.cydb");
    fail_each_call("inspect in --length 200", "found 17 [cydb.index-mismatch]");
    fail_each_call("dump in", "found 17 [cydb.index-mismatch]");
    fail_each_call("check in --report html", "found 17 <a class=\"code\"");
    fail_each_call("repair in --dry-run --report html", "found 17 <a class=\"code\"");
}

static void build_reports_its_failure(void **state)
{
    static const char array[] =
        "[{\"format\":\"cdb\"},\n{\"command\":\"a\",\n\"packages\":[\"b\"]}]";
    static const char table[] = "index;temperature;humidity;pressure;raining\n7;1,5;2;3;TRUE\n";
    static const char commands[] = "command,packages\ncaf\xe9,\"a, b\"\n";

    (void)state;
    lay_out_as("in", DBMEND_SOURCE_DIR "/tests/views/frozen/cydb-wrapped.cydb.jsonl");
    fail_each_call("build in -o out", NULL);
    store("in", "wb", array, sizeof array - 1);
    fail_each_call("build in -o out", NULL);
    store("in", "wb", table, sizeof table - 1);
    lay_out_as("like", EXAMPLES "weather.cydb");
    fail_each_call("build in -o out --like like", NULL);
    store("in", "wb", commands, sizeof commands - 1);
    lay_out_as("like", DBMEND_SOURCE_DIR "/tests/cli/valid/tools.cdb");
    fail_each_call("build in -o out --like like", NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dump_prints_every_record_or_fails),
        cmocka_unit_test(no_view_loses_a_finding_in_silence),
        cmocka_unit_test(build_reports_its_failure),
    };

    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
