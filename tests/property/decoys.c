/* A value may hold a whole database, or some of its records. They are never records of the file. */
#include "tests/property/trials.h"

/* The specimen with one more record, which holds `value`, in front of its record `at`. */
static struct bytes with_holder(const struct specimen *host, size_t at, struct bytes value)
{
    size_t start = host->records[at].start;

    if (host->family == DR4)
        return spliced(host->file, start, 0,
                       DR4_ROW(4, JOIN(BYTES("\17"), little(value.size, 4), value)));

    struct bytes file = spliced(host->file, start, 0, ndb_entry(NDB_MULTIBYTE, "Copy", value));

    return ndb_file(after(cut_by(file, 9), 16));
}

static void assert_no_decoy(const struct trial *trial, const struct checked *host)
{
    struct checked result = CHECK(run_repair(trial->job).result, .wants_records = true);
    const char *records = records_text(&result);

    assert_in_trial(trial, result.record_count > host->record_count + 1 ? "a decoy came out" : "");
    for (size_t i = 0; i < host->record_count; i++)
        assert_in_trial(trial, strstr(records, host->records[i].text) ? "" : "a record is missing");
}

static void hit_each_byte_of_the_holder(enum family family, size_t variant, uint64_t seed)
{
    struct dice dice = {.state = seed};
    struct specimen host = make_specimen(family, variant, 5, &dice);
    struct specimen guest = make_specimen(family, variant, 3, &dice);
    struct checked spared = CHECK(host.file, .wants_records = true);
    struct bytes value =
        seed % 2 ? guest.file : after(cut_by(guest.file, guest.ending_size), guest.header_size);
    struct bytes file = with_holder(&host, 2, value);
    size_t start = host.records[2].start;

    for (size_t at = start; at < start + file.size - host.file.size; at++) {
        struct trial trial = {
            .name = formatted("%s, seed %u, byte %zu", family_name(family), (unsigned)seed, at),
            .job.input = flipped(file, at, (unsigned)between(&dice, 1, 255))};

        assert_no_decoy(&trial, &spared);
    }
}

TEST(no_damaged_byte_of_a_holder_lets_its_records_out)
{
    enum {
        NEWEST_DR4_IN_32_BITS = 2
    };

    for (uint64_t seed = 0; seed < 8; seed++) {
        hit_each_byte_of_the_holder(NABLADB, 0, seed);
        hit_each_byte_of_the_holder(DR4, NEWEST_DR4_IN_32_BITS, seed);
        scrap_release(0);
    }
}
