/* When an allocation, a read, a write or a callback fails, the library says so, and leaks nothing.
 */
#include <dbmend/carve.h>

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
typedef struct result job_fn(struct setup setup, size_t doomed_call);

static struct result checking(struct setup setup, size_t doomed_call)
{
    struct dice *dice = &setup.dice;
    unsigned interests = SEE_FINDINGS | (one_in(dice, 2) ? 0 : (unsigned)below(dice, 8));
    struct feed feed;

    feed_open(&feed, one_in(dice, 2) ? FEED_READER : FEED_STREAM, setup.input, 0);
    if (one_in(dice, 4))
        use_threads(&setup.options, setup.input.size);
    fuse_set(doomed_call);

    struct observation seen = observe(feed.source, setup.input.size, setup.options, interests);

    feed_close(&feed);
    return (struct result){seen.status, seen.findings + seen.record_set + seen.fields};
}

static struct result repairing(struct setup setup, size_t doomed_call)
{
    struct feed feed;

    feed_open(&feed, one_in(&setup.dice, 2) ? FEED_READER : FEED_BUFFER, setup.input, 0);
    if (one_in(&setup.dice, 2))
        use_scratch(&setup.options, &setup.dice);
    if (one_in(&setup.dice, 8))
        use_reference(&setup.options, setup.input, &setup.dice);
    if (one_in(&setup.dice, 4))
        use_copies(&setup.options, setup.input, &setup.dice);
    if (one_in(&setup.dice, 8))
        use_unread(&setup);
    if (one_in(&setup.dice, 16))
        use_threads(&setup.options, setup.input.size);
    fuse_set(doomed_call);

    struct mending mending = mend(feed.source, setup.input, &setup.options);
    struct result result = {mending.status, mending.fixes};

    if (has_result(&mending))
        result.hash = mix_bytes(result.hash, mending.result);
    mending_free(&mending);
    feed_close(&feed);
    return result;
}

static bool take_find(void *context, const dbmend_find *find)
{
    uint64_t *hash = context;

    *hash = mix(mix(*hash, find->offset), find->length);
    return !fuse_blows(DBMEND_STOPPED);
}

static struct result carving(struct setup setup, size_t doomed_call)
{
    struct result result = {0};
    struct feed feed;

    setup.options.window_size = window_for_scan(&setup.dice);
    feed_open(&feed, FEED_READER, setup.input, 0);
    if (one_in(&setup.dice, 4))
        use_unread(&setup);
    fuse_set(doomed_call);
    result.status = dbmend_carve(feed.source, &setup.options, take_find, NULL, &result.hash);
    feed_close(&feed);
    return result;
}

static struct result building(struct setup setup, size_t doomed_call)
{
    fuse_set(doomed_call);

    struct rebuilt rebuilt = rebuild(setup.input, setup.options, NULL);
    struct result result = {rebuilt.status, 0};

    if (rebuilt.status == DBMEND_OK)
        result.hash = mix_bytes(0, rebuilt.file);
    dbmend_builder_free(rebuilt.builder);
    return result;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static job_fn *const jobs[] = {checking, repairing, repairing, building, carving};
    struct setup setup = setup_of(data, size, NULL);
    job_fn *job = PICK(&setup.dice, jobs);
    dbmend_status due;

    setup.options.window_size = 8 * small_window(&setup.dice);

    struct dice dice = {.state = roll(&setup.dice)};
    struct result sound = job(setup, 0);
    size_t calls = fuse_remove(&due);

    for (int i = 0; i < FAILURES_PER_INPUT; i++) {
        struct result result = job(setup, 1 + below(&dice, calls));

        fuse_remove(&due);
        /* The library may do without what failed, or try it again, if the result is the same. */
        if (due == DBMEND_OK || result.status != due)
            REQUIRE(due != DBMEND_STOPPED && result.status == sound.status
                    && (result.status != DBMEND_OK || result.hash == sound.hash));
    }
    return 0;
}
