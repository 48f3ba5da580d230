#include "tests/unit/samples.h"

struct bytes cdb_sample(void)
{
    return JOIN(CDB_CURRENT, cdb_entry("ls", "coreutils\n"), cdb_entry("git", "git\n"),
                cdb_entry("make", "make\nbmake\n"));
}

struct bytes ndb_sample(void)
{
    struct bytes irqs =
        JOIN(ndb_element(NDB_WORD, little(0x101, 2)), ndb_element(NDB_WORD, little(0x10C, 2)));

    return ndb_file(JOIN(ndb_entry(NDB_DWORD, "Port", little(0x11223344, 4)),
                         ndb_entry(NDB_UTF8, "Name", with_nul("tty.drv")),
                         ndb_array("Irqs", 2, irqs), ndb_entry(NDB_BOOL, "On", little(1, 1))));
}

struct bytes ndb_leftovers(void)
{
    return JOIN(ndb_entry(NDB_UTF8, "Old", with_nul("secret")),
                ndb_entry(NDB_BYTE, "Gone", BYTES("x")), zeros(9));
}

struct bytes ndb_sample_without(size_t start, size_t end)
{
    return ndb_file(after(cut_by(spliced(ndb_sample(), start, end - start, NOTHING), 9), 16));
}

struct bytes cy_record(size_t index)
{
    return JOIN(little(7, 1), little(0x4120 + index, 2), little(index % 2, 1),
                little(0x61524330 + 3 * index, 4), zeros(CY_SLOT - 8));
}

struct bytes cy_table(size_t capacity, size_t appended)
{
    struct cy_layout layout = {LIST_OF(int, CY_U16, CY_BOOL, CY_S32), capacity, true, 0};
    struct cy_index index = {REAL_NONE, REAL_NONE, REAL_NONE, REAL_NONE, REAL_NONE};
    struct bytes *slots = scrap(capacity * sizeof *slots);

    for (size_t position = 0; position < capacity; position++)
        slots[position] = zeros(CY_SLOT);
    for (uint32_t i = 0; i < appended; i++) {
        index.max = i;
        index.max_position = (uint32_t)(i % capacity);
        index.min = i < capacity ? 0 : (uint32_t)(i + 1 - capacity);
        index.min_position = (uint32_t)(index.min % capacity);
        if (i && index.max_position == 0)
            index.first = i;
        slots[index.max_position] = cy_record(i);
    }
    return JOIN(cy_header(&layout, index), joined(slots, capacity));
}

struct bytes cy_nulled(struct bytes table, size_t position, size_t count)
{
    return overwritten(table, cy_slot_at(position), zeros(count * CY_SLOT));
}

struct bytes cy_sample(void)
{
    return cy_table(8, 5);
}

struct bytes cy_wrapped(void)
{
    return cy_table(8, 11);
}

struct bytes dr4_sample(void)
{
    return JOIN(dr4_head(DR4_NEWEST, 32), DR4_ROW(4, BYTES("\x09\7\1\1\1"), BYTES("\16ab\0")),
                DR4_ROW(4, BYTES("\2\1"), BYTES("\4\x21\x22"), BYTES("\1")),
                DR4_ROW(4, BYTES("\17\3\0\0\0xyz"), BYTES("\3\x29")), DR4_END);
}

struct bytes dr4_old_row(size_t unit, uint32_t value)
{
    return DR4_ROW(unit, JOIN(BYTES("\4"), little(value, 4)));
}

struct bytes dr4_log(void)
{
    return JOIN(BYTES("S^y"), dr4_old_row(4, 1), dr4_old_row(4, 2), BYTES("S^y"),
                dr4_old_row(4, 3));
}

struct bytes cdb_items(size_t first, size_t count)
{
    struct pile file = {0};

    pile_put(&file, CDB_CURRENT);
    for (size_t i = first; i < first + count; i++)
        pile_put(&file, cdb_entry(formatted("cmd%04zu", i), formatted("pkg-%05zu\n", i * 37)));
    return pile_bytes(&file);
}

struct bytes ndb_items(size_t first, size_t count)
{
    struct pile entries = {0};

    for (size_t i = first; i < first + count; i++)
        pile_put(&entries,
                 ndb_entry(NDB_DWORD, formatted("Key%04zu", i), little(70000 + 37 * i, 4)));
    return ndb_file(pile_bytes(&entries));
}

struct bytes dr4_items(size_t first, size_t count)
{
    struct pile rows = {0};

    for (size_t i = first; i < first + count; i++)
        pile_put(&rows, DR4_ROW(4, JOIN(BYTES("\11"), little(70000 + 37 * i, 4)),
                                JOIN(BYTES("\16"), with_nul(formatted("row%04zu", i)))));
    return JOIN(dr4_head(DR4_NEWEST, 32), pile_bytes(&rows), DR4_END);
}
