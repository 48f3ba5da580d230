/* As in rsync, samples of the copy go into a hash table, and every offset of the file that no run
 * covers yet is looked up there. */
#include "repair/loans/align.h"

#include <stdlib.h>

#include "core/window.h"

#define AMBIGUOUS UINT32_MAX
#define GOLDEN_RATIO UINT64_C(0x9E3779B97F4A7C15)

enum {
    NEEDLE = 16,
    SHORT_READ = 256,
    LEAST_NONZERO = 4,
    MOST_SAMPLES = 1 << 18,
    MOST_PROBES = 8,
    MOST_RUNS = 1 << 17,
    /* How far a run may reach back over earlier ones, which may have been chance. */
    OVERLAP = 4096,
    /* Of a difference, in bytes that match: like records make short runs at any shift. */
    BREAK_PRICE = 24,
    SHIFT_PRICE = 32,
    LOOK_BACK = 64
};

struct sample {
    uint32_t tag;
    uint32_t number; /* from 1; 0 in a free place */
};

struct aligner {
    struct store *store;
    struct window own;
    struct window lent;
    struct sample *samples;
    size_t mask;
    uint64_t stride;
    struct alignment found;
};

static struct bytes needle_at(struct window *window, uint64_t at)
{
    window_seek(window, at);
    return window_peek(window, at, NEEDLE);
}

static bool is_telling(struct bytes needle)
{
    return needle.size == NEEDLE && nonzero_bytes(needle) >= LEAST_NONZERO;
}

/* The needle's place in the table, or a free one for it; NULL if there is neither. */
static struct sample *look_up(const struct aligner *aligner, struct bytes needle)
{
    uint64_t hash = load_uint(slice(needle, 0, 8)) * GOLDEN_RATIO;

    hash = ((hash ^ hash >> 32) + load_uint(after(needle, 8))) * GOLDEN_RATIO;
    for (size_t i = 0; i < MOST_PROBES; i++) {
        struct sample *sample = &aligner->samples[((hash >> 40) + i) & aligner->mask];

        if (!sample->number)
            sample->tag = (uint32_t)(hash >> 8);
        if (sample->tag == (uint32_t)(hash >> 8))
            return sample;
    }
    return NULL;
}

static void sample_copy(struct aligner *aligner)
{
    uint64_t size = aligner->lent.size;

    aligner->stride = size / MOST_SAMPLES + 1;
    while (aligner->mask < 2 * (size / aligner->stride))
        aligner->mask = 2 * aligner->mask + 1;
    aligner->samples = calloc(aligner->mask + 1, sizeof *aligner->samples);
    if (!aligner->samples) {
        store_fail(aligner->store, DBMEND_NO_MEMORY);
        return;
    }
    for (uint32_t number = 0; number * aligner->stride < size; number++) {
        struct bytes needle = needle_at(&aligner->lent, number * aligner->stride);
        struct sample *sample = is_telling(needle) ? look_up(aligner, needle) : NULL;

        if (sample)
            sample->number = sample->number ? AMBIGUOUS : number + 1;
    }
}

static void add_run(struct aligner *aligner, struct shared_run run)
{
    struct alignment *found = &aligner->found;
    struct shared_run *runs =
        store_grow(aligner->store, found->runs, &found->capacity, found->count + 1, sizeof *runs);

    if (runs) {
        found->runs = runs;
        runs[found->count++] = run;
    }
}

static struct shared_run run_through(const struct aligner *aligner, uint64_t own, uint64_t lent,
                                     uint64_t most_back)
{
    struct place_in_source a = {aligner->own.source, own};
    struct place_in_source b = {aligner->lent.source, lent};
    uint64_t back = equal_before(aligner->store, a, b, most_back);

    return (struct shared_run){own - back, lent - back, back + equal_behind(aligner->store, a, b)};
}

/* Where the copy has the needle at `at`: at the shift of the `last` run, or at its only sample. */
static uint64_t find_in_copy(struct aligner *aligner, uint64_t at, struct shared_run last)
{
    struct bytes needle = needle_at(&aligner->own, at);
    uint64_t in_line = at - last.own + last.lent;

    if (!is_telling(needle))
        return NOWHERE;
    if (in_line < aligner->lent.size && starts_with(needle_at(&aligner->lent, in_line), needle))
        return in_line;

    const struct sample *sample = look_up(aligner, needle);

    return sample && sample->number && sample->number != AMBIGUOUS
               ? (sample->number - 1) * aligner->stride
               : NOWHERE;
}

