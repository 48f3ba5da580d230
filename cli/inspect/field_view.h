/* Rows of bytes beside their meaning, with each finding and fix under the row where it starts. */
#ifndef CLI_INSPECT_FIELD_VIEW_H
#define CLI_INSPECT_FIELD_VIEW_H

#include <dbmend/repair.h>

#include "cli/formats/header.h"
#include "cli/text/paint.h"

struct placed_mark {
    uint64_t offset;
    uint64_t length;
    uint64_t text_at; /* in the view's `texts` */
    size_t text_size;
    enum paint paint;
};

struct field_view {
    /* Set these, and leave the rest zero. */
    struct output *out;
    const dbmend_source *source;
    uint64_t start, end; /* within the source */
    bool shortens;       /* a long run shows only its ends, and the rows with findings */
    bool color;

    dbmend_status status;
    uint64_t listed_to;
    struct output texts;
    struct placed_mark *marks;
    size_t mark_count;
    size_t next_mark;
    uint64_t cached_at;
    size_t cached;
    unsigned char cache[16 << 10];
};

void view_open(struct field_view *view);
void view_close(struct field_view *view);

/* First give the findings and fixes that touch the range, in any order; then the fields, in the
 * file's. */
bool view_touches(const struct field_view *view, uint64_t offset, uint64_t length);
void view_add_finding(struct field_view *view, const dbmend_finding *finding);
void view_add_fix(struct field_view *view, const dbmend_fix *fix);
void view_begin(struct field_view *view);

/* Either may be NULL. */
struct caption {
    const struct column *column; /* what the file calls the field */
    const char *value;           /* trusted text that says more than the field's value */
};

void view_field(struct field_view *view, const dbmend_field *field, struct caption caption);

/* Lists the bytes and findings that no field has reached. */
void view_end(struct field_view *view);

#endif
