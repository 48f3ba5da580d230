/* Spools: what goes in comes out, and memory stays within the budget. */
#include "repair/plan/spool.h"
#include "tests/support/random.h"
#include "tests/support/test.h"

enum {
    BUDGET = 1024
};

struct scratch {
    struct pile bytes;
    size_t reads;
    bool fails;
};

static bool read_scratch(void *context, uint64_t offset, void *buffer, size_t size)
{
    struct scratch *scratch = context;

    assert_true(offset + size <= scratch->bytes.size);
    memcpy(buffer, (const uint8_t *)scratch->bytes.data + offset, size);
    scratch->reads++;
    return !scratch->fails;
}

static bool write_scratch(void *context, uint64_t offset, const void *data, size_t size)
{
    struct scratch *scratch = context;

    assert_int_equal(offset, scratch->bytes.size);
    pile_add(&scratch->bytes, data, size);
    return !scratch->fails;
}

static struct store *store_with(struct scratch *scratch)
{
    dbmend_options *options = scrap(sizeof *options);
    struct store *store = scrap(sizeof *store);

    *options = options_or_defaults(NULL);
    options->plan_memory = BUDGET;
    if (scratch)
        dbmend_options_set_scratch(options, read_scratch, write_scratch, scratch);
    store->options = options;
    return store;
}

static struct bytes noise_of(size_t size)
{
    return roll_bytes(&(struct dice){.state = size}, size);
}

TEST(any_range_comes_back_from_memory_and_from_scratch_space)
{
    struct scratch scratch = {0};
    struct spool spool = {.store = store_with(&scratch)};
    struct bytes content = noise_of(3 * BUDGET + 7);
    uint8_t part[130];

    for (size_t at = 0, size = 0; at < content.size; at += size++)
        spool_append(&spool, content.data + at, slice(content, at, size).size);
    assert_int_equal(spool.size, content.size);
    for (size_t at = 0; at < content.size; at++) {
        struct bytes expected = slice(content, at, at % sizeof part + 1);

        assert_int_equal(spool_read(&spool, at, part, expected.size), DBMEND_OK);
        assert_memory_equal(part, expected.data, expected.size);
    }
    spool_free(&spool);
}

TEST(only_what_is_past_the_budget_goes_to_scratch_space)
{
    struct scratch scratch = {0};
    struct store *host = store_with(&scratch);
    struct store guest = {.options = host->options, .host = host};
    struct spool first = {.store = host};
    struct spool second = {.store = &guest};
    struct bytes content = noise_of(BUDGET);

    spool_append(&first, content.data, content.size);
    assert_int_equal(scratch.bytes.size, 0);
    spool_append(&second, content.data, content.size);
    assert_bytes_equal(pile_bytes(&scratch.bytes), content);
    assert_int_equal(host->in_memory, BUDGET);
    spool_free(&first);
    assert_int_equal(host->in_memory, 0);
    spool_append(&second, content.data, content.size);
    assert_int_equal(scratch.bytes.size, BUDGET);
    spool_free(&second);
    assert_int_equal(host->in_memory, 0);
}

TEST(a_number_takes_a_byte_for_each_7_bits)
{
    for (unsigned bits = 1; bits <= 64; bits++) {
        struct spool spool = {.store = store_with(NULL)};
        uint64_t numbers[8];
        struct spool_reader reader;

        for (size_t i = 0; i < COUNT_OF(numbers); i++)
            numbers[i] = i % 2 ? UINT64_C(1) << (bits - 1) : UINT64_MAX >> (64 - bits);
        spool_append_numbers(&spool, numbers, COUNT_OF(numbers));
        assert_int_equal(spool.size, COUNT_OF(numbers) * ((bits + 6) / 7));
        spool_reader_open(&reader, &spool, 0);
        for (size_t i = 0; i < COUNT_OF(numbers); i++)
            assert_int_equal(spool_reader_number(&reader), numbers[i]);
        assert_false(spool_reader_has_more(&reader));
        assert_int_equal(spool_reader_number(&reader), 0);
        spool_free(&spool);
    }
}

TEST(a_reader_gives_zeros_once_scratch_space_has_failed)
{
    struct scratch scratch = {0};
    struct spool spool = {.store = store_with(&scratch)};
    struct bytes content = repeated(BYTES("a"), (size_t)2 * BUDGET);
    struct spool_reader reader;
    uint8_t part[4];

    spool_append(&spool, content.data, content.size);
    scratch.fails = true;
    spool_reader_open(&reader, &spool, BUDGET);
    spool_reader_take(&reader, part, sizeof part);
    assert_memory_equal(part, "\0\0\0\0", sizeof part);
    assert_int_equal(reader.status, DBMEND_SCRATCH_FAILED);
    assert_int_equal(scratch.reads, 1);
    spool_append(&spool, content.data, content.size);
    assert_int_equal(spool.store->status, DBMEND_SCRATCH_FAILED);
    spool_free(&spool);
}