static void find_runs(struct aligner *aligner)
{
    struct shared_run last = run_through(aligner, 0, 0, 0);
    uint64_t covered = last.size;

    add_run(aligner, last);
    for (uint64_t at = covered; at < aligner->own.size && aligner->found.count < MOST_RUNS
                                && aligner->store->status == DBMEND_OK;
         at++) {
        uint64_t lent = find_in_copy(aligner, at, last);

        if (lent == NOWHERE)
            continue;

        struct shared_run run = run_through(aligner, at, lent, at - covered + OVERLAP);

        add_run(aligner, run);
        covered = max_u64(at, run.own + run.size);
        at = max_u64(at + 1, covered) - 1;
        if (run.size > (uint64_t)2 * SHIFT_PRICE)
            last = run;
    }
    add_run(aligner, run_through(aligner, aligner->own.size, aligner->lent.size, UINT64_MAX));
}

/* How many bytes at the start of a run an earlier one has taken, in the file or in the copy. */
static uint64_t taken_by(struct shared_run earlier, struct shared_run run)
{
    return max_u64(max_u64(earlier.own + earlier.size, run.own) - run.own,
                   max_u64(earlier.lent + earlier.size, run.lent) - run.lent);
}

struct link {
    int64_t score; /* of the best chain that ends in this run */
    size_t before;
};

static void try_link(const struct shared_run *runs, struct link *links, size_t before, size_t which)
{
    struct shared_run run = runs[which];
    uint64_t taken = taken_by(runs[before], run);
    bool is_in_line = run.own - run.lent == runs[before].own - runs[before].lent;

    if (taken > run.size || links[before].score == INT64_MIN)
        return;

    int64_t score = links[before].score + (int64_t)(run.size - taken)
                    - (is_in_line ? BREAK_PRICE : SHIFT_PRICE);

    if (score > links[which].score)
        links[which] = (struct link){score, before};
}

static void keep_best_chain(struct alignment *found, struct link *links)
{
    struct shared_run *runs = found->runs;
    size_t best = 0;
    size_t first = found->count;

    links[0] = (struct link){0, 0};
    for (size_t i = 1; i < found->count; i++) {
        links[i] = (struct link){INT64_MIN, 0};
        try_link(runs, links, 0, i);
        try_link(runs, links, best, i);
        for (size_t before = i - (size_t)min_u64(i, LOOK_BACK); before < i; before++)
            try_link(runs, links, before, i);
        best = links[i].score > links[best].score ? i : best;
    }
    for (size_t i = found->count - 1; i; i = links[i].before) {
        struct shared_run run = runs[i];
        uint64_t taken = taken_by(runs[links[i].before], run);

        runs[--first] = (struct shared_run){run.own + taken, run.lent + taken, run.size - taken};
    }
    memmove(runs + 1, runs + first, (found->count - first) * sizeof *runs);
    found->count -= first - 1;
}

struct alignment align(struct store *store, const dbmend_source *own, const dbmend_source *lent)
{
    struct aligner aligner = {.store = store};

    window_open(&aligner.own, own, store->options->window_size);
    /* The search jumps about in the copy. */
    window_open(&aligner.lent, lent, (size_t)min_u64(store->options->window_size, SHORT_READ));
    sample_copy(&aligner);
    if (aligner.samples)
        find_runs(&aligner);
    store_fail(store, aligner.own.status);
    store_fail(store, aligner.lent.status);
    window_close(&aligner.own);
    window_close(&aligner.lent);
    free(aligner.samples);

    struct link *links = malloc((aligner.found.count + 1) * sizeof *links);

    store_fail(store, links ? DBMEND_OK : DBMEND_NO_MEMORY);
    if (links && aligner.found.count && store->status == DBMEND_OK)
        keep_best_chain(&aligner.found, links);
    else
        aligner.found.count = 0;
    free(links);
    return aligner.found;
}
