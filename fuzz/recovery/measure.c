#define _GNU_SOURCE /* memmem */
#include "fuzz/recovery/measure.h"

#include <limits.h>
#include <stdlib.h>

#include "core/cydb/layout.h"
#include "core/nabladb/layout.h"
#include "tests/support/score.h"

#define HASH_FACTOR UINT64_C(0x9E3779B97F4A7C15)

/* What a story pays for an accident, and for a byte that it calls damage. */
enum {
    ACCIDENT = 400,
    /* It befalls the whole file, so it has no place to tell. */
    TRANSFER = ACCIDENT / 2,
    /* That one more accident befalls the same file. */
    COINCIDENCE = ACCIDENT,
    /* What stood around the records, where the damage has left no trace of it. */
    UNSEEN_FRAME = ACCIDENT,
    SPARED_BYTE = 16,
    SPARED_ZERO = 2,
    /* In a slot, and unlike its neighbours' there: it is no dearer as noise. */
    SPARED_NOISE = 2,
    REFRAMING = ACCIDENT + 3 * SPARED_BYTE,
    /* Numberings with as many accidents differ by a few bytes that say little. */
    NUMBERING = ACCIDENT / 2,
    /* Of a record that was hit: no story has to bring it back. */
    REMAINS = 0,
    /* An accident wrote it, but by chance it is like the file's own. */
    USUAL_BYTE = 64,
    /* A story is a little dearer for keeping noise or a copy, but never by a whole accident. */
    FOREIGN_BYTE = -1,
    MOST_FOREIGN = 64
};

enum {
    UNREACHED = INT_MAX / 2,
    SECTOR = 512,
    PHRASE = 4,
    REPEAT = 12,
    /* A byte is usual if the original has it so many times more often than noise would. */
    USUAL_SHARE = 2
};

/* The file after its accidents, before any conversion. */
struct evidence {
    struct bytes file;
    int8_t *prices;
    bool *is_written;             /* by an accident */
    size_t counts[UINT8_MAX + 1]; /* of each byte in the original */
    int true_price;
};

static int cheaper(int a, int b)
{
    return a < b ? a : b;
}

static int align(struct bytes damaged, const int8_t *prices, struct bytes valid)
{
    size_t size = damaged.size;
    /* By the damaged bytes explained: the cheapest story that is in step, or in an accident. */
    int *in_step = scrap((size + 1) * sizeof *in_step);
    int *in_accident = scrap((size + 1) * sizeof *in_accident);

    in_accident[0] = ACCIDENT;
    for (size_t at = 0; at < size; at++) {
        in_step[at + 1] = UNREACHED;
        in_accident[at + 1] = in_accident[at] + prices[at];
    }
    for (size_t own = 0; own < valid.size; own++) {
        int before = cheaper(in_step[0], in_accident[0]);

        in_step[0] = UNREACHED;
        for (size_t at = 0; at < size; at++) {
            int step = damaged.data[at] == valid.data[own] ? before : UNREACHED;

            before = cheaper(in_step[at + 1], in_accident[at + 1]);
            in_step[at + 1] = step;
            in_accident[at + 1] = cheaper(cheaper(in_accident[at + 1], step + ACCIDENT),
                                          in_accident[at] + prices[at]);
        }
    }
    return cheaper(in_step[size], in_accident[size]);
}

/* Leaving out what the two share at their ends is quick, and seldom makes a story dearer. */
static int price_of_story(const struct evidence *evidence, struct bytes valid, int enough)
{
    struct bytes damaged = evidence->file;
    size_t shared = (size_t)min_u64(damaged.size, valid.size);
    size_t front = shared_start(damaged, valid);
    size_t back = 0;

    while (front + back < shared
           && damaged.data[damaged.size - 1 - back] == valid.data[valid.size - 1 - back])
        back++;

    int price = align(slice(damaged, front, damaged.size - front - back), evidence->prices + front,
                      slice(valid, front, valid.size - front - back));

    return price <= enough ? price : align(damaged, evidence->prices, valid);
}

