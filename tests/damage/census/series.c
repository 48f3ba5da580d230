#include "tests/damage/census/series.h"

#include <dbmend/mutate.h>
#include <stdlib.h>

#include "tests/damage/census/mishaps.h"

enum {
    SECTOR = 512,
    SMALL_MISHAP = 24,
    LARGE_MISHAP = 1500,
    LONG_GAP = 100000,
    /* A damaged capacity may ask for millions of empty slots. */
    MOST_GROWTH = 1 << 16,
    DATABASES_IN_IMAGE = 3
};

static struct job delivered(struct job job, struct dice *dice)
{
    if (one_in(dice, 2)) {
        job.delivery = FROM_READER;
        job.window = (size_t)64 << below(dice, 7);
    }
    return job;
}

void observe_trial(struct census *census, struct trial trial, struct dice *dice)
{
    trial.job = delivered(trial.job, dice);
    observe_repair(census, &trial);
    trial.job.wants_fields = trial.job.wants_records = one_in(dice, 8 + trial.job.input.size / 16);
    if (one_in(dice, 4))
        trial.job.delivery = FROM_PIPE;
    observe_check(census, trial.job);
}

static struct job job_for(const struct specimen *specimen, struct bytes input)
{
    return (struct job){
        .input = input, .file_name = file_name_for(specimen->family), .max_growth = MOST_GROWTH};
}

/* Nothing says which records such damage has spared, so the result gets no score. */
static void observe_job(struct census *census, struct job job, struct dice *dice)
{
    observe_trial(census, (struct trial){.job = job}, dice);
}

static struct bytes after_mishap(const struct specimen *specimen, size_t most, struct dice *dice)
{
    size_t at = roll_place(specimen, dice);

    return with_mishap(specimen->file, at, most, dice);
}

static struct bytes after_anything(const struct specimen *specimen, struct dice *dice)
{
    return one_in(dice, 2) ? after_any_accident(specimen, dice)
                           : after_mishap(specimen, one_in(dice, 2) ? SMALL_MISHAP : SECTOR, dice);
}

static struct bytes hit_anywhere(struct bytes file, size_t most, struct dice *dice)
{
    size_t at = below(dice, file.size);

    return with_mishap(file, at, most, dice);
}

static struct bytes mutant_of(struct bytes file, struct dice *dice)
{
    dbmend_mutator *mutator = dbmend_mutator_new();
    dbmend_mutant mutant;

    if (!mutator || dbmend_mutator_load(mutator, file.data, file.size, NULL) != DBMEND_OK)
        abort();
    if (dbmend_mutate(mutator, roll(dice), 2 * file.size + SECTOR, &mutant) == DBMEND_OK)
        file = JOIN({mutant.data, mutant.size});
    dbmend_mutator_free(mutator);
    return file;
}

static void small_mishap(struct census *census, const struct specimen *specimen, struct dice *dice)
{
    observe_job(census, job_for(specimen, after_mishap(specimen, SMALL_MISHAP, dice)), dice);
}

static void large_mishap(struct census *census, const struct specimen *specimen, struct dice *dice)
{
    observe_job(census, job_for(specimen, after_mishap(specimen, LARGE_MISHAP, dice)), dice);
}

static void close_mishaps(struct census *census, const struct specimen *specimen, struct dice *dice)
{
    size_t at = roll_place(specimen, dice);
    struct bytes file = with_mishap(specimen->file, at, SMALL_MISHAP, dice);

    at += below(dice, 64);
    observe_job(census, job_for(specimen, with_mishap(file, at, SMALL_MISHAP, dice)), dice);
}

static void many_mishaps(struct census *census, const struct specimen *specimen, struct dice *dice)
{
    struct bytes file = specimen->file;

    for (size_t left = between(dice, 3, 50); left > 0; left--)
        file = hit_anywhere(file, SMALL_MISHAP, dice);
    observe_job(census, job_for(specimen, file), dice);
}

static void accident_and_mishap(struct census *census, const struct specimen *specimen,
                                struct dice *dice)
{
    struct bytes file = after_any_accident(specimen, dice);

    observe_job(census, job_for(specimen, hit_anywhere(file, SMALL_MISHAP, dice)), dice);
}

static void structure_bytes(struct census *census, const struct specimen *specimen,
                            struct dice *dice)
{
    struct bytes file = specimen->file;

    for (size_t left = between(dice, 1, 2); left > 0; left--) {
        struct accident accident = structure_byte(specimen, dice);

        file = overwritten(file, accident.at, accident.insert);
    }
    observe_job(census, job_for(specimen, file), dice);
}

/* Whole sectors are lost, wiped, written twice or written in the wrong place. */
static struct bytes after_sector_mishaps(const struct specimen *specimen, struct dice *dice)
{
    struct bytes file = specimen->file;

    for (size_t left = between(dice, 1, 3); left > 0 && file.size > SECTOR; left--) {
        size_t at = SECTOR * below(dice, file.size / SECTOR + 1);
        size_t from = SECTOR * below(dice, file.size / SECTOR);
        size_t size = SECTOR * between(dice, 1, 2);
        struct bytes covers[] = {NOTHING, zeros(size), slice(specimen->file, from, size),
                                 roll_bytes(dice, size)};
        struct bytes cover = PICK(dice, covers);

        file = spliced(file, at, one_in(dice, 4) ? 0 : size, cover);
    }
    return file;
}

