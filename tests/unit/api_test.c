/* The promises of the public headers. */
#include "tests/unit/samples.h"

TEST(formats_are_listed)
{
    struct pile list = {0};

    for (size_t i = 0; dbmend_format_at(i); i++)
        pile_say(&list, " ",
                 formatted("%s%s", dbmend_format_at(i)->name, dbmend_format_at(i)->extension));
    assert_string_equal(pile_text(&list), "cdb.cdb nabladb.ndb cydb.cydb dr4.dr4");
}

TEST(each_code_has_its_own_name_and_is_explained)
{
    for (size_t i = 0; dbmend_code_at(i); i++) {
        const dbmend_code *code = dbmend_code_at(i);

        assert_int_equal(strspn(code->name, "abcdefghijklmnopqrstuvwxyz0123456789.-"),
                         strlen(code->name));
        assert_true(*code->summary && *code->explanation && *code->remedy);
        for (size_t j = 0; j < i; j++)
            assert_string_not_equal(dbmend_code_at(j)->name, code->name);
    }
}

TEST(each_status_has_its_own_text)
{
    for (dbmend_status i = DBMEND_OK; i <= DBMEND_BAD_RECORD; i++) {
        assert_string_not_equal(dbmend_status_text(i), dbmend_status_text((dbmend_status)99));
        for (dbmend_status j = DBMEND_OK; j < i; j++)
            assert_string_not_equal(dbmend_status_text(i), dbmend_status_text(j));
    }
}

TEST(options_refuse_what_is_out_of_range)
{
    static const struct {
        dbmend_option option;
        uint64_t least, most;
    } ranges[] = {{DBMEND_OPTION_STRICT, 0, 1},
                  {DBMEND_OPTION_KNOWN_ONLY, 0, 1},
                  {DBMEND_OPTION_RESEAL, 0, 1},
                  {DBMEND_OPTION_THREADS, 1, UINT64_MAX},
                  {DBMEND_OPTION_MAX_RECORD, 1 << 10, 1 << 30}};
    dbmend_options *options = dbmend_options_new();

    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        dbmend_option option = ranges[i].option;

        assert_int_equal(dbmend_options_set(options, option, ranges[i].least), DBMEND_OK);
        assert_int_equal(dbmend_options_set(options, option, ranges[i].most), DBMEND_OK);
        assert_int_equal(dbmend_options_set(options, option, ranges[i].least - 1),
                         DBMEND_BAD_ARGUMENT);
        assert_int_equal(dbmend_options_set(options, option, ranges[i].most + 1),
                         DBMEND_BAD_ARGUMENT);
    }
    assert_int_equal(dbmend_options_set(options, (dbmend_option)99, 0), DBMEND_BAD_ARGUMENT);
    assert_int_equal(dbmend_options_set_format(options, "sqlite"), DBMEND_BAD_ARGUMENT);
    dbmend_options_free(options);
}

TEST(a_source_gives_only_its_own_bytes)
{
    dbmend_source *source = dbmend_source_from_buffer("abcdef", 6);
    dbmend_source *stream = source_for(&(struct job){.input = BYTES("abc"), .delivery = FROM_PIPE});
    char part[4] = "";

    assert_int_equal(dbmend_source_size(source), 6);
    assert_int_equal(dbmend_source_read(source, 3, part, 3), DBMEND_OK);
    assert_string_equal(part, "def");
    assert_int_equal(dbmend_source_read(source, 6, part, 0), DBMEND_OK);
    assert_int_equal(dbmend_source_read(source, 4, part, 3), DBMEND_BAD_ARGUMENT);
    assert_int_equal(dbmend_source_read(source, UINT64_MAX, part, 2), DBMEND_BAD_ARGUMENT);
    assert_true(dbmend_source_size(stream) == UINT64_MAX);
    assert_int_equal(dbmend_source_read(stream, 0, part, 1), DBMEND_BAD_ARGUMENT);
    dbmend_source_free(stream);
    dbmend_source_free(source);
}

TEST(a_stream_cannot_be_repaired)
{
    assert_int_equal(REPAIR(cdb_sample(), .delivery = FROM_PIPE).status, DBMEND_BAD_ARGUMENT);
}

