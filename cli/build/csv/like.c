#include "cli/build/csv/like.h"

#include "cli/build/csv/names.h"
#include "cli/build/csv/table.h"
#include "cli/formats/records.h"

bool csv_holds_records(const struct schema *schema)
{
    return schema->index_key || schema->names_key;
}

static bool put_value(void *builder, const dbmend_value *value)
{
    return dbmend_builder_put(builder, value) == DBMEND_OK;
}

static bool put_header(void *builder, const dbmend_record *header)
{
    (void)dbmend_record_walk(header, put_value, builder);
    return false;
}

dbmend_status build_from_csv(dbmend_builder *builder, const struct like *like, dbmend_read_fn *read,
                             void *source, struct build_result *result)
{
    struct build_text text;

    build_text_open(&text, builder, read, source, result);

    dbmend_status status = build_start_record(&text, 1);

    /* A builder that failed says so at its next call. */
    if (status == DBMEND_OK)
        status = read_records(like->source, like->header->format, put_header, builder);
    if (status != DBMEND_OK)
        return build_text_close(&text, status);
    return like->header->schema->index_key ? build_table(&text, like->header)
                                           : build_names(&text, like->source, like->header);
}