static void sector_mishaps(struct census *census, const struct specimen *specimen,
                           struct dice *dice)
{
    observe_job(census, job_for(specimen, after_sector_mishaps(specimen, dice)), dice);
}

static void repeat_and_mishap(struct census *census, const struct specimen *specimen,
                              struct dice *dice)
{
    size_t at = roll_place(specimen, dice);
    size_t most = one_in(dice, 2) ? 100 : LARGE_MISHAP;
    struct bytes repeat = slice(specimen->file, at, between(dice, 8, most));
    struct bytes file = spliced(specimen->file, at, 0, repeat);

    at += below(dice, 3 * repeat.size);
    observe_job(census, job_for(specimen, with_mishap(file, at, SMALL_MISHAP, dice)), dice);
}

static void header_mishaps(struct census *census, const struct specimen *specimen,
                           struct dice *dice)
{
    struct job job =
        job_for(specimen, one_in(dice, 3) ? after_anything(specimen, dice) : specimen->file);

    for (size_t left = between(dice, 1, 2); left > 0; left--) {
        size_t at = below(dice, specimen->header_size);

        job.input = with_mishap(job.input, at, one_in(dice, 8) ? SECTOR : 4, dice);
    }
    if (one_in(dice, 4))
        job.reference = specimen->sibling;
    if (one_in(dice, 4))
        job.file_name = NULL;
    observe_job(census, job, dice);
}

static void converted(struct census *census, const struct specimen *specimen, struct dice *dice)
{
    struct bytes file = one_in(dice, 2) ? after_anything(specimen, dice) : specimen->file;

    file = (one_in(dice, 3) ? to_crlf : to_any_unicode)(file, dice).file;
    if (one_in(dice, 4))
        file = with_crlf(file);
    observe_job(census, job_for(specimen, hit_anywhere(file, SMALL_MISHAP, dice)), dice);
}

static void mutant(struct census *census, const struct specimen *specimen, struct dice *dice)
{
    struct job job = job_for(specimen, mutant_of(specimen->file, dice));

    if (one_in(dice, 2))
        job.input = mutant_of(job.input, dice);
    job.strict = one_in(dice, 2);
    job.reseal = one_in(dice, 8);
    observe_job(census, job, dice);
}

static void mutant_and_mishap(struct census *census, const struct specimen *specimen,
                              struct dice *dice)
{
    struct job job =
        job_for(specimen, hit_anywhere(mutant_of(specimen->file, dice), SMALL_MISHAP, dice));

    job.strict = one_in(dice, 3);
    observe_job(census, job, dice);
}

/* A write that stopped has left a part of the older version. */
static void torn_write(struct census *census, const struct specimen *specimen, struct dice *dice)
{
    struct bytes older = older_version(specimen, dice);
    size_t start = below(dice, (size_t)min_u64(specimen->header_size, 80));
    size_t end = one_in(dice, 2) ? specimen->header_size : roll_place(specimen, dice);
    struct bytes file = overwritten(specimen->file, start, after(slice(older, 0, end), start));

    if (one_in(dice, 2))
        file = hit_anywhere(file, SMALL_MISHAP, dice);
    observe_job(census, job_for(specimen, file), dice);
}

static void low_limits(struct census *census, const struct specimen *specimen, struct dice *dice)
{
    struct job job = job_for(specimen, mutant_of(after_anything(specimen, dice), dice));

    job.max_record = 1024;
    job.max_growth = between(dice, 1, 64);
    job.known_only = one_in(dice, 2);
    job.file_name = one_in(dice, 2) ? NULL : job.file_name;
    observe_job(census, job, dice);
}

static void mark_unread(struct job *job, struct dice *dice)
{
    for (size_t i = 0, at = 0; i < COUNT_OF(job->unread) && at < job->input.size; i++) {
        size_t start = between(dice, at, job->input.size - 1);
        size_t size = slice(job->input, start, between(dice, 1, SECTOR / 4)).size;

        job->unread[i] = (dbmend_range){start, size};
        if (one_in(dice, 2))
            job->input = overwritten(job->input, start, zeros(size));
        at = one_in(dice, 2) ? start + size : job->input.size;
    }
}

static void unread(struct census *census, const struct specimen *specimen, struct dice *dice)
{
    struct job job =
        job_for(specimen, one_in(dice, 2) ? after_anything(specimen, dice) : specimen->file);

    mark_unread(&job, dice);
    if (one_in(dice, 3))
        job.copies[0] = after_anything(specimen, dice);
    observe_job(census, job, dice);
}

static void observe_loan(struct census *census, struct job job, struct dice *dice)
{
    observe_repair(census, &(struct trial){.job = delivered(job, dice)});
}

static void damaged_copies(struct census *census, const struct specimen *specimen,
                           struct dice *dice)
{
    struct job job = job_for(specimen, after_anything(specimen, dice));