TEST(options_may_be_null)
{
    struct bytes file = cut_by(dr4_sample(), 1);
    dbmend_source *source = source_for(&(struct job){.input = file});
    dbmend_report *report;
    dbmend_plan *plan;

    assert_int_equal(dbmend_check(source, NULL, &report), DBMEND_OK);
    assert_int_equal(report->errors, 1);
    assert_int_equal(dbmend_repair(source, NULL, &plan), DBMEND_OK);
    assert_int_equal(dbmend_plan_outcome(plan)->verdict, DBMEND_REPAIRED);
    assert_string_equal(dbmend_plan_outcome(plan)->input->dialect, "1.0.0, 32-bit");
    assert_int_equal(dbmend_plan_walk(plan, NULL, NULL, NULL), DBMEND_OK);
    dbmend_plan_free(plan);
    dbmend_report_free(report);
    dbmend_source_free(source);
}

/* Callbacks that agree to go on until they have been called `allowed` times. */
struct patience {
    size_t allowed;
    size_t calls;
};

static bool goes_on(void *context)
{
    struct patience *patience = context;

    return patience->calls++ < patience->allowed;
}

#define PATIENT_WITH(type)                                    \
    static bool on_##type(void *context, const type *subject) \
    {                                                         \
        (void)subject;                                        \
        return goes_on(context);                              \
    }

PATIENT_WITH(dbmend_finding)
PATIENT_WITH(dbmend_field)
PATIENT_WITH(dbmend_value)
PATIENT_WITH(dbmend_fix)
PATIENT_WITH(dbmend_edit)

static bool on_record(void *context, const dbmend_record *record)
{
    return dbmend_record_walk(record, on_dbmend_value, context) == DBMEND_OK;
}

static dbmend_status repair_with(struct bytes file, struct patience *patience)
{
    dbmend_source *source = source_for(&(struct job){.input = file});
    dbmend_options *options = dbmend_options_new();
    dbmend_plan *plan;

    dbmend_options_on_finding(options, on_dbmend_finding, patience);
    dbmend_options_on_field(options, on_dbmend_field, patience);
    dbmend_options_on_record(options, on_record, patience);

    dbmend_status status = dbmend_repair(source, options, &plan);

    assert_true((status == DBMEND_OK) == (plan != NULL));
    if (plan)
        status = dbmend_plan_walk(plan, on_dbmend_fix, on_dbmend_edit, patience);
    dbmend_plan_free(plan);
    dbmend_options_free(options);
    dbmend_source_free(source);
    return status;
}

TEST(no_callback_runs_after_one_has_said_stop)
{
    struct cy_layout odd = {LIST_OF(int, CY_VOID), 1, false, 0};
    struct bytes files[] = {
        with_byte(cdb_sample(), 42, 0),
        with_byte(ndb_sample(), 34, 13),
        with_byte(cy_wrapped(), cy_slot_at(1), 0xFF),
        JOIN(BYTE_ORDER_MARK, with_byte(dr4_sample(), 60, 1)),
        JOIN(with_byte(with_byte(dr4_sample(), 46, 5), 50, 2), dr4_head(DR4_OLDEST, 8), DR4_END,
             with_byte(dr4_sample(), 55, 2)),
        JOIN(with_byte(cy_header(&odd, (struct cy_index){0}), 89, 0xE9), BYTES("\1"))};

    for (size_t i = 0; i < COUNT_OF(files); i++) {
        struct patience whole = {SIZE_MAX, 0};

        assert_int_equal(repair_with(files[i], &whole), DBMEND_OK);
        assert_true(whole.calls > 20);
        for (size_t allowed = 0; allowed < whole.calls; allowed++) {
            struct patience patience = {allowed, 0};

            assert_int_equal(repair_with(files[i], &patience), DBMEND_STOPPED);
            assert_int_equal(patience.calls, allowed + 1);
        }
    }
}

TEST(a_stream_cannot_be_a_reference)
{
    dbmend_source *source = source_for(&(struct job){.input = cut_by(cy_sample(), 1)});
    dbmend_source *stream = source_for(&(struct job){.input = cy_sample(), .delivery = FROM_PIPE});
    dbmend_options *options = dbmend_options_new();
    dbmend_plan *plan;

    dbmend_options_set_reference(options, stream);
    assert_int_equal(dbmend_repair(source, options, &plan), DBMEND_BAD_REFERENCE);
    assert_null(plan);
    dbmend_options_free(options);
    dbmend_source_free(stream);
    dbmend_source_free(source);
}
