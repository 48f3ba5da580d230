/* Every path, thread count and kind of source gives what the plain decoder gives. */
#include "core/crc.h"
#include "core/fast/digest.h"
#include "tests/fast/samples.h"

enum {
    FILES = 30
};

static const char *require_agreement(struct bytes content, dbmend_options options)
{
    static const unsigned thread_counts[] = {1, 2, 5};
    struct job buffer = {.input = content};
    struct job pipe = {.input = content, .delivery = FROM_PIPE};
    struct shared_file file = {.content = content};

    options.path = PATH_PLAIN;

    const char *plain = transcript(source_for(&buffer), options);
    const char *piped = transcript(source_for(&pipe), options);

    for (options.path = PATH_PORTABLE; options.path <= PATH_BEST; options.path++) {
        for (size_t i = 0; i < COUNT_OF(thread_counts); i++) {
            options.threads = thread_counts[i];
            assert_string_equal(transcript(source_of_shared(&file), options), plain);
        }
        assert_string_equal(transcript(source_for(&buffer), options), plain);
        assert_string_equal(transcript(source_for(&pipe), options), piped);
    }
    return plain;
}

static struct bytes damaged(struct maker *maker, struct bytes file)
{
    size_t at = roll(maker, roll(maker, 8) ? file.size : 80);
    size_t size = roll_count(maker, 40, 2000);

    switch (roll(maker, 5)) {
    case 0:
        return spliced(file, at, size, zeros(size));
    case 1:
        return spliced(file, at, size, NOTHING);
    case 2:
        return spliced(file, at, 0, slice(file, roll(maker, file.size), size));
    default:
        return flipped(file, at, 1 + roll(maker, 255));
    }
}

static void try_samples(sample_fn *sample)
{
    for (uint64_t seed = 0; seed < FILES; seed++) {
        struct maker maker = {.seed = seed, .is_varied = seed % 2};
        dbmend_options options = small_options(PATH_PLAIN, 1);
        struct bytes file = sample(&maker, seed % 10 == 1 ? PAST_DETECTION : 12000);

        options.window_size = 200 + roll(&maker, 3000);
        /* Some files have more spans than a batch. */
        options.span_size = seed % 4 ? 500 + roll(&maker, 5000) : 150;
        assert_contains(require_agreement(file, options), " 0 errors, 0 warnings");
        for (size_t places = roll_count(&maker, 3, 30); places > 0 && file.size > 4000; places--)
            file = damaged(&maker, file);
        options.strict = seed % 5 == 0;
        require_agreement(file, options);
        scrap_release(0);
    }
}

TEST(cdb)
{
    try_samples(cdb_sample);
}

/* The order is dropped in the middle of a scan, behind which threads have read ahead. */
TEST(an_unsorted_file_gets_its_one_warning_on_every_path)
{
    struct bytes half = repeated(cdb_entry("make", "make\n"), 400);
    struct bytes file = JOIN(with_u32(CDB_CURRENT, 8, 0), half, cdb_entry("ls", "x\n"), half,
                             cdb_entry("ls", "x\n"), half);
    dbmend_options options = small_options(PATH_PLAIN, 1);

    options.span_size = 1000;
    assert_contains(require_agreement(file, options),
                    "1202 records in 18032 bytes, 0 errors, 1 warnings");
}

TEST(nabladb)
{
    try_samples(nabladb_sample);
}

TEST(cydb)
{
    try_samples(cydb_sample);
}

TEST(dr4)
{
    try_samples(dr4_sample);
}

static bool note_record(void *context, const dbmend_record *record)
{
    pile_add(context, (uint64_t[]){record->offset, record->length}, 2 * sizeof(uint64_t));
    return true;
}

static bool note_field(void *context, const dbmend_field *field)
{
    return note_record(context, &(dbmend_record){false, field->offset, field->length});
}

static struct bytes places(struct bytes content, dbmend_options options, bool of_fields)
{
    struct pile pile = {0};

    if (of_fields)
        dbmend_options_on_field(&options, note_field, &pile);
    else
        dbmend_options_on_record(&options, note_record, &pile);
    transcript(source_for(&(struct job){.input = content, .delivery = FROM_READER}), options);
    assert_true(pile.size > 1000);
    return pile_bytes(&pile);
}

TEST(no_path_skips_a_record_or_a_field_that_is_wanted)
{
    static sample_fn *const samples[] = {cdb_sample, nabladb_sample, cydb_sample, dr4_sample};

    for (size_t i = 0; i < 2 * COUNT_OF(samples); i++) {
        struct maker maker = {.seed = 3};
        struct bytes file = damaged(&maker, samples[i / 2](&maker, 12000));

        assert_true(same_bytes(places(file, small_options(PATH_BEST, 2), i % 2),
                               places(file, small_options(PATH_PLAIN, 1), i % 2)));
    }
}

