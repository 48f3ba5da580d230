#include "cli/formats/records.h"

dbmend_status read_records_and_fields(const dbmend_source *source, const dbmend_format *format,
                                      dbmend_record_fn *on_record, dbmend_field_fn *on_field,
                                      void *context)
{
    dbmend_options *options = dbmend_options_new();
    dbmend_report *report;

    if (!options)
        return DBMEND_NO_MEMORY;
    (void)dbmend_options_set_format(options, format->name);
    (void)dbmend_options_set(options, DBMEND_OPTION_MAX_RECORD, LARGEST_RECORD);
    dbmend_options_on_record(options, on_record, context);
    dbmend_options_on_field(options, on_field, context);

    dbmend_status status = dbmend_check(source, options, &report);

    dbmend_report_free(report);
    dbmend_options_free(options);
    return status == DBMEND_STOPPED ? DBMEND_OK : status;
}

dbmend_status read_records(const dbmend_source *source, const dbmend_format *format,
                           dbmend_record_fn *on_record, void *context)
{
    return read_records_and_fields(source, format, on_record, NULL, context);
}
