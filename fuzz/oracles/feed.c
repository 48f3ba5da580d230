#include "fuzz/oracles/feed.h"

#include "fuzz/oracles/fuse.h"

static bool read_at(void *context, uint64_t offset, void *buffer, size_t size)
{
    const struct feed *feed = context;
    struct bytes run = slice(feed->rest, offset, size);

    REQUIRE(run.size == size);
    if (fuse_blows(DBMEND_READ_FAILED))
        return false;
    memcpy(buffer, run.data, size);
    return true;
}

static bool read_on(void *context, void *buffer, size_t size, size_t *got)
{
    struct feed *feed = context;

    REQUIRE(size > 0);

    struct bytes run =
        slice(feed->rest, 0, between(&feed->dice, 1, (size_t)min_u64(size, feed->largest_piece)));

    if (fuse_blows(DBMEND_READ_FAILED))
        return false;
    memcpy(buffer, run.data, run.size);
    feed->rest = after(feed->rest, run.size);
    *got = run.size;
    return true;
}

void feed_open(struct feed *feed, enum feed_kind kind, struct bytes file, uint64_t seed)
{
    *feed = (struct feed){.rest = file, .dice = {.state = seed}, .largest_piece = SIZE_MAX};
    if (kind == FEED_BUFFER)
        feed->source = dbmend_source_from_buffer(file.data, file.size);
    else if (kind == FEED_READER)
        feed->source = dbmend_source_from_reader(read_at, feed, file.size);
    else
        feed->source = dbmend_source_from_stream(read_on, feed);
    REQUIRE(feed->source);
    REQUIRE(dbmend_source_size(feed->source) == (kind == FEED_STREAM ? UINT64_MAX : file.size));
}

void feed_close(struct feed *feed)
{
    dbmend_source_free(feed->source);
}

size_t small_window(struct dice *dice)
{
    return between(dice, 1, (size_t)2 << below(dice, 9));
}

size_t window_for(struct dice *dice, size_t size)
{
    size_t window = small_window(dice);

    return one_in(dice, 1 + size / 16) ? window : window + size / 16;
}
