#include "repair/plan/compare.h"

enum {
    /* Most comparisons end at once. */
    FIRST_PIECE = 64,
    PIECE = 8192
};

static bool read_piece(struct store *store, const dbmend_source *source, uint64_t at,
                       uint8_t *piece, size_t size)
{
    if (store->status == DBMEND_OK)
        store->status = dbmend_source_read(source, at, piece, size);
    return store->status == DBMEND_OK;
}

static uint64_t count_equal(struct store *store, struct place_in_source a, struct place_in_source b,
                            uint64_t most, bool is_backward)
{
    uint8_t left[PIECE];
    uint8_t right[PIECE];
    uint64_t count = 0;

    for (size_t size = FIRST_PIECE; count < most; count += size, size *= 4) {
        size = (size_t)min_u64(min_u64(size, PIECE), most - count);

        uint64_t distance = is_backward ? 0 - count - size : count;

        if (!read_piece(store, a.source, a.at + distance, left, size)
            || !read_piece(store, b.source, b.at + distance, right, size))
            break;
        if (memcmp(left, right, size) == 0)
            continue;
        for (size_t i = 0;; i++)
            if (left[is_backward ? size - 1 - i : i] != right[is_backward ? size - 1 - i : i])
                return count + i;
    }
    return count;
}

uint64_t equal_behind(struct store *store, struct place_in_source a, struct place_in_source b)
{
    return count_equal(store, a, b, min_u64(a.source->size - a.at, b.source->size - b.at), false);
}

uint64_t equal_before(struct store *store, struct place_in_source a, struct place_in_source b,
                      uint64_t most)
{
    return count_equal(store, a, b, min_u64(most, min_u64(a.at, b.at)), true);
}

uint64_t nonzero_in(struct store *store, const dbmend_source *source, struct stretch stretch)
{
    uint8_t piece[PIECE];
    uint64_t count = 0;

    for (uint64_t at = stretch.start; at < stretch.end; at += PIECE) {
        size_t size = (size_t)min_u64(PIECE, stretch.end - at);

        if (!read_piece(store, source, at, piece, size))
            break;
        count += nonzero_bytes((struct bytes){piece, size});
    }
    return count;
}
