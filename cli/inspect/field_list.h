/* Passes a decoder's fields to a view, in the file's order and with what the header says of them.
 */
#ifndef CLI_INSPECT_FIELD_LIST_H
#define CLI_INSPECT_FIELD_LIST_H

#include "cli/inspect/field_view.h"

struct field_list {
    /* Set these, and leave the rest zero. */
    struct field_view *view;
    const struct header *header;

    struct slot_value *values; /* those that have come of the slot at hand */
    size_t value_count;
    size_t next_column;
};

/* A dbmend_field_fn whose context is a struct field_list. It stops past the view's end. */
bool list_field(void *context, const dbmend_field *field);
void field_list_free(struct field_list *list);

#endif
