#include "core/utf8.h"

#include <string.h>

size_t utf8_step(struct bytes text, bool *valid)
{
    uint8_t lead = text.data[0];

    *valid = lead < 0x80;
    if (lead < 0xC2 || lead > 0xF4)
        return 1;

    size_t length = 2U + (lead >= 0xE0) + (lead >= 0xF0);
    /* The second byte's range rules out overlong forms, surrogates and values past U+10FFFF. */
    uint8_t low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    uint8_t high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;

    for (size_t i = 1; i < length; i++, low = 0x80, high = 0xBF)
        if (i == text.size || text.data[i] < low || text.data[i] > high)
            return i;
    *valid = true;
    return length;
}

/* The compiler gives this to the processor's vector unit, or else spells it out. */
typedef int8_t block __attribute__((vector_size(16)));

enum {
    /* A block, the rest of its last character, and the byte behind that. */
    BLOCK_REACH = sizeof(block) + 4
};

/* With the top bit flipped, signed comparisons give the order of the bytes. */
static block block_at(const uint8_t *bytes)
{
    block loaded;

    memcpy(&loaded, bytes, sizeof loaded);
    return loaded ^ INT8_MIN;
}

#define BYTE(value) ((int8_t)((value) + INT8_MIN))

static block continues(block bytes)
{
    return (bytes >= BYTE(0x80)) & (bytes < BYTE(0xC0));
}

/* Whether each character that starts in the block is valid, and has no stray byte behind it. Text
 * that mixes characters of several lengths would make every branch on them a guess. */
static bool is_sound_block(const uint8_t *bytes)
{
    block lead = block_at(bytes);
    block second = block_at(bytes + 1);
    block has_2 = continues(second);
    block has_3 = has_2 & continues(block_at(bytes + 2));
    block has_4 = has_3 & continues(block_at(bytes + 3));
    block has_5 = has_4 & continues(block_at(bytes + 4));
    block wrong_length = (has_2 ^ (lead >= BYTE(0xC0))) | (has_3 ^ (lead >= BYTE(0xE0)))
                         | (has_4 ^ (lead >= BYTE(0xF0))) | has_5;
    block overlong = (lead == BYTE(0xC0)) | (lead == BYTE(0xC1))
                     | ((lead == BYTE(0xE0)) & (second < BYTE(0xA0)))
                     | ((lead == BYTE(0xF0)) & (second < BYTE(0x90)));
    block no_character = ((lead == BYTE(0xED)) & (second > BYTE(0x9F)))
                         | ((lead == BYTE(0xF4)) & (second > BYTE(0x8F))) | (lead > BYTE(0xF4));
    block wrong = (wrong_length & ~continues(lead)) | overlong | no_character;
    uint64_t halves[2];

    memcpy(halves, &wrong, sizeof halves);
    return !(halves[0] | halves[1]);
}

static bool is_continuation(uint8_t byte)
{
    return (byte & 0xC0) == 0x80;
}

/* Where a character starts, with only valid ones before it. */
static size_t skip_sound_blocks(struct bytes text)
{
    size_t at = 0;

    if (text.size < BLOCK_REACH || is_continuation(text.data[0]))
        return 0;
    while (text.size - at >= BLOCK_REACH && is_sound_block(text.data + at))
        at += sizeof(block);
    while (is_continuation(text.data[at]))
        at++;
    return at;
}

/* Most text has 4 to 15 bytes, and four loads that overlap need no branch on the size. */
static bool is_short_ascii(struct bytes text)
{
    size_t last = text.size - 4;
    size_t step = text.size / 8 * 4;

    return last < 12
           && !((load_u32(text.data) | load_u32(text.data + step)
                 | load_u32(text.data + last - step) | load_u32(text.data + last))
                & 0x80808080U);
}

size_t utf8_prefix(struct bytes text)
{
    if (is_short_ascii(text))
        return text.size;

    size_t at = skip_sound_blocks(text);

    while (at < text.size) {
        bool valid = true;
        size_t step = text.data[at] < 0x80 ? 1 : utf8_step(after(text, at), &valid);

        if (!valid)
            break;
        at += step;
    }
    return at;
}
