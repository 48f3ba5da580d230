/* After an accident, the records that it spared come back, and a proven fix gives the original.
 *
 * The input only seeds the file and the accident. A fuzzer that chose their bytes would forge
 * checksums and hide records inside values, and no repair could tell. */
#include <stdio.h>
#include <stdlib.h>

#include "fuzz/mutator/accidents.h"
#include "fuzz/oracles/mend.h"

enum {
    FILE_SEED = 4, /* bytes of the input; the next chooses the accident, and the rest seed it */
    LEAST_RECORDS = 6,
    MOST_RECORDS = 24,
    TWO_BIT_REACH = 371, /* in more bytes, two pairs of bits can change a CRC-32 alike */
    ROOM = 16 << 10,
    MOST_LISTED = ROOM / 2
};

struct listed {
    struct record_hash hash;
    struct bytes bytes;
    size_t start;
};

struct listing {
    struct bytes file;
    size_t header_size;
    size_t count;
    struct listed records[MOST_LISTED];
};

struct story {
    struct bytes original;
    struct bytes damaged;
    enum accident accident;
    struct hit hit;
    bool has_slots;
    bool has_checksum;
    bool spares_all; /* even the record that was hit must come back */
};

/* What makes two records the same. */
enum likeness {
    SAME_VALUES,
    SAME_BYTES /* a ring's header says what its slots mean, and has no second copy */
};

static bool list_record(void *context, const dbmend_record *record)
{
    struct listing *listing = context;
    struct listed listed = {.bytes = slice(listing->file, record->offset, record->length),
                            .start = (size_t)record->offset};

    REQUIRE(hash_record(record, &listed.hash) && listing->count < MOST_LISTED);
    if (record->is_header)
        listing->header_size = listed.bytes.size;
    else if (!listed.hash.is_gap)
        listing->records[listing->count++] = listed;
    return true;
}

static dbmend_report list_records(struct bytes file, struct listing *listing)
{
    dbmend_source source = source_of_bytes(file);
    dbmend_options options = options_or_defaults(NULL);
    dbmend_report *report;

    listing->file = file;
    listing->count = 0;
    dbmend_options_on_record(&options, list_record, listing);
    REQUIRE(dbmend_check(&source, &options, &report) == DBMEND_OK);

    dbmend_report copy = *report;

    dbmend_report_free(report);
    return copy;
}

/* Takes the record out of the listing, if it is there. */
static bool take(struct listing *listing, const struct listed *record, enum likeness likeness)
{
    for (size_t i = 0; i < listing->count; i++) {
        struct listed *other = &listing->records[i];

        if (likeness == SAME_BYTES ? same_bytes(other->bytes, record->bytes)
                                   : other->hash.all == record->hash.all) {
            *other = listing->records[--listing->count];
            return true;
        }
    }
    return false;
}

static bool shifts_bytes(const struct story *story)
{
    return story->accident == BYTES_INSERTED || story->accident == BYTES_DROPPED;
}

static size_t bytes_damaged(const struct story *story)
{
    size_t before = story->original.size;
    size_t now = story->damaged.size;

    if (shifts_bytes(story))
        return before > now ? before - now : now - before;
    return story->accident == TWO_BITS ? 2 : story->hit.end - story->hit.start;
}

/* Where bytes repeat, the same file comes of inserting or dropping them a little further along. */
static void widen_hit(struct story *story)
{
    struct bytes was = story->original;
    struct bytes now = story->damaged;
    size_t shared = (size_t)min_u64(was.size, now.size);
    size_t front = 0;
    size_t back = 0;

    while (front < shared && was.data[front] == now.data[front])
        front++;
    while (back < shared && was.data[was.size - 1 - back] == now.data[now.size - 1 - back])
        back++;
    story->hit = (struct hit){shared - back, front + was.size - shared};
}

/* Nothing repeats the type of a dr4 field, and several types have each size. */
static bool is_type_mark(const struct map *map, size_t at)
{
    const struct spot *mark = field_before(map, at, "mark");

    return mark && mark->at == at;
}

enum {
    TINY_SLOT = 4
};

/* Whether the bytes leave room for a result other than the original. */
static bool is_undecidable(const struct story *story, const struct mending *mending,
                           size_t header_size)
{
    bool has_guess = mending->least_confidence == DBMEND_GUESSED;

    /* Slots have no marks, so only their look tells where they start. */
    if (story->has_slots && has_guess && (shifts_bytes(story) || story->accident == CUT))
        return true;
    /* Bytes dropped just ahead of a last, tiny slot leave what a cut would. */
    if (story->has_slots && story->accident == BYTES_DROPPED && mending->outcome.ends_early
        && story->hit.end + TINY_SLOT >= story->original.size)
        return true;
    /* Some of a ring's header is said only twice. */
    if (story->has_slots && story->accident == TWO_BITS && story->hit.start < header_size)
        return true;
    /* A line feed behind a last byte of CR is also what a converted line feed looks like. */
    if (story->accident == JUNK_APPENDED && story->damaged.size == story->original.size + 1
        && memcmp(story->damaged.data + story->damaged.size - 2, "\r\n", 2) == 0)
        return true;
    /* The result is a valid file, and as near to the damaged one as the original is. */
    return has_result(mending) && mending->bytes_edited <= bytes_damaged(story)
           && (shifts_bytes(story) || (has_guess && story->accident <= HEADER_NUMBER));
}