TEST(a_folded_crc_is_that_of_its_single_bytes)
{
    struct maker maker = {.seed = 1};
    struct bytes file = nabladb_sample(&maker, 2000);
    uint32_t expected = 7;

    for (size_t size = 1; size < file.size; size++) {
        expected = crc_update(expected, slice(file, size, 1));
        assert_int_equal(crc_update(7, slice(file, 1, size)), expected);
    }
}

static struct bytes nabladb_blob(struct bytes value)
{
    return JOIN(BYTES("\14\2\0\0\0"), little(value.size, 4), BYTES("a\0"), value);
}

TEST(threads_that_start_inside_a_value_are_not_believed)
{
    struct bytes entry = nabladb_blob(BYTES("small"));
    struct bytes outer = JOIN(nabladb_blob(repeated(entry, 50)), repeated(entry, 3));
    dbmend_options options = small_options(PATH_PLAIN, 1);

    options.span_size = 700;
    assert_contains(require_agreement(nabladb_around(repeated(outer, 30)), options),
                    "120 records in 25795 bytes, 0 errors");
}

TEST(a_record_past_the_limit_is_refused_on_every_path)
{
    struct bytes entries = repeated(nabladb_blob(NOTHING), 1000);
    dbmend_options options = small_options(PATH_PLAIN, 1);

    options.max_record = 1024;
    options.window_size = 4096;
    assert_string_equal(
        require_agreement(nabladb_around(JOIN(entries, nabladb_blob(zeros(1100)), entries)),
                          options),
        dbmend_status_text(DBMEND_RECORD_LIMIT));
}

TEST(entries_past_the_declared_end_are_leftovers_on_every_path)
{
    struct bytes entries = repeated(nabladb_blob(BYTES("small")), 1000);
    dbmend_options options = small_options(PATH_PLAIN, 1);

    assert_contains(require_agreement(JOIN(nabladb_around(entries), entries), options),
                    " 1000 records");
    assert_contains(
        require_agreement(with_u32(nabladb_around(entries), 8, entries.size / 2 + 9), options),
        " 1000 records");
}

TEST(a_search_that_uses_up_the_allowance_lowers_it_on_every_path)
{
    struct bytes entries = repeated(nabladb_blob(zeros(2000)), 20);
    /* Each element holds the head of an array, of which all that follow seem to be elements. */
    struct bytes bait = repeated(BYTES("\314\13\0\0\0\200\2\0\0\0\377\377\0\0a\0"), 1000);
    dbmend_options options = small_options(PATH_PLAIN, 1);

    options.max_record = 1 << 16;
    options.window_size = 8192;
    options.span_size = 30000;
    assert_contains(
        require_agreement(nabladb_around(JOIN(entries, bait, entries, entries)), options),
        " 60 records");
}

static bool stop(void *context, const dbmend_finding *finding)
{
    *(uint64_t *)context = finding->offset;
    return false;
}

TEST(a_check_that_is_stopped_skims_no_further)
{
    struct bytes entries = repeated(nabladb_blob(NOTHING), PAST_DETECTION / 10);
    struct bytes odd_bool = BYTES("\6\2\0\0\0\1\0\0\0a\0\2");
    struct shared_file file = {.content = nabladb_around(JOIN(odd_bool, entries))};
    dbmend_source *source = source_of_shared(&file);
    dbmend_options options = small_options(PATH_BEST, 2);
    dbmend_report *report;
    uint64_t offset = 0;

    dbmend_options_on_finding(&options, stop, &offset);
    assert_int_equal(dbmend_check(source, &options, &report), DBMEND_STOPPED);
    assert_int_equal(offset, 27);
    assert_in_range(file.bytes_read, 1, PAST_DETECTION);
    dbmend_source_free(source);
}

TEST(what_threads_have_read_is_not_read_again)
{
    static sample_fn *const samples[] = {cdb_sample, nabladb_sample};

    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        struct shared_file file = {.content = samples[i](&(struct maker){0}, 1 << 20)};
        dbmend_options options = small_options(PATH_BEST, 2);

        options.window_size = 4096;
        options.span_size = 128 << 10;
        assert_contains(transcript(source_of_shared(&file), options), " 0 errors");
        assert_in_range(file.bytes_read, file.content.size + 1, file.content.size * 5 / 4);
    }
}

TEST(threads_digest_whole_spans_up_to_the_first_that_they_cannot_read)
{
    static const struct {
        unsigned threads;
        uint64_t unreadable;
        uint64_t reached;
    } cases[] = {{1, 0, 16}, {3, 0, 9916}, {3, 7000, 6916}};
    struct shared_file file = {.content = cdb_sample(&(struct maker){0}, 10000)};
    dbmend_source *source = source_of_shared(&file);

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        dbmend_options options = small_options(PATH_BEST, cases[i].threads);
        uint32_t crc = crc_update(0, slice(file.content, 0, 16));

        options.span_size = 100;
        options.window_size = 64;
        file.unreadable = cases[i].unreadable;
        assert_int_equal(digest_in_parallel(source, &options, 16, 10000, &crc), cases[i].reached);
        assert_int_equal(crc, crc_update(0, slice(file.content, 0, cases[i].reached)));
    }
    dbmend_source_free(source);
}
