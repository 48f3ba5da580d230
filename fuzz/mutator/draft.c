#include "fuzz/mutator/draft.h"

uint8_t *draft_open(struct draft *draft, size_t at, size_t remove, size_t count)
{
    struct bytes tail = after(after(drafted(draft), at), remove);

    if (at > draft->size || count > draft->capacity - at - tail.size) {
        draft->spoilt = true;
        return NULL;
    }
    memmove(draft->data + at + count, tail.data, tail.size);
    draft->size = at + count + tail.size;
    return memset(draft->data + at, 0, count);
}

void draft_splice(struct draft *draft, size_t at, size_t remove, struct bytes insert)
{
    uint8_t *room = draft_open(draft, at, remove, insert.size);

    if (room && insert.size)
        memcpy(room, insert.data, insert.size);
}

void draft_noise(struct draft *draft, size_t at, size_t remove, size_t count, struct dice *dice)
{
    uint8_t *room = draft_open(draft, at, remove, count);

    for (size_t i = 0; room && i < count; i++)
        room[i] = (uint8_t)roll(dice);
}

void draft_set(struct draft *draft, size_t at, size_t width, uint64_t value)
{
    if (slice(drafted(draft), at, width).size == width)
        store_uint(draft->data + at, width, value);
    else
        draft->spoilt = true;
}

void draft_adjust(struct draft *draft, size_t at, size_t width, int64_t change)
{
    draft_set(draft, at, width, load_uint(slice(drafted(draft), at, width)) + (uint64_t)change);
}

void draft_append(struct draft *draft, struct bytes run)
{
    draft_splice(draft, draft->size, 0, run);
}

void draft_append_text(struct draft *draft, const char *text)
{
    draft_append(draft, (struct bytes){(const uint8_t *)text, strlen(text)});
}

void draft_append_number(struct draft *draft, size_t width, uint64_t value)
{
    uint8_t *room = draft_open(draft, draft->size, 0, width);

    if (room)
        store_uint(room, width, value);
}
