/* Writes a database for the benchmark. The same arguments always give the same bytes. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/crc.h"
#include "core/dr4/layout.h"
#include "core/nabladb/layout.h"
#include "tests/bench/records.h"

static const char usage[] =
    "usage: generate KIND BYTES [CHANGE...] >FILE\n"
    "KIND is cdb, nabladb, cydb or dr4; or floats, narrow, wide (CYDB tables), tiny (8-bit dr4),\n"
    "mixed (dr4 1.0.0), or unsorted (CDB). Each CHANGE is one of:\n"
    "  repeat=HEX  these bytes, again and again, in place of the records\n"
    "  fill=N      adds N copies of the last of those bytes; another repeat= may follow\n"
    "  flip=N      one random byte changed in every N\n"
    "  drop=N      one random byte left out in every N\n"
    "  noise=N     64 bytes changed at a random place in every N\n"
    "  seed=N      other places for that damage\n"
    "  crlf        each LF turned into CRLF\n"
    "  varied      some long names, long values and wide rows among the small records\n"
    "  foreign     text that is mostly beyond ASCII\n"
    "  distinct    no block of records is used twice, so that long names are unique\n";

enum {
    /* More records than a branch predictor can learn. */
    BLOCK = 1 << 20,
    COMMAND_SIZES = 16,
    DISTINCT_NAME = 12,
    NOISE_BYTES = 64,
    LONGEST_FILL = 1 << 28
};

struct job {
    const struct kind *kind;
    uint64_t size;
    struct maker pattern;
    uint64_t period; /* of the damage, or 0 */
    uint64_t width;  /* of each damaged place */
    bool drops;
    bool converts;
    bool is_distinct;

    struct schema schema;
    struct maker block;
    struct maker dice;
    uint64_t offset;
    uint64_t next_damage;
};

/* The records of a file, apart from its frame. */
struct body {
    uint64_t size;
    uint32_t crc;
};

struct kind {
    const char *name;
    void (*add_header)(struct job *job, struct maker *maker, struct body body);
    /* `part` counts up through the file, and is below COMMAND_SIZES. */
    void (*add_record)(struct job *job, size_t part);
    size_t ending; /* zeros */
    struct dialect dialect;
    const char *types; /* a byte for each field of a table */
    size_t field_count;
};

static void cdb_header(struct job *job, struct maker *maker, struct body body)
{
    (void)job;
    (void)body;
    add_cdb_header(maker, true);
}

static void cdb_record(struct job *job, size_t part)
{
    add_cdb_entry(&job->block, job->is_distinct ? DISTINCT_NAME : 4 + part);
}

static void unsorted_record(struct job *job, size_t part)
{
    (void)part;
    cdb_record(job, roll(&job->block, COMMAND_SIZES));
}

static void nabladb_header(struct job *job, struct maker *maker, struct body body)
{
    (void)job;
    add_nabladb_header(maker, (uint32_t)body.size, body.crc);
}

static void nabladb_record(struct job *job, size_t part)
{
    (void)part;
    add_nabladb_entry(&job->block, job->is_distinct ? DISTINCT_NAME : 4 + roll(&job->block, 16));
}

static void cydb_header(struct job *job, struct maker *maker, struct body body)
{
    uint32_t capacity = (uint32_t)max_u64(body.size / job->schema.slot_size, 1);

    add_cydb_header(maker, &job->schema, capacity, capacity / 3, capacity);
}

static void cydb_record(struct job *job, size_t part)
{
    (void)part;
    add_cydb_slot(&job->block, &job->schema);
}

static void dr4_header(struct job *job, struct maker *maker, struct body body)
{
    (void)body;
    add_dr4_header(maker, job->kind->dialect);
}

static void dr4_record(struct job *job, size_t part)
{
    (void)part;
    add_dr4_row(&job->block, job->kind->dialect);
}

static const struct kind kinds[] = {
    {"cdb", cdb_header, cdb_record, .ending = 0},
    {"unsorted", cdb_header, unsorted_record, .ending = 0},
    {"nabladb", nabladb_header, nabladb_record, .ending = NABLADB_END_TAG},
    {"dr4", dr4_header, dr4_record, .ending = DR4_TERMINATOR, .dialect = {DR4_0_0_0, 4, 0, false}},
    {"mixed", dr4_header, dr4_record, .ending = DR4_TERMINATOR,
     .dialect = {DR4_1_0_0, 2, 0, false}},
    {"tiny", dr4_header, dr4_record, .ending = DR4_TERMINATOR, .dialect = {DR4_0_0_1, 1, 1, false}},
    {"cydb", cydb_header, cydb_record, .types = "\6\3\7\1", .field_count = 4},
    {"floats", cydb_header, cydb_record, .types = "\12\13", .field_count = 4},
    {"narrow", cydb_header, cydb_record, .types = "\1", .field_count = 1},
    {"wide", cydb_header, cydb_record, .types = "\1\3\6\11", .field_count = MOST_FIELDS},
};

static void plan_damage(struct job *job, uint64_t period_start)
{
    job->next_damage = job->period ? period_start + roll(&job->dice, job->period) : UINT64_MAX;
}

