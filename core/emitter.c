#include "core/emitter.h"

dbmend_status dbmend_record_walk(const dbmend_record *record, dbmend_value_fn *visit, void *context)
{
    const struct record *whole = (const struct record *)record;
    struct emitter out = {visit, context, false};

    emit_open(&out, NULL, DBMEND_OBJECT);
    whole->describe(whole, &out);
    emit_end(&out);
    return out.stopped ? DBMEND_STOPPED : DBMEND_OK;
}
