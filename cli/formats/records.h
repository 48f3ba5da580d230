#ifndef CLI_FORMATS_RECORDS_H
#define CLI_FORMATS_RECORDS_H

#include <dbmend/core.h>

/* The most that DBMEND_OPTION_MAX_RECORD allows. */
enum {
    LARGEST_RECORD = 1 << 30
};

/* Reads a source whose format is known, and whose records have passed a limit on their size once.
 * Fails as dbmend_check does, but `on_record` may stop it without a failure. */
dbmend_status read_records(const dbmend_source *source, const dbmend_format *format,
                           dbmend_record_fn *on_record, void *context);

/* The same with `on_field` too, which may be NULL. */
dbmend_status read_records_and_fields(const dbmend_source *source, const dbmend_format *format,
                                      dbmend_record_fn *on_record, dbmend_field_fn *on_field,
                                      void *context);

#endif
