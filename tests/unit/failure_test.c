/* Fails each allocation, read and write of the library in turn. The linker sends its calls of the
 * allocator here. */
#include <dbmend/carve.h>
#include <stdlib.h>

#include "tests/unit/samples.h"

enum hazard {
    ALLOCATION,
    READ,
    SCRATCH,
    NO_HAZARD
};

static struct {
    enum hazard hazard;
    size_t countdown; /* the call that takes it to 0 fails */
    long blocks;
    uint8_t scratch[8192];
} world = {.hazard = NO_HAZARD};

static bool fails_now(enum hazard hazard)
{
    return world.hazard == hazard && world.countdown && --world.countdown == 0;
}

static void *counted(void *block)
{
    world.blocks += block != NULL;
    return block;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker sets these names. */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);
void __wrap_free(void *block);

void *__wrap_malloc(size_t size)
{
    return fails_now(ALLOCATION) ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size)
{
    return fails_now(ALLOCATION) ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size)
{
    if (fails_now(ALLOCATION))
        return NULL;
    world.blocks -= block != NULL;
    return counted(__real_realloc(block, size));
}

void __wrap_free(void *block)
{
    world.blocks -= block != NULL;
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static bool read_file(void *context, uint64_t offset, void *buffer, size_t size)
{
    const struct bytes *file = context;

    assert_true(offset + size <= file->size);
    return !fails_now(READ) && memcpy(buffer, file->data + offset, size);
}

static bool read_pipe(void *context, void *buffer, size_t size, size_t *got)
{
    struct bytes *rest = context;

    *got = slice(*rest, 0, size).size;
    memcpy(buffer, rest->data, *got);
    *rest = after(*rest, *got);
    return !fails_now(READ);
}

static bool read_scratch(void *context, uint64_t offset, void *buffer, size_t size)
{
    return !fails_now(SCRATCH) && memcpy(buffer, (uint8_t *)context + offset, size);
}

static bool write_scratch(void *context, uint64_t offset, const void *data, size_t size)
{
    assert_true(offset + size <= sizeof world.scratch);
    return !fails_now(SCRATCH) && memcpy((uint8_t *)context + offset, data, size);
}

static bool ignore_value(void *context, const dbmend_value *value)
{
    (void)context;
    return value != NULL;
}

static bool walk_record(void *context, const dbmend_record *record)
{
    return dbmend_record_walk(record, ignore_value, context) == DBMEND_OK;
}

static bool ignore_edit(void *context, const dbmend_edit *edit)
{
    (void)context;
    return edit != NULL;
}

static dbmend_status check_pipe(struct job job, const dbmend_options *options)
{
    dbmend_source *source = dbmend_source_from_stream(read_pipe, &job.input);
    dbmend_report *report = NULL;
    dbmend_status status = source ? dbmend_check(source, options, &report) : DBMEND_NO_MEMORY;

    assert_true((status == DBMEND_OK) == (report != NULL));
    dbmend_report_free(report);
    dbmend_source_free(source);
    return status;
}

static dbmend_status use_plan(const dbmend_plan *plan)
{
    static uint8_t output[8192];
    const dbmend_source *result = dbmend_plan_outcome(plan)->result;
    dbmend_status status = dbmend_plan_walk(plan, NULL, ignore_edit, NULL);

    assert_non_null(result);
    assert_true(dbmend_source_size(result) <= sizeof output);
    return status != DBMEND_OK
               ? status
               : dbmend_source_read(result, 0, output, (size_t)dbmend_source_size(result));
}

static dbmend_status repair(struct job job, dbmend_options *options)
{
    dbmend_source *source = dbmend_source_from_reader(read_file, &job.input, job.input.size);
    dbmend_source *sibling =
        dbmend_source_from_reader(read_file, &job.reference, job.reference.size);
    dbmend_status status = DBMEND_NO_MEMORY;
    dbmend_plan *plan = NULL;

    dbmend_options_set_reference(options, job.reference.size ? sibling : NULL);
    if (source && sibling)
        status = dbmend_repair(source, options, &plan);
    assert_true((status == DBMEND_OK) == (plan != NULL));
    if (plan)
        status = use_plan(plan);
    dbmend_plan_free(plan);
    dbmend_source_free(sibling);
    dbmend_source_free(source);
    return status;
}

/* Returns how many calls there were to fail. */
static size_t fail_each(struct job job, enum hazard hazard)
{
    static const dbmend_status statuses[] = {DBMEND_NO_MEMORY, DBMEND_READ_FAILED,
                                             DBMEND_SCRATCH_FAILED};
    dbmend_options *options = options_for(&job);
    long blocks = world.blocks;

    dbmend_options_on_record(options, job.wants_records ? walk_record : NULL, NULL);
    dbmend_options_set_scratch(options, read_scratch, write_scratch, world.scratch);
    for (size_t call = 1;; call++) {
        world.hazard = hazard;
        world.countdown = call;

        dbmend_status status =
            job.delivery == FROM_PIPE ? check_pipe(job, options) : repair(job, options);

        world.hazard = NO_HAZARD;
        assert_int_equal(world.blocks, blocks);
        if (status != (world.countdown ? DBMEND_OK : statuses[hazard]))
            fail_msg("hazard %d, call %zu, in %.300s: %s", hazard, call, as_hex(job.input),
                     dbmend_status_text(status));
        if (world.countdown) {
            dbmend_options_free(options);
            return call - 1;
        }
    }
}

static size_t scratch_calls;

static void assert_survives(struct job job)
{
    job.window = job.input.size / 3 + 1;
    job.plan_memory = 1;
    assert_true(fail_each(job, ALLOCATION) > 0);
    assert_true(fail_each(job, READ) > 0);
    /* A plan of one or two small fixes never leaves memory. */
    scratch_calls += fail_each(job, SCRATCH);
    job.delivery = FROM_PIPE;
    job.wants_records = true;
    assert_true(fail_each(job, ALLOCATION) > 0);
    assert_true(fail_each(job, READ) > 0);
}

#define SURVIVES(...) assert_survives((struct job){.input = __VA_ARGS__})

TEST(new_options)
{
    world.hazard = ALLOCATION;
    world.countdown = 1;
    assert_null(dbmend_options_new());
    world.hazard = NO_HAZARD;
}

TEST(cdb)
{
    struct bytes entries = after(cdb_sample(), 12);

    SURVIVES(JOIN(BYTE_ORDER_MARK, with_crlf(with_byte(cdb_sample(), 42, 0))));
    SURVIVES(JOIN(cdb_sample(), repeated(entries, 4)), .strict = true);
    SURVIVES(with_crlf(JOIN(CDB_CURRENT, repeated(cdb_entry("a", "b\nc\nd\ne\nf\n"), 14))));
    SURVIVES(JOIN(zeros(200), entries, BYTES("\x09noise")));
}

TEST(nabladb)
{
    struct bytes file = ndb_sample();

    SURVIVES(flipped(flipped(file, 1, 1), 31, 0x5A));
    SURVIVES(flipped(flipped(file, 31, 1), 50, 1));
    SURVIVES(flipped(flipped(file, 31, 1), 61, 0x5A));
    SURVIVES(spliced(JOIN(file, BYTES("old")), 50, 0, repeated(BYTES("\xff"), 40)), .strict = true);
    SURVIVES(spliced(file, 50, 3, NOTHING));
    SURVIVES(ndb_sealed_over(JOIN(file, BYTES("old")), 109));
    SURVIVES(cut_by(after(file, 16), 12));
    SURVIVES(JOIN(file, repeated(ndb_leftovers(), 4)), .strict = true);
}

TEST(cydb)
{
    struct bytes file = cy_table(16, 19);

    SURVIVES(with_byte(with_byte(file, 20, 0), 64, 99));
    SURVIVES(with_byte(with_byte(file, 82, 9), 106, 1));
    SURVIVES(spliced(file, cy_slot_at(5) + 2, 3, NOTHING));
    SURVIVES(with_crlf(cy_wrapped()));
    SURVIVES(JOIN(with_byte(file, 88, 40), repeated(BYTES("junk"), 2000)));
    SURVIVES(with_byte(with_byte(file, 166, 2), 305, 1), .strict = true);
    SURVIVES(with_byte(cy_sample(), cy_slot_at(1) + 10, 1), .strict = true);
    SURVIVES(overwritten(cy_sample(), 0, zeros(CY_HEADER)), .reference = file);
}

TEST(dr4)
{
    struct bytes blob = JOIN(BYTES("\17"), little(2100, 4), repeated(BYTES("x"), 2100));
    struct bytes shuffled = overwritten(DR4_ROW(2, blob, BYTES("\2\2"), BYTES("\1")), 6,
                                        JOIN(little(2107, 2), little(2105, 2)));

    SURVIVES(cut_by(JOIN(with_byte(dr4_sample(), 34, 0), zeros(300), dr4_sample()), 9));
    SURVIVES(dr4_log(), .strict = true);
    SURVIVES(JOIN(dr4_head(DR4_NEWEST, 16), shuffled, flipped(shuffled, 0, 1), DR4_END));
}

static bool count_find(void *count, const dbmend_find *find)
{
    return ++*(size_t *)count && find;
}

TEST(carve)
{
    struct bytes image = JOIN(zeros(7), with_byte(cy_table(16, 19), 20, 0), ndb_sample(),
                              cdb_sample(), zeros(90), dr4_sample());
    dbmend_source *source = dbmend_source_from_reader(read_file, &image, image.size);
    long blocks = world.blocks;

    for (enum hazard hazard = ALLOCATION; hazard <= READ; hazard++)
        for (size_t call = 1, left = 0; !left; call++) {
            size_t finds = 0;

            world.hazard = hazard;
            world.countdown = call;

            dbmend_status status = dbmend_carve(source, NULL, count_find, NULL, &finds);

            world.hazard = NO_HAZARD;
            left = world.countdown;
            assert_int_equal(world.blocks, blocks);
            if (left)
                assert_true(status == DBMEND_OK && finds == 4);
            else
                assert_int_equal(status, hazard == READ ? DBMEND_READ_FAILED : DBMEND_NO_MEMORY);
        }
    dbmend_source_free(source);
}

FINAL_TEST(plans_have_used_the_scratch_space)
{
    assert_true(scratch_calls > 0);
}