/* Whether a spared record reads as the end of the damage in front of it. */
static bool blends_into_damage(const struct story *story, const struct listed *record)
{
    if (record->start < story->hit.end)
        return false;
    if (story->has_slots)
        return story->accident == HEADER_LOST
               && record->start < story->hit.end + record->bytes.size;
    /* What is left of the record before, or the first inserted byte, can be the length of a name
     * with one changed letter. */
    if (story->accident == BYTES_DROPPED)
        return record->start <= story->hit.end + 1 && record->start > bytes_damaged(story)
               && story->damaged.data[record->start - bytes_damaged(story) - 1]
                      == record->bytes.data[0] + 1;
    return story->accident == BYTES_INSERTED && record->start == story->hit.end
           && story->damaged.data[record->start] == record->bytes.data[0] + bytes_damaged(story);
}

static void require_spared_records(const struct story *story, const struct listing *before,
                                   const struct mending *mending)
{
    static struct listing after;
    bool hit_header = story->hit.start < before->header_size && story->hit.end > 0;
    enum likeness likeness = story->has_slots && hit_header ? SAME_BYTES : SAME_VALUES;
    bool has_guess = mending->least_confidence == DBMEND_GUESSED;
    size_t hit = 0;
    size_t missing = 0;

    after.count = 0;
    if (has_result(mending))
        list_records(mending->result, &after);
    for (size_t i = 0; i < before->count; i++) {
        const struct listed *record = &before->records[i];

        if (record->start + record->bytes.size <= story->hit.start
            || record->start >= story->hit.end)
            missing += !take(&after, record, likeness)
                       && !(has_guess && blends_into_damage(story, record));
        else
            hit++;
    }
    REQUIRE(missing == 0);
    if (story->spares_all)
        REQUIRE(after.count == hit);
    /* Damage can also turn an empty slot into a record. */
    if (story->has_slots && after.count)
        hit = (story->hit.end - story->hit.start) / after.records[0].bytes.size + 2;
    REQUIRE(after.count <= hit);
}

static void require_proof_holds(const struct story *story, const struct mending *mending)
{
    if (mending->outcome.verdict == DBMEND_REPAIRED && mending->least_confidence == DBMEND_PROVEN)
        REQUIRE(starts_with(mending->result, story->original));

    bool may_have_twin = story->accident == TWO_BITS && story->original.size > TWO_BIT_REACH
                         && mending->least_confidence == DBMEND_GUESSED;

    /* A checksum locates any one byte and any two bits. */
    if (story->has_checksum && story->accident <= TWO_BITS && !may_have_twin)
        REQUIRE(has_result(mending) && same_bytes(mending->result, story->original));
}

/* The files are not the input, so whoever looks into a failure needs them written out. */
static void save(const char *variable, struct bytes file)
{
    const char *path = getenv(variable);
    FILE *out = path ? fopen(path, "wb") : NULL;

    if (out)
        REQUIRE(fwrite(file.data, 1, file.size, out) == file.size && fclose(out) == 0);
}

static void judge(const struct story *story, const struct listing *before, struct dice *dice)
{
    dbmend_source sibling = source_of_bytes(story->original);
    dbmend_options options = options_or_defaults(NULL);

    dbmend_options_set_file_name(&options, format_named(FUZZ_FORMAT)->extension);
    options.max_growth = ROOM;
    if (story->has_slots && (story->accident == HEADER_LOST || one_in(dice, 8)))
        dbmend_options_set_reference(&options, &sibling);

    struct mending mending = mend_bytes(story->damaged, &options);

    /* Damage that leaves a valid file cannot be seen. */
    if (mending.outcome.verdict != DBMEND_UNCHANGED || mending.status != DBMEND_OK) {
        if (!is_undecidable(story, &mending, before->header_size))
            require_spared_records(story, before, &mending);
        require_proof_holds(story, &mending);
    }
    mending_free(&mending);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint8_t original_room[ROOM];
    static uint8_t damaged_room[ROOM];
    static struct listing before;
    static struct map map;
    struct bytes input = trial_of(data, size, NULL).input;
    const dbmend_format *format = format_named(FUZZ_FORMAT);
    struct dice dice = {.state = mix_bytes(0, slice(input, 0, FILE_SEED))};
    struct draft original = DRAFT_IN(original_room);
    size_t records = between(&dice, LEAST_RECORDS, MOST_RECORDS);
    struct mutation mutation = {.map = &map,
                                .shaper = shaper_of(format),
                                .draft = DRAFT_IN(damaged_room),
                                .dice = {.state = mix_bytes(0, input)}};

    mutation.shaper->invent_file(&original, &dice, records);
    save("FUZZ_ORIGINAL", drafted(&original));

    dbmend_report report = list_records(drafted(&original), &before);
    struct story story = {.original = drafted(&original),
                          .accident =
                              (enum accident)(load_uint(slice(input, FILE_SEED, 1)) % ACCIDENTS),
                          .has_slots = mutation.shaper->has_slots,
                          .has_checksum = mutation.shaper->seal != NULL};

    REQUIRE(report.format == format && report.records == records);
    REQUIRE(report.errors == 0 && report.warnings == 0);
    REQUIRE(map_read(&map, story.original, format) == DBMEND_OK);
    draft_append(&mutation.draft, story.original);
    if (!befall(&mutation, story.accident, &story.hit))
        return 0;
    story.damaged = drafted(&mutation.draft);
    story.spares_all = story.accident == STRUCTURE_BYTE && !is_type_mark(&map, story.hit.start);
    if (shifts_bytes(&story))
        widen_hit(&story);
    save("FUZZ_DAMAGED", story.damaged);
    set_failure_note(mutation.change);
    judge(&story, &before, &mutation.dice);
    set_failure_note(NULL);
    return 0;
}
