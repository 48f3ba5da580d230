#include "core/emitter.h"

bool emitter_ignore(void *context, const dbmend_value *value)
{
    (void)context;
    (void)value;
    return false;
}

dbmend_status dbmend_record_walk(const dbmend_record *record, dbmend_value_fn *visit, void *context)
{
    const struct record *whole = (const struct record *)record;
    struct emitter out = {visit, context};

    emit_open(&out, NULL, DBMEND_OBJECT);
    whole->describe(whole, &out);
    emit_end(&out);
    return out.visit == emitter_ignore ? DBMEND_STOPPED : DBMEND_OK;
}
