/* Turns stored bytes into the values that dbmend_record_walk hands out. */
#ifndef CORE_EMITTER_H
#define CORE_EMITTER_H

#include <dbmend/core.h>

#include "core/bytes.h"
#include "core/value_type.h"

struct emitter {
    dbmend_value_fn *visit;
    void *context;
    bool stopped;
};

struct record;
typedef void describe_fn(const struct record *record, struct emitter *out);

struct record {
    dbmend_record about;   /* first, so that the caller's pointer leads back here */
    describe_fn *describe; /* emits the members of the record's object */
    const void *context;
};

enum {
    UUID_TEXT = 36
};

/* What the bytes of a value mean. A string comes without its NUL, and a UUID goes into `text`. */
dbmend_value value_of(const struct value_type *type, struct bytes stored, char text[UUID_TEXT]);

/* Whether JSON would lose something of the stored bytes. */
bool needs_raw(const struct value_type *type, struct bytes stored);

static inline dbmend_value value_natural(uint64_t natural)
{
    return (dbmend_value){.kind = DBMEND_UINT, .as.natural = natural};
}

static inline dbmend_value value_integer(int64_t integer)
{
    return (dbmend_value){.kind = DBMEND_INT, .as.integer = integer};
}

static inline dbmend_value value_bool(bool boolean)
{
    return (dbmend_value){.kind = DBMEND_BOOL, .as.boolean = boolean};
}

static inline dbmend_value value_run(dbmend_kind kind, struct bytes run)
{
    return (dbmend_value){.kind = kind, .as.bytes = {(const char *)run.data, run.size}};
}

static inline dbmend_value value_word(const char *word)
{
    return (dbmend_value){.kind = DBMEND_TEXT, .as.bytes = {word, strlen(word)}};
}

/* `out` may be NULL, so that one parser serves checking and reading. */
static inline bool is_listening(const struct emitter *out)
{
    return out && !out->stopped;
}

static inline void emit_in_place(struct emitter *out, const char *key, dbmend_value *value)
{
    value->key = key;
    out->stopped = !out->visit(out->context, value);
}

/* A macro, so that the value is made only if it is wanted, and never copied: a processor stalls on
 * the wide loads of a copy so soon after the narrow stores, which halved the speed of dump. */
#define emit(out, key, ...) \
    (is_listening(out) ? emit_in_place(out, key, (dbmend_value[]){__VA_ARGS__}) : (void)0)

static inline void emit_open(struct emitter *out, const char *key, dbmend_kind kind)
{
    emit(out, key, (dbmend_value){.kind = kind});
}

static inline void emit_end(struct emitter *out)
{
    emit(out, NULL, (dbmend_value){.kind = DBMEND_END});
}

/* The members "type" and "value", and "raw" where it is needed. */
void emit_typed(struct emitter *out, const struct value_type *type, struct bytes stored);

#endif
