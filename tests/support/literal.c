#include "tests/support/literal.h"

struct bytes cdb_entry(const char *command, const char *packages)
{
    return JOIN(little(strlen(command), 1), from_text(command), little(strlen(packages), 4),
                from_text(packages), BYTES("\3"));
}

struct bytes with_nul(const char *text)
{
    return (struct bytes){(const uint8_t *)text, strlen(text) + 1};
}

static struct bytes ndb_named(unsigned identifier, const char *name, size_t number)
{
    return JOIN(little(identifier, 1), little(strlen(name) + 1, 4), little(number, 4),
                with_nul(name));
}

struct bytes ndb_entry(unsigned type, const char *name, struct bytes value)
{
    return JOIN(ndb_named(type, name, value.size), value);
}

struct bytes ndb_element(unsigned type, struct bytes value)
{
    return JOIN(little(0xC0 | type, 1), little(value.size, 4), value);
}

struct bytes ndb_array(const char *name, size_t count, struct bytes elements)
{
    return JOIN(ndb_named(0x80, name, count), elements);
}

struct bytes ndb_file(struct bytes entries)
{
    return ndb_sealed(
        JOIN(BYTES("_NABLADB"), little(entries.size + 9, 4), zeros(4), entries, zeros(9)));
}

struct bytes ndb_sealed_over(struct bytes file, size_t covered)
{
    struct bytes run = slice(with_u32(file, 12, 0), 0, covered);
    uint32_t crc = UINT32_MAX;

    for (size_t i = 0; i < run.size; i++) {
        crc ^= run.data[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc & 1 ? crc >> 1 ^ 0xEDB88320 : crc >> 1;
    }
    return with_u32(file, 12, ~crc);
}

struct bytes ndb_sealed(struct bytes file)
{
    return ndb_sealed_over(file, 16 + (size_t)load_uint(slice(file, 8, 4)));
}

size_t cy_type_size(int type)
{
    static const uint8_t sizes[] = {0, 1, 1, 1, 2, 2, 4, 4, 8, 8, 4, 8};

    return type < 0 ? 0 : sizes[type];
}

size_t cy_bitmap_size(const struct cy_layout *layout)
{
    return (layout->field_count + 7) / 8 + layout->extra_bitmap;
}

size_t cy_slot_size(const struct cy_layout *layout)
{
    size_t size = cy_bitmap_size(layout);

    for (size_t i = 0; i < layout->field_count; i++)
        size += layout->is_padded ? 8 : cy_type_size(layout->types[i]);
    return size;
}

bool cy_is_well_formed(const struct cy_layout *layout, struct bytes slot)
{
    size_t at = cy_bitmap_size(layout);
    uint64_t bitmap = load_uint(slice(slot, 0, at));

    if (slot.size != cy_slot_size(layout) || !bitmap || bitmap >> layout->field_count)
        return false;
    for (size_t i = 0; i < layout->field_count; i++) {
        struct bytes value = slice(slot, at, cy_type_size(layout->types[i]));

        if (bitmap >> i & 1 ? layout->types[i] == CY_BOOL && value.data[0] > 1 : !all_zero(value))
            return false;
        at += value.size;
    }
    return all_zero(after(slot, at));
}

struct bytes cy_header(const struct cy_layout *layout, struct cy_index index)
{
    struct pile fields = {0};
    size_t offset = 0;

    for (size_t i = 0; i < layout->field_count; i++) {
        struct bytes name = from_text(formatted("f%zu", i));
        size_t size = cy_type_size(layout->types[i]);

        pile_put(&fields, JOIN(little((uint16_t)layout->types[i], 2), little(size, 2),
                               little(offset, 2), zeros(2), little(name.size, 1), name));
        offset += size;
    }
    return with_index(JOIN(BYTES("CYDB01\0\0"), little(80 + fields.size, 4), zeros(4),
                           little(layout->capacity, 4), little(layout->field_count, 2), zeros(2),
                           little(1000, 8), little(60, 8), little(cy_bitmap_size(layout), 4),
                           little(cy_slot_size(layout), 4), zeros(32), pile_bytes(&fields)),
                      index);
}

struct bytes with_index(struct bytes table, struct cy_index index)
{
    return overwritten(table, 48,
                       JOIN(little(index.first, 4), zeros(4), little(index.min, 4),
                            little(index.min_position, 4), little(index.max, 4),
                            little(index.max_position, 4)));
}

struct bytes dr4_row(size_t unit, const struct bytes *fields, size_t count)
{
    struct pile offsets = {0};
    size_t body = 0;

    for (size_t i = 0; i < count; body += fields[i++].size)
        pile_put(&offsets, little(body, unit));
    return JOIN(little((2 + count) * unit + body + 1, unit), little(count, unit),
                pile_bytes(&offsets), joined(fields, count), zeros(1));
}

struct bytes dr4_uncounted(struct bytes row, size_t unit)
{
    return overwritten(row, 0, little(row.size - unit, unit));
}

struct bytes dr4_head(struct bytes version, unsigned sizer)
{
    return JOIN(BYTES("S^y"), version, little(sizer, 1), zeros(1));
}
