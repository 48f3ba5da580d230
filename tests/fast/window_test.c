/* The window, and the CRC that it takes on its way. */
#include "core/crc.h"
#include "core/window.h"
#include "tests/support/test.h"

#define FAR (UINT64_C(5) << 30)

static uint8_t byte_at(uint64_t offset)
{
    return (uint8_t)(offset % 251 + 1);
}

static bool read_pattern(void *context, uint64_t offset, void *buffer, size_t size)
{
    *(uint64_t *)context += size;
    for (size_t i = 0; i < size; i++)
        ((uint8_t *)buffer)[i] = byte_at(offset + i);
    return true;
}

static struct bytes pattern(uint64_t offset, size_t size)
{
    uint8_t *data = scrap(size);

    read_pattern(&(uint64_t){0}, offset, data, size);
    return (struct bytes){data, size};
}

TEST(a_window_goes_past_4_gib_and_back_without_reading_between)
{
    uint64_t bytes_read = 0;
    dbmend_source *source = dbmend_source_from_reader(read_pattern, &bytes_read, FAR + 10);
    struct window window;

    window_open(&window, source, 100);
    assert_bytes_equal(window_peek(&window, 0, 4), pattern(0, 4));
    window_release(&window, FAR);
    assert_bytes_equal(window_peek(&window, FAR, 50), pattern(FAR, 10));
    window_seek(&window, 7);
    assert_bytes_equal(window_peek(&window, 7, 4), pattern(7, 4));
    window_release(&window, 2 * FAR);
    assert_int_equal(window_peek(&window, 2 * FAR, 4).size, 0);
    assert_int_equal(bytes_read, 210);
    window_close(&window);
    dbmend_source_free(source);
}

TEST(the_digest_takes_in_bytes_that_are_dropped_or_read_elsewhere)
{
    uint64_t bytes_read = 0;
    dbmend_source *source = dbmend_source_from_reader(read_pattern, &bytes_read, 10000);
    struct window window;

    window_open(&window, source, 100);
    window_digest_from(&window, 16);
    window_skip_read(&window, 20, 30, crc_update(0, pattern(20, 10)));
    window_skip_read(&window, 50, 5000, crc_update(0, pattern(50, 4950)));
    window_release(&window, 9000);
    assert_int_equal(window_digest(&window, 9500), crc_update(0, pattern(16, 9484)));
    assert_int_equal(bytes_read, 4600);
    assert_in_range(window.capacity, 500, 700);
    window_close(&window);
    dbmend_source_free(source);
}

TEST(a_run_of_zeros_is_passed_in_little_memory)
{
    for (size_t tail = 0; tail < 2; tail++) {
        struct job job = {.input = JOIN(zeros(10000), repeated(BYTES("a"), tail)),
                          .delivery = FROM_PIPE};
        dbmend_source *source = source_for(&job);
        struct window window;

        window_open(&window, source, 100);
        assert_int_equal(window_skip_zeros(&window, 0, 150), 10000);
        assert_int_equal(window.released, 9850);
        assert_in_range(window.capacity, 150, 400);
        assert_int_equal(window_drain(&window), 10000 + tail);
        window_close(&window);
        dbmend_source_free(source);
    }
}

TEST(crcs_of_parts_join_to_that_of_the_whole)
{
    uint32_t front = crc_update(0, BYTES("1234"));

    assert_int_equal(crc_update(front, (struct bytes){NULL, 0}), front);
    assert_int_equal(crc_join(front, crc_update(0, BYTES("56789")), 5), 0xCBF43926);
    assert_int_equal(crc_rewind(crc_advance(front, FAR), FAR), front);
    assert_int_equal(crc_advance(front, UINT32_MAX), front);
}
