#include "fuzz/oracles/mend.h"

#include <stdlib.h>

#include "fuzz/mutator/shaper.h"
#include "fuzz/oracles/fuse.h"

enum {
    SCRATCH_SIZE = 64 << 20,
    MOST_COPIES = 2
};

struct audit {
    struct mending *mending;
    size_t input_size;
    dbmend_fix fix;
    bool has_doubt; /* a fix was guessed, or loses data */
    size_t fix_count;
    size_t edit_count;
    dbmend_edit *edits; /* NULL while they are counted */
};

static bool audit_fix(void *context, const dbmend_fix *fix)
{
    struct audit *audit = context;
    struct mending *mending = audit->mending;

    REQUIRE(fix->code && fix->message[0]);
    REQUIRE(fix->offset <= audit->input_size && fix->length <= audit->input_size - fix->offset);
    audit->fix = *fix;
    audit->fix_count++;
    audit->has_doubt |= fix->confidence == DBMEND_GUESSED || fix->loses_data;
    if (fix->confidence < mending->least_confidence)
        mending->least_confidence = fix->confidence;
    mending->fixes = mix_message(mix(mending->fixes + fix->confidence, fix->offset), fix->message);
    return !fuse_blows(DBMEND_STOPPED);
}

static bool audit_edit(void *context, const dbmend_edit *edit)
{
    struct audit *audit = context;

    REQUIRE(audit->fix_count > 0);
    REQUIRE(edit->offset >= audit->fix.offset
            && edit->offset + edit->remove <= audit->fix.offset + audit->fix.length);
    audit->edit_count++;
    audit->mending->bytes_edited += max_u64(edit->remove, edit->insert + edit->zeros);
    return !fuse_blows(DBMEND_STOPPED);
}

static bool keep_edit(void *context, const dbmend_edit *edit)
{
    struct audit *audit = context;

    audit->edits[audit->edit_count++] = *edit;
    return true;
}

/* Edits at one offset apply with the insertion first, and in their own order. */
static void sort_edits(dbmend_edit *edits, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        dbmend_edit edit = edits[i];
        size_t at = i;

        for (; at > 0
               && (edits[at - 1].offset > edit.offset
                   || (edits[at - 1].offset == edit.offset && edits[at - 1].remove > edit.remove));
             at--)
            edits[at] = edits[at - 1];
        edits[at] = edit;
    }
}

static void require_edits_give(struct bytes input, const dbmend_edit *edits, size_t count,
                               struct bytes result)
{
    uint64_t from = 0;
    uint64_t to = 0;

    for (const dbmend_edit *edit = edits; edit < edits + count; edit++) {
        REQUIRE(edit->offset >= from);
        REQUIRE(edit->result_offset == to + edit->offset - from);
        REQUIRE(starts_with(after(result, to), slice(input, from, edit->offset - from)));
        from = edit->offset + edit->remove;
        to = edit->result_offset + edit->insert + edit->zeros;
        REQUIRE(to <= result.size && all_zero(slice(result, to - edit->zeros, edit->zeros)));
    }
    REQUIRE(same_bytes(after(input, from), after(result, to)));
}

static dbmend_status check_edits(struct audit *audit, const dbmend_plan *plan, struct bytes input)
{
    audit->edits = malloc((audit->edit_count + 1) * sizeof *audit->edits);
    audit->edit_count = 0;

    dbmend_status status =
        audit->edits ? dbmend_plan_walk(plan, NULL, keep_edit, audit) : DBMEND_NO_MEMORY;

    if (status == DBMEND_OK) {
        sort_edits(audit->edits, audit->edit_count);
        require_edits_give(input, audit->edits, audit->edit_count, audit->mending->result);
    }
    free(audit->edits);
    return status;
}

/* In two reads, since a plan must give any range. */
static dbmend_status read_result(const dbmend_source *source, struct mending *mending)
{
    size_t size = (size_t)dbmend_source_size(source);
    size_t front = (size_t)(mending->fixes % (size + 1));
    uint8_t *data = malloc(size ? size : 1);

    if (!data)
        return DBMEND_NO_MEMORY;
    mending->result = (struct bytes){data, size};

    dbmend_status status = dbmend_source_read(source, front, data + front, size - front);

    return status == DBMEND_OK ? dbmend_source_read(source, 0, data, front) : status;
}

