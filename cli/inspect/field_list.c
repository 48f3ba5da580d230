#include "cli/inspect/field_list.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/inspect/ring.h"

enum {
    LONGEST_WORD = 32
};

struct slot_value {
    uint64_t offset;
    uint64_t length;
    dbmend_value value; /* never text or bytes */
    const struct column *column;
    char type[LONGEST_WORD];
};

static bool is_part(const dbmend_field *field, const char *name)
{
    const char *dot = strrchr(field->where, '.');

    return name && dot && strcmp(dot + 1, name) == 0;
}

static int by_offset(const void *left, const void *right)
{
    uint64_t a = ((const struct slot_value *)left)->offset;
    uint64_t b = ((const struct slot_value *)right)->offset;

    return (a > b) - (a < b);
}

static void list_slot_values(struct field_list *list, const char *where)
{
    qsort(list->values, list->value_count, sizeof *list->values, by_offset);
    for (size_t i = 0; i < list->value_count; i++) {
        const struct slot_value *held = &list->values[i];
        dbmend_field field = {held->offset, held->length, where, &held->value, held->type};

        view_field(list->view, &field, (struct caption){.column = held->column});
    }
    list->value_count = 0;
    list->next_column = 0;
}

/* False if no field with bytes is left. */
static bool skip_to_next_column(struct field_list *list)
{
    const struct header *header = list->header;

    while (list->next_column < header->column_count
           && header->columns[list->next_column].kind == DBMEND_NULL)
        list->next_column++;
    return list->next_column < header->column_count;
}

/* A slot's values come in the header's order, but may lie in any. */
static void hold_slot_value(struct field_list *list, const dbmend_field *field)
{
    if (!list->values)
        list->values = calloc(list->header->column_count, sizeof *list->values);
    if (!list->values) {
        list->view->status = DBMEND_NO_MEMORY;
        return;
    }

    struct slot_value *held = &list->values[list->value_count++];

    *held = (struct slot_value){field->offset, field->length, *field->value,
                                &list->header->columns[list->next_column++], ""};
    (void)snprintf(held->type, sizeof held->type, "%s", field->note);
    if (!skip_to_next_column(list))
        list_slot_values(list, field->where);
}

static const char *better_value(const struct header *header, const dbmend_field *field,
                                char text[SLOT_TEXT])
{
    const char *number = strchr(field->where, '[');

    if (is_part(field, header->schema->checksum_part)) {
        (void)snprintf(text, SLOT_TEXT, "0x%08" PRIx64, field->value->as.natural);
        return text;
    }
    if (number && is_part(field, header->schema->slot_start_part)
        && describe_slot(text, header, strtoll(number + 1, NULL, 10)))
        return text;
    return NULL;
}

bool list_field(void *context, const dbmend_field *field)
{
    struct field_list *list = context;
    struct field_view *view = list->view;
    char text[SLOT_TEXT];

    if (is_part(field, list->header->schema->slot_value_part) && skip_to_next_column(list))
        hold_slot_value(list, field);
    else
        view_field(view, field, (struct caption){.value = better_value(list->header, field, text)});
    return view->status == DBMEND_OK && !view->out->error
           && (field->offset <= view->end || list->value_count);
}

void field_list_free(struct field_list *list)
{
    free(list->values);
}
