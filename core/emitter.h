/* Hands out the values of a record to the caller of dbmend_record_walk. */
#ifndef CORE_EMITTER_H
#define CORE_EMITTER_H

#include "core/value.h"

struct emitter {
    dbmend_value_fn *visit;
    void *context;
};

/* Takes the place of a visitor that has stopped, which spares a test before each value. */
dbmend_value_fn emitter_ignore;

struct record;
typedef void describe_fn(const struct record *record, struct emitter *out);

struct record {
    dbmend_record about;   /* first, so that the caller's pointer leads back here */
    describe_fn *describe; /* emits the members of the record's object */
    const void *context;
};

static inline void emit_constant(struct emitter *out, const dbmend_value *value)
{
    if (RARELY(!out->visit(out->context, value)))
        out->visit = emitter_ignore;
}

static inline void emit_in_place(struct emitter *out, const char *key, dbmend_value *value)
{
    value->key = key;
    emit_constant(out, value);
}

/* A macro, so that the value is never copied: a processor stalls on the wide loads of a copy so
 * soon after the narrow stores. */
#define emit(out, key, ...) emit_in_place(out, key, (dbmend_value[]){__VA_ARGS__})

static inline void emit_open(struct emitter *out, const char *key, dbmend_kind kind)
{
    static const dbmend_value object = {.kind = DBMEND_OBJECT};

    if (!key && kind == DBMEND_OBJECT)
        emit_constant(out, &object);
    else
        emit(out, key, (dbmend_value){.kind = kind});
}

static inline void emit_end(struct emitter *out)
{
    static const dbmend_value end = {.kind = DBMEND_END};

    emit_constant(out, &end);
}

/* The members "type" and "value", and "raw" where it is needed. */
static inline void emit_typed(struct emitter *out, const struct value_type *type,
                              struct bytes stored)
{
    char text[UUID_TEXT];

    emit_constant(out, &type->member);
    emit(out, "value", value_of(type, stored, text));
    if (RARELY(needs_raw(type, stored)))
        emit(out, "raw", value_run(DBMEND_BYTES, stored));
}

#endif
