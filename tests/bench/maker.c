#include "tests/bench/maker.h"

#include <stdio.h>
#include <stdlib.h>

/* SplitMix64 */
uint32_t roll(struct maker *maker, uint64_t bound)
{
    uint64_t bits = maker->seed += UINT64_C(0x9E3779B97F4A7C15);

    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return (uint32_t)((bits >> 32) * bound >> 32);
}

size_t roll_count(struct maker *maker, size_t usual, size_t most)
{
    return 1 + roll(maker, maker->is_varied && roll(maker, 6) == 0 ? most : usual);
}

size_t add_zeros(struct maker *maker, size_t count)
{
    if (count >= maker->capacity - maker->size) {
        maker->capacity = 2 * (maker->size + count) + 1;
        maker->data = realloc(maker->data, maker->capacity);
    }
    if (!maker->data) {
        perror("maker");
        exit(EXIT_FAILURE);
    }
    memset(maker->data + maker->size, 0, count);
    maker->size += count;
    return maker->size - count;
}

void add_bytes(struct maker *maker, struct bytes run)
{
    size_t at = add_zeros(maker, run.size);

    memcpy(maker->data + at, run.data, run.size);
}

void add_number(struct maker *maker, size_t width, uint64_t value)
{
    size_t at = add_zeros(maker, width);

    store_uint(maker->data + at, width, value);
}

void add_noise(struct maker *maker, size_t count)
{
    for (size_t at = add_zeros(maker, count); at < maker->size; at++)
        maker->data[at] = (uint8_t)roll(maker, 256);
}

void add_text(struct maker *maker, size_t size)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyz0123456789-_. ~";
    /* After the first: the ends of each range of UTF-8. */
    static const char *const wide[] = {"\xC3\xA9",     "\xC2\x80",         "\xDF\xBF",
                                       "\xE0\xA0\x80", "\xED\x9F\xBF",     "\xEE\x80\x80",
                                       "\xEF\xBF\xBF", "\xF0\x90\x80\x80", "\xF4\x8F\xBF\xBF"};
    bool has_all = maker->is_varied || maker->is_foreign;
    uint32_t one_in = has_all ? 25 : 1000;

    for (size_t end = maker->size + size; maker->size < end;) {
        if (end - maker->size >= 4 && (maker->is_foreign || roll(maker, one_in) == 0)) {
            const char *character = wide[has_all ? roll(maker, COUNT_OF(wide)) : 0];

            add_bytes(maker, (struct bytes){(const uint8_t *)character, strlen(character)});
        } else {
            add_number(maker, 1, (uint8_t)letters[roll(maker, sizeof letters - 1)]);
        }
    }
}