static void require_honest_verdict(const dbmend_outcome *outcome, const struct audit *audit)
{
    bool has_failed = outcome->verdict == DBMEND_FAILED;

    REQUIRE((outcome->result == NULL) == has_failed && (outcome->failure != NULL) == has_failed);
    REQUIRE((audit->fix_count == 0) == (has_failed || outcome->verdict == DBMEND_UNCHANGED));
    REQUIRE(audit->has_doubt == (outcome->verdict == DBMEND_SALVAGED));
    REQUIRE(outcome->verdict != DBMEND_REPAIRED || outcome->records_lost == 0);
    REQUIRE(outcome->verdict != DBMEND_UNCHANGED || outcome->input->errors == 0);
    REQUIRE(outcome->records_mended <= outcome->records_kept);
    REQUIRE(outcome->bytes_set_aside <= audit->input_size);
}

static dbmend_status read_states(const dbmend_plan *plan, struct mending *mending)
{
    const dbmend_outcome *outcome = &mending->outcome;
    uint64_t totals[DBMEND_BORROWED + 1] = {0};

    mending->states = malloc(mending->result.size + 1);
    if (!mending->states)
        return DBMEND_NO_MEMORY;
    for (uint64_t count = 1; count;) {
        dbmend_state state;
        dbmend_status status = dbmend_plan_state(plan, mending->state_count, &state, &count);

        if (status != DBMEND_OK)
            return status;
        REQUIRE(state <= DBMEND_BORROWED && count <= mending->result.size - mending->state_count);
        memset(mending->states + mending->state_count, (int)state, (size_t)count);
        mending->state_count += (size_t)count;
        mending->fixes = mix(mending->fixes + state, count);
        totals[state] += count;
    }
    REQUIRE(outcome->records_kept == mending->state_count - totals[DBMEND_LOST]);
    REQUIRE(outcome->records_mended == totals[DBMEND_MENDED]);
    REQUIRE(outcome->records_doubtful == totals[DBMEND_DOUBTFUL]);
    REQUIRE(outcome->records_borrowed == totals[DBMEND_BORROWED]);
    REQUIRE(outcome->records_lost >= totals[DBMEND_LOST]);
    REQUIRE(outcome->verdict == DBMEND_SALVAGED
            || totals[DBMEND_DOUBTFUL] + totals[DBMEND_LOST] == 0);
    return DBMEND_OK;
}

static dbmend_status audit_plan(const dbmend_plan *plan, struct bytes input,
                                struct mending *mending)
{
    const dbmend_outcome *outcome = dbmend_plan_outcome(plan);
    struct audit audit = {.mending = mending, .input_size = input.size};
    dbmend_status status = dbmend_plan_walk(plan, audit_fix, audit_edit, &audit);

    if (status != DBMEND_OK)
        return status;
    require_honest_verdict(outcome, &audit);
    mending->fixes = mix_message(mending->fixes, outcome->failure);
    mending->input = *outcome->input;
    mending->input.dialect = NULL;
    mending->outcome = *outcome;
    mending->outcome.input = NULL;
    mending->outcome.result = NULL;
    if (!outcome->result)
        return DBMEND_OK;
    status = read_result(outcome->result, mending);
    if (status == DBMEND_OK)
        status = read_states(plan, mending);
    return status == DBMEND_OK ? check_edits(&audit, plan, input) : status;
}

struct mending mend(const dbmend_source *source, struct bytes input, const dbmend_options *options)
{
    struct mending mending = {.least_confidence = DBMEND_PROVEN};
    dbmend_plan *plan;

    mending.status = dbmend_repair(source, options, &plan);
    REQUIRE((plan != NULL) == (mending.status == DBMEND_OK));
    if (plan)
        mending.status = audit_plan(plan, input, &mending);
    dbmend_plan_free(plan);

    /* What a copy lends is not made up. */
    uint64_t largest = input.size;

    for (size_t i = 0; i < options->copy_count; i++)
        largest = max_u64(largest, dbmend_source_size(options->copies[i]));
    if (has_result(&mending))
        REQUIRE(mending.result.size <= largest + options->max_growth);
    return mending;
}

struct mending mend_bytes(struct bytes input, const dbmend_options *options)
{
    dbmend_source source = source_of_bytes(input);
    struct mending mending = mend(&source, input, options);

    REQUIRE(mending.status == DBMEND_OK || mending.status == DBMEND_RECORD_LIMIT
            || mending.status == DBMEND_GROWTH_LIMIT
            || (mending.status == DBMEND_BAD_REFERENCE && options->reference));
    return mending;
}

