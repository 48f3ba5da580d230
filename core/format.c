#include "core/format.h"

const struct format *format_at(size_t index)
{
#define ADDRESS_OF_FORMAT(name) &name##_format,
    static const struct format *const formats[] = {FOR_EACH_FORMAT(ADDRESS_OF_FORMAT) NULL};
#undef ADDRESS_OF_FORMAT

    return formats[min_u64(index, COUNT_OF(formats) - 1)];
}

const dbmend_format *dbmend_format_at(size_t index)
{
    return format_at(index) ? &format_at(index)->about : NULL;
}