static void write_byte(struct job *job, uint8_t byte)
{
    bool is_hit = job->offset++ >= job->next_damage;

    if (is_hit)
        byte ^= (uint8_t)(1 + roll(&job->dice, 255));
    if (is_hit && job->offset >= job->next_damage + job->width)
        plan_damage(job, (job->next_damage / job->period + 1) * job->period);
    if (job->converts && byte == '\n')
        putchar_unlocked('\r');
    if (!is_hit || !job->drops)
        putchar_unlocked(byte);
}

static void write_run(struct job *job, struct bytes run)
{
    while (run.size) {
        if (job->converts || job->offset >= job->next_damage) {
            write_byte(job, pop_bytes(&run, 1).data[0]);
            continue;
        }

        struct bytes spared = pop_bytes(&run, job->next_damage - job->offset);

        job->offset += spared.size;
        fwrite(spared.data, 1, spared.size, stdout);
    }
}

static void fill_block(struct job *job, size_t part, uint64_t size)
{
    job->block.size = 0;
    while (job->block.size < size) {
        if (job->pattern.size)
            add_bytes(&job->block, made(&job->pattern));
        else
            job->kind->add_record(job, part);
    }
}

static void add_block(struct job *job, struct body *body, bool is_writing)
{
    body->size += job->block.size;
    if (is_writing)
        write_run(job, made(&job->block));
    else
        body->crc = crc_update(body->crc, made(&job->block));
}

/* A header depends on all that follows it, so this runs twice. */
static struct body make_body(struct job *job, bool is_writing)
{
    struct body body = {0};

    job->block.seed = 1;
    for (size_t part = 0; part < COMMAND_SIZES; part++) {
        uint64_t end = job->size * (part + 1) / COMMAND_SIZES;

        for (bool is_first = true; body.size < end; is_first = false) {
            if (is_first || job->is_distinct || end - body.size < BLOCK)
                fill_block(job, part, min_u64(BLOCK, end - body.size));
            add_block(job, &body, is_writing);
        }
    }
    job->block.size = 0;
    add_zeros(&job->block, job->kind->ending);
    add_block(job, &body, is_writing);
    return body;
}

static bool read_count(const char *text, uint64_t *count)
{
    char *end;

    errno = 0;
    *count = strtoull(text, &end, 10);
    return *text >= '1' && *text <= '9' && !*end && !errno;
}

static bool read_hex(const char *text, struct maker *bytes)
{
    for (; strspn(text, "0123456789abcdef") >= 2; text += 2)
        add_number(bytes, 1, strtoul((char[]){text[0], text[1], 0}, NULL, 16));
    return bytes->size && !*text;
}

static bool read_fill(const char *text, struct maker *bytes)
{
    uint64_t count;

    if (!bytes->size || !read_count(text, &count) || count > LONGEST_FILL)
        return false;

    size_t at = add_zeros(bytes, (size_t)count);

    memset(bytes->data + at, bytes->data[at - 1], (size_t)count);
    return true;
}

static bool read_change(struct job *job, const char *change)
{
    if (strcmp(change, "crlf") == 0)
        return job->converts = true;
    if (strcmp(change, "varied") == 0)
        return job->block.is_varied = true;
    if (strcmp(change, "foreign") == 0)
        return job->block.is_foreign = true;
    if (strcmp(change, "distinct") == 0)
        return job->is_distinct = true;
    if (strncmp(change, "repeat=", 7) == 0)
        return read_hex(change + 7, &job->pattern);
    if (strncmp(change, "fill=", 5) == 0)
        return read_fill(change + 5, &job->pattern);
    if (strncmp(change, "seed=", 5) == 0)
        return read_count(change + 5, &job->dice.seed);

    bool is_noise = strncmp(change, "noise=", 6) == 0;

    job->width = is_noise ? NOISE_BYTES : 1;
    job->drops = strncmp(change, "drop=", 5) == 0;
    return (is_noise || job->drops || strncmp(change, "flip=", 5) == 0)
           && read_count(strchr(change, '=') + 1, &job->period);
}

static bool read_arguments(struct job *job, int argc, char **argv)
{
    for (size_t i = 0; argc > 2 && i < COUNT_OF(kinds); i++)
        if (strcmp(argv[1], kinds[i].name) == 0)
            job->kind = &kinds[i];
    for (int i = 3; i < argc; i++)
        if (!read_change(job, argv[i]))
            return false;
    return job->kind && read_count(argv[2], &job->size);
}

int main(int argc, char **argv)
{
    static struct job job;
    static struct maker header;

    if (!read_arguments(&job, argc, argv)) {
        fputs(usage, stderr);
        return 2;
    }
    job.schema.field_count = job.kind->field_count;
    for (size_t i = 0; i < job.schema.field_count; i++)
        job.schema.types[i] = (uint8_t)job.kind->types[i % strlen(job.kind->types)];
    lay_out_schema(&header, &job.schema, true, false);
    job.kind->add_header(&job, &header, make_body(&job, false));
    /* With the header spared, all sizes of a file are damaged in the same way. */
    plan_damage(&job, header.size);
    write_run(&job, made(&header));
    make_body(&job, true);
    if (fflush(stdout) == 0 && !ferror(stdout))
        return 0;
    perror("generate");
    return 1;
}