void mending_free(struct mending *mending)
{
    free((void *)mending->result.data);
    free(mending->states);
}

void require_sound_result(const struct mending *mending, dbmend_options options)
{
    bool has_unread = options.unread_count > 0;

    /* The result must stand without the help that its input needed. */
    options.format = options.named_format = NULL;
    options.reference = NULL;
    REQUIRE(dbmend_options_set_copies(&options, NULL, 0) == DBMEND_OK);
    REQUIRE(dbmend_options_set_unread(&options, NULL, 0) == DBMEND_OK);

    struct mending again = mend_bytes(mending->result, &options);

    REQUIRE(again.status == DBMEND_OK);
    REQUIRE(again.input.format && again.input.errors == 0);
    REQUIRE(again.input.format == mending->outcome.format);
    /* A file that was saved as UTF-16 shows no format until that is undone, and a magic that was
     * never read shows any. */
    REQUIRE(again.input.format == mending->input.format || !mending->input.format || has_unread);
    REQUIRE(again.input.records == mending->state_count);
    REQUIRE(again.outcome.verdict == DBMEND_UNCHANGED && same_bytes(again.result, mending->result));
    mending_free(&again);
}

void require_same_mending(const struct mending *a, const struct mending *b)
{
    REQUIRE(a->status == b->status);
    REQUIRE(a->outcome.verdict == b->outcome.verdict && a->fixes == b->fixes);
    REQUIRE(!has_result(a) || same_bytes(a->result, b->result));
}

void use_reference(dbmend_options *options, struct bytes input, struct dice *dice)
{
    static uint8_t room[PIECE];
    static dbmend_source reference;
    struct draft table = DRAFT_IN(room);

    /* Small tables are few, so the slots of the input often fit one. */
    cydb_shaper.invent_file(&table, dice, 1);
    reference = source_of_bytes(one_in(dice, 4) ? slice(input, 0, below(dice, 2 * input.size))
                                                : drafted(&table));
    dbmend_options_set_reference(options, &reference);
}

void use_copies(dbmend_options *options, struct bytes input, struct dice *dice)
{
    static uint8_t rooms[MOST_COPIES][2 * PIECE];
    static dbmend_source sources[MOST_COPIES];
    static const dbmend_source *copies[MOST_COPIES];
    size_t count = between(dice, 1, MOST_COPIES);

    for (size_t i = 0; i < count; i++) {
        struct draft copy = DRAFT_IN(rooms[i]);
        struct mending mending = one_in(dice, 2) ? mend_bytes(input, options)
                                                 : (struct mending){.status = DBMEND_STOPPED};

        draft_append(&copy, slice(has_result(&mending) ? mending.result : input, 0, PIECE));
        mending_free(&mending);
        for (size_t edits = below(dice, 4); edits > 0; edits--) {
            size_t at = below(dice, copy.size + 1);
            size_t remove = below(dice, one_in(dice, 4) ? 256 : 8);

            draft_noise(&copy, at, remove, one_in(dice, 2) ? remove : below(dice, 8), dice);
        }
        sources[i] = source_of_bytes(drafted(&copy));
        copies[i] = &sources[i];
    }
    REQUIRE(dbmend_options_set_copies(options, copies, count) == DBMEND_OK);
}

static uint8_t *scratch;
static size_t scratch_used;

static bool read_scratch(void *context, uint64_t offset, void *buffer, size_t size)
{
    (void)context;
    REQUIRE(offset + size <= scratch_used);
    memcpy(buffer, scratch + offset, size);
    return !fuse_blows(DBMEND_SCRATCH_FAILED);
}

static bool write_scratch(void *context, uint64_t offset, const void *data, size_t size)
{
    (void)context;
    REQUIRE(offset + size <= SCRATCH_SIZE);
    memcpy(scratch + offset, data, size);
    scratch_used = (size_t)max_u64(scratch_used, offset + size);
    return !fuse_blows(DBMEND_SCRATCH_FAILED);
}

void use_scratch(dbmend_options *options, struct dice *dice)
{
    if (!scratch)
        scratch = calloc(SCRATCH_SIZE, 1);
    REQUIRE(scratch);
    scratch_used = 0;
    options->plan_memory = small_window(dice);
    dbmend_options_set_scratch(options, read_scratch, write_scratch, NULL);
}
