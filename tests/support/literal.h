/* The formats' parts, spelled out. None of this uses the library's encoders or its CRC, so that a
 * mistake there cannot hide one in a decoder. */
#ifndef TESTS_SUPPORT_LITERAL_H
#define TESTS_SUPPORT_LITERAL_H

#include "tests/support/scrap.h"

#define BYTE_ORDER_MARK BYTES("\xef\xbb\xbf")

#define CDB_CURRENT BYTES("\177COMMDB\177\1\0\0\0")
#define CDB_SPECIFIED BYTES("\177CDB\0\0\0\0")

/* `packages` has its newlines. */
struct bytes cdb_entry(const char *command, const char *packages);

enum {
    NDB_NULL = 1,
    NDB_BYTE,
    NDB_WORD,
    NDB_DWORD,
    NDB_QWORD,
    NDB_BOOL,
    NDB_UTF8,
    NDB_TIMESTAMP,
    NDB_UUID,
    NDB_FLOAT,
    NDB_DOUBLE,
    NDB_MULTIBYTE
};

struct bytes with_nul(const char *text);
struct bytes ndb_entry(unsigned type, const char *name, struct bytes value);
struct bytes ndb_element(unsigned type, struct bytes value);
struct bytes ndb_array(const char *name, size_t count, struct bytes elements);
struct bytes ndb_file(struct bytes entries);

/* With the checksum of its first `covered` bytes. */
struct bytes ndb_sealed_over(struct bytes file, size_t covered);

/* With the checksum of as many bytes as it declares. */
struct bytes ndb_sealed(struct bytes file);

enum {
    CY_UNSPECIFIED = -1,
    CY_VOID,
    CY_BOOL,
    CY_S8,
    CY_U8,
    CY_S16,
    CY_U16,
    CY_S32,
    CY_U32,
    CY_S64,
    CY_U64,
    CY_F32,
    CY_F64
};

#define REAL_NONE UINT32_C(0xFFFFFFFE)
#define SPECIFIED_NONE UINT32_C(0xFFFFFFFF)

struct cy_index {
    uint32_t first, min, min_position, max, max_position;
};

/* The fields are packed, and named "f0", "f1" and so on. */
struct cy_layout {
    const int *types;
    size_t field_count;
    size_t capacity;
    bool is_padded;
    size_t extra_bitmap;
};

size_t cy_type_size(int type);
size_t cy_bitmap_size(const struct cy_layout *layout);
size_t cy_slot_size(const struct cy_layout *layout);

/* As the writer leaves a record: some field has a value, and all that no value uses is zero. */
bool cy_is_well_formed(const struct cy_layout *layout, struct bytes slot);

/* Its origin is 1000, and its duration 60. */
struct bytes cy_header(const struct cy_layout *layout, struct cy_index index);
struct bytes with_index(struct bytes table, struct cy_index index);

#define DR4_OLDEST BYTES("\0\0\0")
#define DR4_MIDDLE BYTES("\0\0\1")
#define DR4_NEWEST BYTES("\1\0\0")
#define DR4_END BYTES("\0\0\0\0")

/* A row whose numbers are `unit` bytes wide, and whose size counts itself. */
#define DR4_ROW(unit, ...) dr4_row(unit, LIST_OF(struct bytes, __VA_ARGS__))

struct bytes dr4_row(size_t unit, const struct bytes *fields, size_t count);
struct bytes dr4_uncounted(struct bytes row, size_t unit);
struct bytes dr4_head(struct bytes version, unsigned sizer);

#endif
