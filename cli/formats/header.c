#include "cli/formats/header.h"

#include <stdlib.h>
#include <string.h>

#include "cli/formats/records.h"

struct reading {
    struct header *header;
    bool out_of_memory;
};

bool header_add_column(struct header *header, const dbmend_value *name)
{
    size_t count = header->column_count;

    /* The room doubles at 0, 1, 3, 7 and so on. */
    if ((count & (count + 1)) == 0) {
        struct column *columns = realloc(header->columns, (2 * count + 1) * sizeof *columns);

        if (!columns)
            return false;
        header->columns = columns;
    }

    struct column *column = &header->columns[header->column_count++];
    size_t size = name->as.bytes.size;

    column->name_size = size < sizeof column->name ? size : sizeof column->name;
    memcpy(column->name, name->as.bytes.data, column->name_size);
    return true;
}

static bool take_field(void *context, const dbmend_field *field)
{
    struct header *header = ((struct reading *)context)->header;

    header->schema->read_header_field(header, field);
    return !header->file_size;
}

static bool take_first_record(void *context, const dbmend_record *record)
{
    struct reading *reading = context;
    struct header *header = reading->header;

    if (record->is_header && header->schema->read_header)
        reading->out_of_memory = !header->schema->read_header(header, record);
    return false;
}

dbmend_status header_read(struct header *header, const dbmend_source *source,
                          const dbmend_format *format)
{
    const struct schema *schema = schema_of(format);
    struct reading reading = {header, false};

    *header = (struct header){.format = format, .schema = schema};
    if (!schema->read_header && !schema->read_header_field)
        return DBMEND_OK;

    dbmend_status status = read_records_and_fields(
        source, format, take_first_record, schema->read_header_field ? take_field : NULL, &reading);

    return reading.out_of_memory ? DBMEND_NO_MEMORY : status;
}

void header_free(struct header *header)
{
    free(header->columns);
    header->columns = NULL;
    header->column_count = 0;
}

dbmend_value time_of_index(const struct header *header, int64_t index)
{
    dbmend_value time = {.kind = DBMEND_INT};

    time.is_time = header->duration
                   && !__builtin_mul_overflow(index, header->duration, &time.as.integer)
                   && !__builtin_add_overflow(time.as.integer, header->origin, &time.as.integer);
    return time;
}
