#include "core/value.h"

struct bytes uuid_text(struct bytes stored, char text[UUID_TEXT])
{
    static const char digits[] = "0123456789abcdef";
    size_t length = 0;

    for (size_t i = 0; i < stored.size; i++) {
        if (i == 4 || i == 6 || i == 8 || i == 10)
            text[length++] = '-';
        text[length++] = digits[stored.data[i] >> 4];
        text[length++] = digits[stored.data[i] & 15];
    }
    return (struct bytes){(const uint8_t *)text, length};
}
