#include "core/stream/cursor.h"

static struct place place_of(const struct voice *voice, const char *field)
{
    return (struct place){voice->place.part, voice->place.index, field};
}

void cursor_show(const struct cursor *cursor, size_t at, size_t length, const char *field,
                 dbmend_value value, const char *note)
{
    const struct voice *voice = cursor->voice;

    if (voice)
        decoder_field(voice->decoder, voice->offset + at, length, place_of(voice, field), value,
                      note);
}

void cursor_value(const struct cursor *cursor, size_t length, const struct value_type *type,
                  struct bytes stored)
{
    char text[UUID_TEXT];

    if (cursor->voice)
        cursor_show(cursor, cursor->at - length, length, "value", value_of(type, stored, text),
                    type->name);
    emit_typed(cursor->out, type, stored);
}

/* A rejected record has its one error, and no warnings besides. */
static bool may_warn(struct cursor *cursor)
{
    cursor->irregular = true;
    return cursor->voice && cursor->voice->size;
}

static struct fault warning_at(const struct cursor *cursor, enum code code, size_t at,
                               size_t length, const char *field)
{
    const struct voice *voice = cursor->voice;
    struct fault fault = fault_at(code, voice->offset + at, length, place_of(voice, field));

    fault.name = slice(cursor->view, cursor->name_at, cursor->name_size);
    return fault;
}

void check_bool(struct cursor *cursor, enum code code)
{
    uint8_t byte = cursor->view.data[cursor->at - 1];

    if (byte > 1 && may_warn(cursor)) {
        struct fault fault = warning_at(cursor, code, cursor->at - 1, 1, "value");

        fault = comparing(fault, words("0 or 1"), number(byte));
        decoder_report(cursor->voice->decoder, cured_by(fault, patch_number(1, 1)));
    }
}

void warn_of_record(struct cursor *cursor, enum code code, size_t at, size_t length,
                    const char *field)
{
    if (may_warn(cursor)) {
        struct fault fault =
            cured_by_removal(warning_at(cursor, code, at, length, field), TOLL_RECORDS);

        fault.cure.holds_record = true;
        fault.cure.offset = cursor->voice->offset;
        fault.cure.remove = cursor->voice->size;
        decoder_report(cursor->voice->decoder, fault);
    }
}
