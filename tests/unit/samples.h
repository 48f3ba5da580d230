/* One small valid file of each format. Tests damage them at the offsets that are given here. */
#ifndef TESTS_UNIT_SAMPLES_H
#define TESTS_UNIT_SAMPLES_H

#include "tests/support/test.h"

/*  12 ls    size 15, list 19, ETX 29
 *  30 git   size 34, list 38, ETX 42
 *  43 make  size 48, list 52 ("make", and at 57 "bmake"), ETX 63
 *  64 the end */
struct bytes cdb_sample(void);

/*  16 Port  dword  name length 17, data length 21, name 25, value 30
 *  34 Name  utf8   name length 35, data length 39, name 43, value 48 ("tty.drv")
 *  56 Irqs  array  count 61, name 65, two words at 70 and 77
 *  84 On    bool   value 96
 *  97 the end tag
 * 106 the end */
struct bytes ndb_sample(void);

/* Two entries and an end tag of an older version. */
struct bytes ndb_leftovers(void);

/* The sample without its bytes from `start` to `end`, and with a size and checksum to fit. */
struct bytes ndb_sample_without(size_t start, size_t end);

/* The fields are a u16, a bool and an s32, with descriptors at 80, 91 and 102. A slot has its
 * bitmap at 0, the values at 1, 3 and 4, and padding from 8. */
enum {
    CY_HEADER = 113,
    CY_SLOT = 25
};

static inline size_t cy_slot_at(size_t position)
{
    return CY_HEADER + position * CY_SLOT;
}

struct bytes cy_record(size_t index);

/* What the real writer leaves after `appended` records. */
struct bytes cy_table(size_t capacity, size_t appended);

/* Slots from `position` turned into records of nulls. */
struct bytes cy_nulled(struct bytes table, size_t position, size_t count);

/* 5 records in 8 slots, and 313 bytes. */
struct bytes cy_sample(void);

/* Records 3 to 10 in 8 slots. */
struct bytes cy_wrapped(void);

/* Version 1.0.0, in 32 bits.
 *   8 si32 at 24, cstr at 29        length 12, offsets 16, stop byte 33
 *  34 bool 54, ui16 56, none 59     length 38, offsets 42, stop byte 60
 *  61 rawb 77 (3 bytes), ui08 85    length 65, offsets 69, stop byte 87
 *  88 the terminator
 *  92 the end */
struct bytes dr4_sample(void);

/* A row of one si32 of version 0.0.0: 9 bytes in 8 bits, 12 in 16, and 18 in 32. */
struct bytes dr4_old_row(size_t unit, uint32_t value);

/* Two runs of the example appender: rows at 3, 21 and 42, and the second magic at 39. */
struct bytes dr4_log(void);

/* Files of `count` records that are alike but never equal, from which a model can be learnt. The
 * records are numbered from `first`, and are of one size. */
enum {
    CDB_ITEM = 23, /* "cmd0007": size at 8, list at 12, ETX at 22 */
    NDB_ITEM = 21, /* "Key0007", a dword: name at 9, value at 17 */
    DR4_ITEM = 31  /* an si32 at 16, and the cstr "row0007" at 21; stop byte at 30 */
};

struct bytes cdb_items(size_t first, size_t count);
struct bytes ndb_items(size_t first, size_t count);
struct bytes dr4_items(size_t first, size_t count);

#endif
