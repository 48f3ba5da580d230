#include "cli/formats/schema.h"

const struct schema cdb_schema = {
    .format = "cdb",
    .noun = "entry",
    .plural = "entries",
    .name_key = "command",
    .names_key = "packages",
};