static size_t hash_of_run(struct bytes run)
{
    uint64_t mixed = load_uint(slice(run, 0, 8)) * HASH_FACTOR + load_uint(after(run, 8));

    return (size_t)(mixed * HASH_FACTOR >> 32);
}

/* Spared bytes that are there twice are as cheap as a repeat as they are as records. */
static void price_repeats(struct evidence *evidence)
{
    struct bytes file = evidence->file;
    size_t places = 2 * file.size + 1;
    /* By the hash of a run: one more than the offset at which it stood first. */
    uint32_t *first = scrap(places * sizeof *first);

    for (size_t at = 0; at + REPEAT <= file.size; at++) {
        struct bytes run = slice(file, at, REPEAT);
        size_t place = hash_of_run(run) % places;

        if (all_zero(run) || memchr(evidence->is_written + at, true, REPEAT))
            continue;
        while (first[place] && !starts_with(after(file, first[place] - 1), run))
            place = (place + 1) % places;
        if (!first[place]) {
            first[place] = (uint32_t)at + 1;
        } else if (first[place] - 1 + REPEAT <= at) {
            memset(evidence->prices + first[place] - 1, REMAINS, REPEAT);
            memset(evidence->prices + at, REMAINS, REPEAT);
        }
    }
}

/* A slot has no lengths or marks. Only its likeness to its neighbours shows that it is one, and
 * nothing shows how many empty ones there were. */
static void price_slots(const struct specimen *specimen, int8_t *prices)
{
    const uint8_t *file = specimen->file.data;
    size_t size = specimen->records[0].end - specimen->records[0].start;

    for (size_t at = specimen->header_size; at < specimen->data_end; at += size) {
        size_t before = at > specimen->header_size ? at - size : at + size;
        size_t behind = at + size < specimen->data_end ? at + size : before;

        for (size_t i = 1; i < size; i++)
            if (file[at + i] != file[before + i] && file[at + i] != file[behind + i])
                prices[at + i] = SPARED_NOISE;
        if (all_zero(slice(specimen->file, at, size)))
            memset(prices + at, REMAINS, size);
    }
}

static const int8_t *price_original_bytes(const struct trial *trial)
{
    const struct specimen *specimen = &trial->specimen;
    int8_t *prices = scrap(specimen->file.size);

    for (size_t at = 0; at < specimen->data_end; at++)
        prices[at] = specimen->file.data[at] ? SPARED_BYTE : SPARED_ZERO;
    if (specimen->family == CYDB)
        price_slots(specimen, prices);
    if (!is_spared(&trial->wreck, (struct span){0, specimen->header_size}))
        memset(prices, REMAINS, specimen->header_size);
    for (size_t i = 0; i < specimen->record_count; i++)
        if (!is_spared(&trial->wreck, specimen->records[i]))
            memset(prices + specimen->records[i].start, REMAINS,
                   specimen->records[i].end - specimen->records[i].start);
    return prices;
}

/* Disks move whole sectors, and transfers repeat what they have just sent. That shows only while
 * the bytes are still there twice. */
static bool is_plain_copy(const struct wreck *wreck, const struct accident *accident)
{
    struct span source = accident->source;

    for (const struct accident *other = wreck->accidents;
         other < wreck->accidents + wreck->accident_count; other++)
        if (other != accident && other->at < source.end
            && source.start <= other->at + other->remove)
            return false;
    return source.end
           && (accident->harm == ADDS
               || (accident->at | source.start | accident->insert.size) % SECTOR == 0);
}

/* Noise shares no phrase with the original. What does may hold whole records. */
static bool is_noise(struct bytes written, struct bytes original)
{
    for (size_t at = 0; at + PHRASE <= written.size; at++)
        if (nonzero_bytes(slice(written, at, PHRASE))
            && memmem(original.data, original.size, written.data + at, PHRASE))
            return false;
    return true;
}

static bool is_usual(const struct trial *trial, const struct evidence *evidence, uint8_t byte)
{
    size_t count = evidence->counts[byte];

    return count > 1 && count * (UINT8_MAX + 1) > USUAL_SHARE * trial->specimen.file.size;
}

