#include "core/stream/cursor.h"

static struct place place_of(const struct listener *listener, const char *field)
{
    return (struct place){listener->place.part, listener->place.index, field};
}

void cursor_show_field(const struct cursor *cursor, size_t at, size_t length, const char *field,
                       dbmend_value value, const char *note)
{
    const struct listener *listener = cursor->listener;

    decoder_field(listener->decoder, listener->offset + at, length, place_of(listener, field),
                  value, note);
}

/* A rejected record has its one error, and no warnings besides. */
static bool may_warn(struct cursor *cursor)
{
    cursor->irregular = true;
    return cursor->listener && cursor->listener->size;
}

static struct fault warning_at(const struct cursor *cursor, enum code code, size_t at,
                               size_t length, const char *field)
{
    const struct listener *listener = cursor->listener;
    struct fault fault = fault_at(code, listener->offset + at, length, place_of(listener, field));

    fault.name = slice(cursor->view, cursor->name_at, cursor->name_size);
    return fault;
}

void check_bool(struct cursor *cursor, enum code code)
{
    uint8_t byte = cursor->view.data[cursor->at - 1];

    if (byte > 1 && may_warn(cursor)) {
        struct fault fault = warning_at(cursor, code, cursor->at - 1, 1, "value");

        fault = comparing(fault, words("0 or 1"), number(byte));
        decoder_report(cursor->listener->decoder,
                       cured_by(fault, FIX_BOOL, CURE_CHANGES_RECORD, patch_number(1, 1)));
    }
}

void warn_of_record(struct cursor *cursor, enum code code, size_t at, size_t length,
                    const char *field)
{
    if (may_warn(cursor)) {
        struct fault fault = warning_at(cursor, code, at, length, field);

        fault.cure = (struct cure){.wording = FIX_REMOVE_RECORD,
                                   .effect = CURE_REMOVES_RECORD,
                                   .offset = cursor->listener->offset,
                                   .remove = cursor->listener->size};
        decoder_report(cursor->listener->decoder, fault);
    }
}
