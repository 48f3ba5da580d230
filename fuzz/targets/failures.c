/* When an allocation, a read, a write or a callback fails, the library says so, and leaks nothing.
 */
#include "fuzz/oracles/fuse.h"
#include "fuzz/oracles/mend.h"
#include "fuzz/oracles/rebuild.h"

enum {
    FAILURES_PER_INPUT = 4
};

/* The linker's --wrap chooses these names. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *memory, size_t size);

void *__wrap_malloc(size_t size)
{
    return fuse_blows(DBMEND_NO_MEMORY) ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return fuse_blows(DBMEND_NO_MEMORY) ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *memory, size_t size)
{
    return fuse_blows(DBMEND_NO_MEMORY) ? NULL : __real_realloc(memory, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

struct result {
    dbmend_status status;
    uint64_t hash;
};

/* Each job sets the fuse once its own preparations are done. */
typedef struct result job_fn(struct trial trial, size_t doomed_call);

static struct result checking(struct trial trial, size_t doomed_call)
{
    struct dice *dice = &trial.dice;
    unsigned interests = SEE_FINDINGS | (one_in(dice, 2) ? 0 : (unsigned)below(dice, 8));
    struct feed feed;

    feed_open(&feed, one_in(dice, 2) ? FEED_READER : FEED_STREAM, trial.input, 0);
    if (one_in(dice, 4)) {
        trial.options.threads = 2;
        trial.options.span_size = trial.input.size / 4 + 1;
    }
    fuse_set(doomed_call);

    struct observation seen = observe(feed.source, trial.input.size, trial.options, interests);

    feed_close(&feed);
    return (struct result){seen.status, seen.findings + seen.record_set + seen.fields};
}

static struct result repairing(struct trial trial, size_t doomed_call)
{
    struct feed feed;

    feed_open(&feed, one_in(&trial.dice, 2) ? FEED_READER : FEED_BUFFER, trial.input, 0);
    if (one_in(&trial.dice, 2))
        use_scratch(&trial.options, &trial.dice);
    if (one_in(&trial.dice, 8))
        use_reference(&trial.options, trial.input, &trial.dice);
    fuse_set(doomed_call);

    struct mending mending = mend(feed.source, trial.input, &trial.options);
    struct result result = {mending.status, mending.fixes};

    if (has_result(&mending))
        result.hash = mix_bytes(result.hash, mending.result);
    mending_free(&mending);
    feed_close(&feed);
    return result;
}

static struct result building(struct trial trial, size_t doomed_call)
{
    fuse_set(doomed_call);

    struct rebuilt rebuilt = rebuild(trial.input, trial.options, NULL);
    struct result result = {rebuilt.status, 0};

    if (rebuilt.status == DBMEND_OK)
        result.hash = mix_bytes(0, rebuilt.file);
    dbmend_builder_free(rebuilt.builder);
    return result;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static job_fn *const jobs[] = {checking, repairing, repairing, building};
    struct trial trial = trial_of(data, size, NULL);
    job_fn *job = PICK(&trial.dice, jobs);
    dbmend_status due;

    trial.options.window_size = 8 * small_window(&trial.dice);

    struct dice dice = {.state = roll(&trial.dice)};
    struct result sound = job(trial, 0);
    size_t calls = fuse_remove(&due);

    for (int i = 0; i < FAILURES_PER_INPUT; i++) {
        struct result result = job(trial, 1 + below(&dice, calls));

        fuse_remove(&due);
        /* The library may do without what failed, or try it again, if the result is the same. */
        if (due == DBMEND_OK || result.status != due)
            REQUIRE(due != DBMEND_STOPPED && result.status == sound.status
                    && (result.status != DBMEND_OK || result.hash == sound.hash));
    }
    return 0;
}