static void price_written_bytes(const struct trial *trial, const struct accident *accident,
                                struct evidence *evidence, size_t at)
{
    struct bytes written = accident->insert;
    struct bytes replaced = slice(trial->specimen.file, accident->at, accident->remove);

    bool is_copy = is_plain_copy(&trial->wreck, accident);
    bool is_like_file = !is_noise(written, trial->specimen.file);

    for (size_t i = 0; i < written.size; i++) {
        bool is_like_own = is_like_file || is_usual(trial, evidence, written.data[i])
                           || (i < replaced.size && written.data[i] == replaced.data[i]);
        int price = is_like_own && !is_copy ? USUAL_BYTE
                    /* Any other byte may as well be the one that changed. */
                    : replaced.size == 1 && written.size == 1 ? SPARED_BYTE
                    : i < MOST_FOREIGN                        ? FOREIGN_BYTE
                                                              : 0;

        evidence->prices[at + i] = (int8_t)price;
        evidence->is_written[at + i] = true;
        evidence->true_price += price;
    }
}

/* The bytes that an accident takes from the frame around the records, such as a header. */
static size_t frame_taken(const struct specimen *specimen, const struct accident *accident)
{
    size_t end = accident->at + (size_t)max_u64(accident->remove, accident->harm == SLIPS);
    size_t taken = end - accident->at;

    for (size_t i = 0; i < specimen->record_count; i++) {
        struct span record = specimen->records[i];

        if (record.start < end && accident->at < record.end)
            taken -= (size_t)(min_u64(end, record.end) - max_u64(accident->at, record.start));
    }
    return taken;
}

/* The truth has to tell of all that happened, also where the bytes no longer show it. */
static int price_of_accidents(const struct trial *trial)
{
    const struct wreck *wreck = &trial->wreck;
    int count =
        (wreck->conversion != NULL)
        + (trial->job.copies[0].data && !same_bytes(trial->job.copies[0], trial->specimen.file));
    int price = 0;

    for (const struct accident *one = wreck->accidents;
         one < wreck->accidents + wreck->accident_count; one++) {
        count += one->remove && one->insert.size && one->remove != one->insert.size ? 2 : 1;
        if (wreck->hit_count && frame_taken(&trial->specimen, one))
            price += UNSEEN_FRAME;
    }
    return price + (count ? count * ACCIDENT + (count - 1) * COINCIDENCE : 0);
}

static void gather_evidence(const struct trial *trial, struct evidence *evidence)
{
    const struct wreck *wreck = &trial->wreck;
    struct bytes original = trial->specimen.file;
    const int8_t *own = price_original_bytes(trial);
    size_t from = 0;
    size_t to = 0;

    *evidence =
        (struct evidence){wreck->unconverted, scrap(wreck->unconverted.size),
                          scrap(wreck->unconverted.size), .true_price = price_of_accidents(trial)};
    for (size_t at = 0; at < original.size; at++)
        evidence->counts[original.data[at]]++;
    for (size_t i = 0; i < wreck->accident_count; i++) {
        const struct accident *accident = &wreck->accidents[i];

        memcpy(evidence->prices + to, own + from, accident->at - from);
        to += accident->at - from;
        price_written_bytes(trial, accident, evidence, to);
        to += accident->insert.size;
        from = accident->at + accident->remove;
    }
    memcpy(evidence->prices + to, own + from, original.size - from);
    price_repeats(evidence);
}

struct placed_record {
    struct bytes bytes;
    size_t at;
    size_t number;
};

static int by_place(const void *left, const void *right)
{
    const struct placed_record *a = left;
    const struct placed_record *b = right;

    return a->at != b->at ? (a->at > b->at) - (a->at < b->at) : a->number > b->number ? 1 : -1;
}

/* A CDB file with its entries where the damaged bytes have them, as before they were sorted. */
static struct bytes unsorted(struct bytes sorted, struct bytes damaged)
{
    struct checked checked = CHECK(sorted, .wants_records = true);
    struct placed_record *placed = scrap(checked.record_count * sizeof *placed);
    uint8_t *is_taken = scrap(damaged.size + 1);
    struct pile file = {0};

