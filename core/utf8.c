#include "core/utf8.h"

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

size_t utf8_prefix(struct bytes text)
{
    size_t at = 0;

    while (at < text.size) {
        bool valid = true;
        size_t step = text.data[at] < 0x80 ? 1 : utf8_step(after(text, at), &valid);

        if (!valid)
            break;
        at += step;
    }
    return at;
}
