#ifndef CORE_DR4_ROW_H
#define CORE_DR4_ROW_H

#include "core/dr4/layout.h"
#include "core/stream/syntax.h"

/* As a dialect's `uncounted`: the row's size is ignored, and its fields say where it ends. */
#define DR4_ANY_SIZE UINT8_MAX

enum {
    /* Each version in three widths, with a size that counts itself or does not. */
    DR4_DIALECTS = DR4_VERSIONS * 3 * 2
};

extern const struct syntax dr4_syntax;

/* The size of the well-formed field at the start of `run`; or 0. */
size_t dr4_field_size(struct bytes run, enum dr4_version version);

/* The version that three bytes state; DR4_VERSIONS if it is unknown. */
enum dr4_version dr4_stated_version(struct bytes stated);

/* Whether these bytes start with a magic, and go on like a header or an appended row. */
bool dr4_is_header(struct bytes glance);

#endif
