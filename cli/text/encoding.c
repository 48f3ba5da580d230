#include "cli/text/encoding.h"

char *write_character(char *at, uint32_t character)
{
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    size_t more = 0U + (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);

    for (size_t i = more; i > 0; i--, character >>= 6)
        at[i] = (char)(0x80 | (character & 0x3F));
    at[0] = (char)(leads[more] | character);
    return at + more + 1;
}

dbmend_status append_windows_1252(struct text_buffer *text, const void *data, size_t size,
                                  size_t most)
{
    /* It differs from Latin-1 only from 0x80 to 0x9F. */
    static const uint16_t its_own[] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    dbmend_status status = DBMEND_OK;

    for (size_t i = 0; i < size && status == DBMEND_OK; i++) {
        uint8_t byte = ((const uint8_t *)data)[i];
        char bytes[4];
        char *end =
            write_character(bytes, byte >= 0x80 && byte < 0xA0 ? its_own[byte - 0x80] : byte);

        status = text_append(text, bytes, (size_t)(end - bytes), most);
    }
    return status;
}
