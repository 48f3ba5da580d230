/* Tells types of one size apart: under the right one, a field's values take the fewest bits. */
#include "repair/cydb/cydb.h"

enum {
    SAMPLE_VALUES = 256,
    SAMPLE_BYTES = 1 << 20,
    UNFIT = 1 << 16,
    /* Against whole bits, so that the damaged code only settles what the values leave open. */
    PER_BIT = 16
};

static unsigned bits_in(uint64_t number)
{
    return number ? 64 - (unsigned)__builtin_clzll(number) : 0;
}

/* Measurements lie within about 2^40 of 1; integers and noise that are read as floats seldom do. */
static bool is_extreme_real(struct bytes value)
{
    uint64_t bits = load_uint(value);
    int exponent =
        value.size == 4 ? (int)(bits >> 23 & 0xFF) - 127 : (int)(bits >> 52 & 0x7FF) - 1023;

    return exponent < -40 || exponent > 40;
}

static unsigned cost_as(enum shape shape, struct bytes value)
{
    uint64_t number = load_uint(value);
    unsigned width = 8 * (unsigned)value.size;
    uint64_t sign = UINT64_C(1) << ((width - 1) & 63);

    switch (shape) {
    case SHAPE_BOOL:
        return number > 1 ? UNFIT : 0;
    case SHAPE_REAL:
        return !number ? 0 : is_extreme_real(value) ? 2 * width : width - 3;
    case SHAPE_SIGNED:
        return number & sign ? bits_in(~number & (sign - 1)) + 2 : bits_in(number);
    default:
        return bits_in(number);
    }
}

uint32_t cydb_likeliest_type(dbmend_plan *plan, const struct table *table, size_t field,
                             uint32_t stored_code)
{
    uint64_t end = min_u64(cydb_file_size(table), (uint64_t)table->header_size + SAMPLE_BYTES);
    size_t size = table->fields[field].type->size;
    const struct value_type *low = cydb_type(stored_code & UINT8_MAX);
    uint64_t costs[CYDB_LAST_TYPE + 1] = {0};
    unsigned sampled = 0;
    uint32_t best = 0;
    struct window window;

    /* One byte of the code may be intact. */
    if (stored_code > UINT8_MAX && low && low->size == size)
        return stored_code & UINT8_MAX;
    if (!size)
        return stored_code >> 8 == UINT8_MAX || (stored_code & UINT8_MAX) == UINT8_MAX
                   ? CYDB_UNSPECIFIED
                   : 0;
    plan_open_window(plan, &window);
    for (uint64_t at = table->header_size;
         at < min_u64(end, window.size) && sampled < SAMPLE_VALUES; at += table->record_size) {
        struct bytes slot = window_peek(&window, at, (size_t)min_u64(table->record_size, end - at));
        struct bytes value = cydb_value_bytes(table, slot, field);

        if (!cydb_has_value(slot, field) || value.size < size)
            continue;
        sampled++;
        for (uint32_t code = 0; code <= CYDB_LAST_TYPE; code++)
            costs[code] += (uint64_t)PER_BIT * cost_as(cydb_type(code)->shape, value);
    }
    plan_close_window(plan, &window);
    for (uint32_t code = 0; code <= CYDB_LAST_TYPE; code++) {
        /* Where the values cannot tell, an unsigned type claims the least about them. */
        costs[code] += 2 * (unsigned)__builtin_popcount(code ^ stored_code)
                       + (cydb_type(code)->shape != SHAPE_UNSIGNED);
        if (cydb_type(code)->size == size
            && (cydb_type(best)->size != size || costs[code] < costs[best]))
            best = code;
    }
    return best;
}
