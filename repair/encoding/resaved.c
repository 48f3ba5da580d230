/* A file that was read as Latin-1 or Windows-1252, and saved as UTF-8 or UTF-16. The two code pages
 * never give one character for different bytes, so it does not matter which it was. */
#include "core/utf8.h"
#include "repair/encoding/conversions.h"

/* Bytes that are no such character: later damage. They are left as they are. */
#define MISFIT BITS(4)
/* In a file that was not converted: two such letters in a row; two that spell the bytes of another
 * character, as in "Ã¼"; and an editor's mark. */
#define SECOND_LETTER BITS(8)
#define ENCODED_TWICE BITS(16)
#define MARK BITS(10)

enum {
    BYTE_ORDER_MARK = 0xFEFF,
    NO_BYTE = 256,
    CHARACTERS_PER_MISFIT = 4,
    MISFITS_BEFORE_GIVING_UP = 64,
    /* UTF-16 is rewritten in pieces of so many characters, to keep the edits few. */
    PIECE = 64
};

struct characters {
    uint64_t undone;
    uint64_t misfits;
    cost if_chance;
};

static unsigned byte_for(uint32_t character)
{
    /* Bytes 0x80 to 0x9f in Windows-1252; 0 where it has no character, and Windows keeps the byte.
     */
    static const uint16_t windows[] = {
        0x20AC, 0,      0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0,      0x017D, 0,      0,      0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0,      0x017E, 0x0178};

    if (character <= UINT8_MAX)
        return character;
    for (unsigned i = 0; i < COUNT_OF(windows); i++)
        if (windows[i] == character)
            return 0x80 + i;
    return NO_BYTE;
}

static bool is_hopeless(struct characters count, uint64_t most)
{
    return count.undone > most
           || count.misfits > MISFITS_BEFORE_GIVING_UP + count.undone / CHARACTERS_PER_MISFIT;
}

static uint32_t character_of(struct bytes utf8)
{
    uint32_t character = utf8.data[0] & (0x7FU >> utf8.size);

    for (size_t i = 1; i < utf8.size; i++)
        character = character << 6 | (utf8.data[i] & 0x3FU);
    return character;
}

/* `last` is the byte that the character in front stands for. */
static void count_character(struct characters *count, uint32_t character, bool is_first,
                            uint8_t last)
{
    unsigned byte = byte_for(character);

    if (is_first && character == BYTE_ORDER_MARK) {
        count->if_chance += MARK;
    } else if (byte == NO_BYTE) {
        count->misfits++;
    } else {
        count->undone++;
        count->if_chance += last >= 0xC2 && byte < 0xC0 ? ENCODED_TWICE : last ? SECOND_LETTER : 0;
    }
}

/* Counts the characters above ASCII. With a layer, it also turns them back. */
static struct characters scan_utf8(dbmend_plan *plan, struct layer *layer)
{
    struct characters count = {0};
    struct window window;
    struct bytes view;
    uint64_t most = most_converted(plan);
    uint8_t last = 0;

    plan_open_window(plan, &window);
    for (uint64_t at = 0; !is_hopeless(count, most) && (view = window_view(&window, at, 4)).size;) {
        size_t size = 0;
        bool is_valid = false;

        while (size < view.size && view.data[size] < 0x80)
            size++;
        if (size) {
            last = 0;
        } else {
            size = utf8_step(view, &is_valid);

            uint32_t character = is_valid ? character_of(slice(view, 0, size)) : UINT32_MAX;
            uint8_t byte = (uint8_t)byte_for(character);

            if (byte_for(character) != NO_BYTE && layer)
                layer_replace(layer, at, size, (struct bytes){&byte, 1});
            count_character(&count, character, at == 0, last);
            last = byte;
        }
        at += size;
        window_release(&window, at);
    }
    plan_close_window(plan, &window);
    return count;
}

bool undo_utf8(dbmend_plan *plan, cost *if_chance)
{
    struct characters count = scan_utf8(plan, NULL);
    bool looks_converted = count.undone && count.undone <= most_converted(plan)
                           && count.misfits <= count.undone / CHARACTERS_PER_MISFIT;
    struct layer *layer = looks_converted ? plan_begin(plan) : NULL;

    if (!layer)
        return false;
    layer->is_conversion = true;
    layer_fix(layer, (struct fix){.wording = FIX_UTF8, .numbers = {count.undone}});
    (void)scan_utf8(plan, layer);
    plan->price += ACCIDENT_KIND + MISFIT * (cost)count.misfits;
    *if_chance = count.if_chance;
    return plan_push(plan, layer);
}

static uint32_t unit_at(struct bytes text, size_t at, bool is_big_endian)
{
    return (uint32_t)text.data[at + is_big_endian] | (uint32_t)text.data[at + !is_big_endian] << 8;
}

static struct characters scan_utf16(dbmend_plan *plan, struct layer *layer, bool is_big_endian)
{
    struct characters count = {0};
    struct window window;
    struct bytes text;

    plan_open_window(plan, &window);
    for (uint64_t at = 0;
         !count.misfits && (text = window_peek(&window, at, (size_t)2 * PIECE)).size;
         at += text.size) {
        uint8_t bytes[PIECE];
        size_t size = 0;

        for (size_t i = 0; i + 1 < text.size; i += 2) {
            uint32_t unit = unit_at(text, i, is_big_endian);

            if (at + i == 0 && unit == BYTE_ORDER_MARK)
                continue;
            count.misfits += byte_for(unit) == NO_BYTE;
            count.undone += byte_for(unit) != NO_BYTE;
            bytes[size++] = (uint8_t)byte_for(unit);
        }
        if (layer)
            layer_replace(layer, at, text.size, (struct bytes){bytes, size});
        window_release(&window, at);
    }
    plan_close_window(plan, &window);
    return count;
}

bool undo_utf16(dbmend_plan *plan)
{
    bool is_big_endian = scan_utf16(plan, NULL, false).misfits > 0;
    struct characters count = scan_utf16(plan, NULL, is_big_endian);
    /* A character of another code page may stand for any byte, and no record would show that. */
    struct layer *layer = count.undone && !count.misfits ? plan_begin(plan) : NULL;

    if (!layer)
        return false;
    layer->is_conversion = true;
    layer_fix(layer, (struct fix){.wording = FIX_UTF16, .numbers = {count.undone}});
    (void)scan_utf16(plan, layer, is_big_endian);
    return plan_push(plan, layer);
}
