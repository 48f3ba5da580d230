/* Keeps track of the codes that the tests beside it provoke. */
#include "tests/unit/findings/provoke.h"

#include "core/codes.h"

static bool was_provoked[CODE_COUNT];

static void note_codes(const char *text)
{
    for (size_t i = 0; dbmend_code_at(i); i++)
        was_provoked[i] |= strstr(text, formatted("%s ", dbmend_code_at(i)->name)) != NULL;
}

const char *provoke(struct job job)
{
    struct checked checked = run_check(job);
    const char *difference = difference_by_delivery(job);

    note_codes(checked.findings);
    assert_int_equal(checked.status, DBMEND_OK);
    assert_true(checked.findings_end <= job.input.size);
    return formatted("%s%s", checked.findings, difference);
}

const char *provoke_repair(struct job job)
{
    const char *claims = run_repair(job).claims;

    note_codes(claims);
    return claims;
}

FINAL_TEST(every_code_has_a_test)
{
    struct pile missing = {0};

    for (size_t i = 0; dbmend_code_at(i); i++)
        if (!was_provoked[i])
            pile_say(&missing, ", ", dbmend_code_at(i)->name);
    assert_string_equal(pile_text(&missing), "");
}

TEST(exactly_these_codes_are_warnings)
{
    struct pile warnings = {0};

    for (size_t i = 0; dbmend_code_at(i); i++)
        if (dbmend_code_at(i)->severity == DBMEND_WARNING)
            pile_say(&warnings, " ", dbmend_code_at(i)->name);
    assert_string_equal(pile_text(&warnings),
                        "cdb.unsorted-commands cdb.duplicate-command "
                        "nabladb.leftover-bytes nabladb.mixed-array nabladb.bool-above-one "
                        "nabladb.unreached-entry nabladb.duplicate-name "
                        "cydb.minus-one-marks cydb.past-4-gib "
                        "cydb.stray-bytes cydb.data-in-unused-slot cydb.reserved-bytes "
                        "cydb.field-name cydb.time-overflow "
                        "dr4.unstated-dialect dr4.reserved-byte dr4.extra-zeros dr4.bool-above-one "
                        "dr4.bare-magic dr4.repeated-magic dr4.unterminated-log");
}
