#include "cli/formats/schema.h"

const struct schema dr4_schema = {
    .format = "dr4",
    .noun = "row",
    .plural = "rows",
    .values_key = "values",
    .item_type_key = "type",
    .storage_keys = {"raw", "offsets", "document", "empty_documents"},
};
