#include <string.h>

#include "cli/formats/header.h"

enum {
    HEADER_SIZE = 16
};

static void read_header_field(struct header *header, const dbmend_field *field)
{
    if (strcmp(field->where, "header.data_size") == 0)
        header->file_size = HEADER_SIZE + field->value->as.natural;
}

const struct schema nabladb_schema = {
    .format = "nabladb",
    .noun = "entry",
    .plural = "entries",
    .name_key = "name",
    .item_type_key = "type",
    .storage_keys = {"raw"},
    .checksum_part = "crc",
    .read_header_field = read_header_field,
};
