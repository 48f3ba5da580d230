/* One descriptor for each format. Nothing outside a format's own files switches on it. */
#ifndef CORE_FORMAT_H
#define CORE_FORMAT_H

#include <dbmend/core.h>

#include "core/bytes.h"
#include "core/format_list.h"

struct decoder;
struct syntax;

enum likeness {
    UNLIKE,
    NEAR_MISS,  /* a damaged magic, with enough around it to tell */
    MAGIC_ONLY, /* enough at offset 0, but text can mention a magic */
    MAGIC_AND_HEADER
};

struct format {
    dbmend_format about;
    const char *usual_name; /* a file name that suggests the format despite its extension */
    uint8_t magic_start;
    enum likeness (*recognise)(struct bytes head);
    const struct syntax *syntax; /* NULL if records cannot be told without the header */
    void (*decode)(struct decoder *decoder);
};

/* A search asks at every offset, and one byte mostly settles it. */
static inline bool is_like(const struct format *format, struct bytes head, enum likeness least)
{
    return (least < MAGIC_ONLY || (head.size && head.data[0] == format->magic_start))
           && format->recognise(head) >= least;
}

#define DECLARE_FORMAT(name) extern const struct format name##_format;
FOR_EACH_FORMAT(DECLARE_FORMAT)
#undef DECLARE_FORMAT

/* NULL past the last. */
const struct format *format_at(size_t index);

#endif