    for (size_t i = 0; i < checked.record_count; i++) {
        struct bytes bytes = slice(sorted, checked.records[i].offset, checked.records[i].length);
        size_t best = 0;

        for (size_t at = 1, least = differences(damaged, bytes); at < damaged.size && least; at++) {
            size_t count = is_taken[at] ? least : differences(after(damaged, at), bytes);

            best = count < least ? at : best;
            least = (size_t)min_u64(least, count);
        }
        is_taken[best] = true;
        /* One that was borrowed has no place there. */
        if (differences(after(damaged, best), bytes) > bytes.size / 4)
            best = damaged.size;
        placed[i] = (struct placed_record){bytes, best, i};
    }
    qsort(placed, checked.record_count, sizeof *placed, by_place);
    pile_put(&file, slice(sorted, 0, checked.record_count ? checked.records[0].offset : SIZE_MAX));
    for (size_t i = 0; i < checked.record_count; i++)
        pile_put(&file, placed[i].bytes);
    return pile_bytes(&file);
}

/* What follows from the records, or was left undone by a writer that stopped, is no accident. */
static struct bytes unfinished(const struct trial *trial, const struct repaired *repaired)
{
    struct bytes result = repaired->result;

    if (trial->specimen.family == NABLADB && result.size && !repaired->fixes[DBMEND_PROVEN])
        return overwritten(
            result, NABLADB_SIZE_AT,
            slice(trial->specimen.file, NABLADB_SIZE_AT, NABLADB_HEADER - NABLADB_SIZE_AT));
    if (trial->specimen.family == CYDB && strstr(repaired->messages, "finished the append"))
        return overwritten(result, CYDB_FIRST_INDEX_AT,
                           slice(trial->wreck.unconverted, CYDB_FIRST_INDEX_AT, CYDB_INDEX_SIZE));
    if (trial->specimen.family == CDB && strstr(repaired->claims, "cdb.out-of-order"))
        return unsorted(result, trial->wreck.unconverted);
    return result;
}

/* Whether all spared records are there, and those under another index are called doubtful. */
static bool is_only_renumbered(struct trial trial, const struct repaired *repaired)
{
    trial.wreck.lost_numbers = true;
    return !*shortfall(score_records(&trial, repaired), repaired);
}

/* Noise over a checksum is like the file's own where, by chance, a result fits it. */
static int price_of_fitting_checksum(const struct trial *trial, const struct evidence *evidence,
                                     struct bytes result)
{
    struct bytes stored = slice(evidence->file, NABLADB_CRC_AT, NABLADB_HEADER - NABLADB_CRC_AT);
    int price = 0;

    if (trial->specimen.family == NABLADB && starts_with(after(result, NABLADB_CRC_AT), stored))
        for (size_t i = 0; i < stored.size; i++)
            price += evidence->is_written[NABLADB_CRC_AT + i] ? USUAL_BYTE : 0;
    return price;
}

struct prices price_stories(const struct trial *trial, const struct repaired *repaired)
{
    struct evidence evidence;

    gather_evidence(trial, &evidence);
    evidence.true_price += price_of_fitting_checksum(trial, &evidence, repaired->result);
    /* The accidents have left another valid file, which takes none. */
    if (same_bytes(repaired->result, trial->wreck.file))
        return (struct prices){evidence.true_price, 0};
    /* Or they have left what a transfer makes of another. */
    if (same_bytes(to_crlf(repaired->result, NULL).file, trial->wreck.file))
        return (struct prices){evidence.true_price, TRANSFER};

    /* That the bytes are no database at all takes no accident. A dr4 log is given the frame of a
     * document when it is mixed with some. */
    int refund = !repaired->result.size                 ? ACCIDENT
                 : trial->specimen.family == DR4        ? (int)repaired->cures * REFRAMING
                 : is_only_renumbered(*trial, repaired) ? NUMBERING
                                                        : 0;
    int enough = evidence.true_price + refund;
    int price = price_of_story(&evidence, unfinished(trial, repaired), enough);

    if (price > enough)
        price = cheaper(price, price_of_story(&evidence, repaired->result, enough));
    return (struct prices){evidence.true_price, price - refund};
}