    if (one_in(dice, 2))
        job.input = hit_anywhere(job.input, SMALL_MISHAP, dice);
    for (size_t i = between(dice, 1, 2); i > 0; i--)
        job.copies[i - 1] = after_anything(specimen, dice);
    observe_loan(census, job, dice);
}

static void copy_hit_nearby(struct census *census, const struct specimen *specimen,
                            struct dice *dice)
{
    size_t at = roll_place(specimen, dice);
    size_t near = at + below(dice, 128);
    struct job job = job_for(specimen, with_mishap(specimen->file, at, 64, dice));

    job.copies[0] = with_mishap(specimen->file, near - (size_t)min_u64(near, 64), 64, dice);
    observe_loan(census, job, dice);
}

static void copy_hit_in_sectors(struct census *census, const struct specimen *specimen,
                                struct dice *dice)
{
    struct job job = job_for(specimen, after_sector_mishaps(specimen, dice));

    job.copies[0] = after_sector_mishaps(specimen, dice);
    observe_loan(census, job, dice);
}

static void older_copy(struct census *census, const struct specimen *specimen, struct dice *dice)
{
    struct job job = job_for(specimen, after_anything(specimen, dice));

    job.copies[0] = older_version(specimen, dice);
    if (one_in(dice, 3))
        job.copies[0] = hit_anywhere(job.copies[0], 64, dice);
    observe_loan(census, job, dice);
}

static void newer_copy(struct census *census, const struct specimen *specimen, struct dice *dice)
{
    struct job job = job_for(specimen, hit_anywhere(older_version(specimen, dice), 200, dice));

    job.copies[0] = one_in(dice, 3) ? after_anything(specimen, dice) : specimen->file;
    observe_loan(census, job, dice);
}

static struct bytes free_space(const struct specimen *specimen, struct dice *dice)
{
    size_t size = below(dice, one_in(dice, 2) ? 40 : one_in(dice, 16) ? LONG_GAP : 4 * SECTOR);

    switch (below(dice, 3)) {
    case 0:
        return zeros(size);
    case 1:
        return roll_bytes(dice, size);
    default:
        return slice(specimen->file, roll_place(specimen, dice), size);
    }
}

static void disk_image(struct census *census, const struct specimen *specimen, struct dice *dice)
{
    struct span placed[DATABASES_IN_IMAGE];
    struct pile image = {0};

    for (size_t i = 0; i < COUNT_OF(placed); i++) {
        struct specimen one =
            i == 1 ? roll_specimen((enum family)below(dice, FAMILIES), 6, dice) : *specimen;
        struct bytes file = one_in(dice, 4) ? one.file : after_anything(&one, dice);

        /* A file system puts blocks of its own into a file, or another file over a part of it. */
        if (one_in(dice, 3)) {
            size_t at = below(dice, file.size);
            struct bytes foreign = free_space(&one, dice);

            file = spliced(file, at, one_in(dice, 2) ? foreign.size : 0, foreign);
        }
        placed[i].start = image.size;
        pile_put(&image, file);
        placed[i].end = image.size;
        for (size_t parts = below(dice, 3); parts > 0; parts--)
            pile_put(&image, free_space(&one, dice));
    }

    struct job job = {.input = pile_bytes(&image)};

    if (one_in(dice, 4))
        mark_unread(&job, dice);
    observe_carve(census, delivered(job, dice), placed, COUNT_OF(placed));
}

const struct census_series *census_series_at(size_t index)
{
    static const struct census_series list[] = {
        {"a small mishap among a few records", small_mishap, 2000, 6},
        {"changed bytes of the structure", structure_bytes, 1600, 12},
        {"a small mishap", small_mishap, 1200, 40},
        {"mishaps in the header", header_mishaps, 2000, 20},
        {"the mutator's changes", mutant, 3000, 10},
        {"a copy with damage nearby", copy_hit_nearby, 500, 24},
        {"disk images", disk_image, 800, 30},
        {"two mishaps close together", close_mishaps, 1200, 20},
        {"a write that stopped", torn_write, 800, 30},
        {"a repeat and a mishap", repeat_and_mishap, 400, 60},
        {"a large mishap", large_mishap, 400, 150},
        {"whole sectors", sector_mishaps, 300, 200},
        {"an accident and a mishap", accident_and_mishap, 800, 50},
        {"the mutator's changes and a mishap", mutant_and_mishap, 1000, 12},
        {"conversions and mishaps", converted, 400, 16},
        {"unread bytes", unread, 400, 40},
        {"damaged copies", damaged_copies, 400, 50},
        {"whole sectors in both copies", copy_hit_in_sectors, 120, 100},
        {"an older copy", older_copy, 400, 50},
        {"a newer copy", newer_copy, 300, 50},
        {"low limits", low_limits, 300, 40},
        {"many mishaps", many_mishaps, 18, 400},
        {"large files", accident_and_mishap, 18, 8000},
        {"large files with copies", damaged_copies, 9, 3000},
        {"large disk images", disk_image, 15, 3000},
    };

    return index < COUNT_OF(list) ? &list[index] : NULL;
}
