/* What repair has only for speed gives the same answers as the plain way. */
#include "repair/duplicates/needle.h"
#include "repair/plan/cache.h"
#include "tests/unit/samples.h"

enum {
    HAYSTACK = 1200,
    LONGEST = 64,
    SOURCE = (CACHE_BLOCKS + 2) * CACHE_BLOCK + 5
};

TEST(a_needle_is_found_at_any_place)
{
    static uint8_t haystack[HAYSTACK];
    uint8_t letters[LONGEST];

    for (size_t i = 0; i < LONGEST; i++)
        letters[i] = (uint8_t)(1 + i % 7);
    for (size_t size = 1; size <= LONGEST; size *= 4)
        for (size_t at = 0; at + size <= HAYSTACK; at++) {
            struct bytes view = {haystack, HAYSTACK};
            struct bytes needle = {letters, size};

            memset(haystack, 0, HAYSTACK);
            memcpy(haystack + at, letters, size);
            assert_ptr_equal(find_needle(view, needle, PATH_BEST), haystack + at);
            assert_ptr_equal(find_needle(view, needle, PATH_PLAIN), haystack + at);
            assert_null(find_needle(slice(view, 0, at + size - 1), needle, PATH_BEST));
        }
}

static uint8_t byte_at(uint64_t offset)
{
    return (uint8_t)(offset % 251);
}

static bool read_pattern(void *context, uint64_t offset, void *buffer, size_t size)
{
    for (size_t i = 0; i < size; i++)
        ((uint8_t *)buffer)[i] = *(bool *)context ? 0 : byte_at(offset + i);
    return !*(bool *)context;
}

TEST(a_cache_gives_the_bytes_below_it_and_keeps_none_of_a_failed_read)
{
    static struct cache cache;
    bool fails = true;
    dbmend_source *below = dbmend_source_from_reader(read_pattern, &fails, SOURCE);
    const dbmend_source *cached = cache_open(&cache, below);
    uint8_t piece[CACHE_BLOCK + 100];

    assert_int_equal(dbmend_source_read(cached, 0, piece, 1), DBMEND_READ_FAILED);
    fails = false;
    for (size_t turn = 0; turn < 300; turn++) {
        size_t at = turn * 7919 % SOURCE;
        size_t size = (size_t)min_u64(2 + turn * 389 % (sizeof piece - 1), SOURCE - at);

        assert_int_equal(dbmend_source_read(cached, at, piece, size), DBMEND_OK);
        for (size_t i = 0; i < size; i++)
            assert_int_equal(piece[i], byte_at(at + i));
    }
    dbmend_source_free(below);
}
