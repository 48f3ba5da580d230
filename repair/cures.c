#include "repair/cures.h"

#include <inttypes.h>
#include <stdio.h>

struct follower {
    struct layer *layer;
    struct salvage *salvage; /* NULL where warnings are cured */
};

static const char *action_for(enum code code)
{
    static const char *const actions[CODE_COUNT] = {
        [FILE_BAD_MAGIC] = "restored the magic",
        [FILE_HEADER_LOST] = "wrote a header that fits the records",
        [CDB_VERSION] = "wrote a known version",
        [NABLADB_BAD_END_TAG] = "wrote the end tag",
        [NABLADB_TRUNCATED] = "wrote an end tag after the last entry",
        [NABLADB_BOOL] = "wrote 1 for a bool above 1",
        [CYDB_RESERVED] = "zeroed reserved bytes",
        [CYDB_TIME_OVERFLOW] = "set the duration to 0, since the times overflow",
        [DR4_BAD_TERMINATOR] = "wrote the terminator",
        [DR4_UNTERMINATED_LOG] = "wrote the terminator",
        [DR4_WRONG_DIALECT] = "wrote the version and sizer that fit the rows",
        [DR4_UNSTATED_DIALECT] = "wrote the version and sizer that fit the rows",
        [DR4_RESERVED] = "zeroed the reserved byte",
        [DR4_BOOL] = "wrote 1 for a bool above 1",
        [DR4_BARE_MAGIC] = "completed the header",
        [DR4_REPEATED_MAGIC] = "removed a repeated magic",
    };

    return actions[code] ? actions[code] : "wrote a header for the rows of another dialect";
}

/* Records are counted from 0, as they stand in the result. */
static void say_between(char *text, size_t size, uint64_t kept, bool is_last)
{
    if (kept == 0)
        (void)snprintf(text, size, "before the first record kept");
    else if (is_last)
        (void)snprintf(text, size, "after record %" PRIu64 ", the last one kept", kept - 1);
    else
        (void)snprintf(text, size, "between kept records %" PRIu64 " and %" PRIu64, kept - 1, kept);
}

static void start_fix(struct layer *layer, const struct fault *fault, uint64_t kept)
{
    const struct cure *cure = &fault->cure;
    const char *plural = cure->remove == 1 ? "" : "s";
    struct fix fix = {
        .code = fault->code,
        .confidence = cure->doubtful ? DBMEND_GUESSED : DBMEND_INFERRED,
        .loses_data = cure->toll == TOLL_RECORDS,
        .offset = cure->offset,
        .lost = cure->holds_record,
        .set_aside = cure->toll == TOLL_NONE ? 0 : cure->remove,
        .ends_early = cure->ends_early,
    };
    char between[80];

    say_between(between, sizeof between, kept, cure->is_last);
    if (cure->toll == TOLL_JUNK) {
        layer_fix(layer, fix, "removed %" PRIu64 " byte%s behind the end", cure->remove, plural);
    } else if (fault->code == FILE_HEADER_LOST && cure->toll == TOLL_RECORDS) {
        layer_fix(layer, fix, "set aside %" PRIu64 " bytes %s, and wrote a header", cure->remove,
                  between);
    } else if (cure->toll == TOLL_RECORDS && cure->remove) {
        if (cure->doubtful && kept)
            fix.caveat = "the damage may have begun in the record before them";
        layer_fix(layer, fix, "set aside %" PRIu64 " byte%s %s", cure->remove, plural, between);
    } else {
        layer_fix(layer, fix, "%s", action_for(fault->code));
    }
}

static bool is_wanted(const struct salvage *salvage, enum code code)
{
    if (!salvage)
        return !is_error(code);
    return is_error(code) || (salvage->also_cures && salvage->also_cures(code));
}

static void on_fault(void *context, const struct decoder *decoder, const struct fault *fault)
{
    const struct follower *follower = context;
    const struct cure *cure = &fault->cure;

    if (!cure->exists || !is_wanted(follower->salvage, fault->code)
        || cure->offset < layer_frontier(follower->layer))
        return;
    start_fix(follower->layer, fault, decoder->summary.report.records);
    layer_replace(follower->layer, cure->offset, cure->remove, bytes_of(&cure->insert));
}

static size_t on_broken_record(void *context, struct walk *walk)
{
    const struct follower *follower = context;
    struct salvage *salvage = follower->salvage;
    struct proposal mend;

    if (!find_mend(walk, salvage->propose_all, &mend) || (mend.doubt && salvage->refuses_doubt))
        return 0;

    uint64_t offset = walk->at + mend.at;
    struct fix fix = {
        .code = mend.code,
        .confidence = mend.doubt ? DBMEND_GUESSED : DBMEND_INFERRED,
        .caveat = mend.doubt,
        .offset = offset,
        .mended = 1,
        .ends_early = !walk_peek(walk, offset, 1).size,
    };
    struct bytes before = walk_peek(walk, offset, mend.remove);

    salvage->had_doubt |= mend.doubt != NULL;
    layer_fix(follower->layer, fix, "%s of %s %" PRIu64, mend.action,
              walk->prober.syntax->record_name, walk->number);
    if (before.size == mend.insert.size)
        layer_rewrite(follower->layer, offset, before, bytes_of(&mend.insert));
    else
        layer_replace(follower->layer, offset, mend.remove, bytes_of(&mend.insert));
    return mend.record_size;
}

static bool follow(dbmend_plan *plan, struct salvage *salvage, struct summary *summary)
{
    struct follower follower = {plan_begin(plan), salvage};
    struct observer observer = {on_fault, salvage ? on_broken_record : NULL, &follower};
    dbmend_options options = plan->options;

    /* Names used twice are no errors, and looking for them is slow. */
    options.strict = !salvage;
    if (follower.layer)
        store_fail(&plan->store, decode(plan_top(plan), &options, &observer, summary));
    return plan_push(plan, follower.layer);
}

bool salvage_records(dbmend_plan *plan, struct salvage *salvage)
{
    return follow(plan, salvage, &salvage->summary);
}

void cure_warnings(dbmend_plan *plan)
{
    struct summary summary;

    (void)follow(plan, NULL, &summary);
}
