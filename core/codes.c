#include "core/codes.h"

#include "core/bytes.h"

const dbmend_code *dbmend_code_at(size_t index)
{
    static const dbmend_code codes[] = {
#define CODE(id, name, severity, summary, explanation, remedy) \
    {name, DBMEND_##severity, summary, explanation, remedy},
#include "core/code_table.h"
#undef CODE
    };

    return index < CODE_COUNT ? &codes[index] : NULL;
}

const char *dbmend_status_text(dbmend_status status)
{
    static const char *const texts[] = {
        [DBMEND_OK] = "success",
        [DBMEND_NO_MEMORY] = "out of memory",
        [DBMEND_READ_FAILED] = "the input could not be read",
        [DBMEND_SCRATCH_FAILED] = "the scratch space could not be used",
        [DBMEND_STOPPED] = "stopped by a callback",
        [DBMEND_RECORD_LIMIT] = "a record is larger than the limit",
        [DBMEND_GROWTH_LIMIT] = "the repair would add more bytes than the limit",
        [DBMEND_BAD_ARGUMENT] = "an argument is not valid",
        [DBMEND_BAD_REFERENCE] = "the reference is not a CYDB table with a sound header",
        [DBMEND_BAD_RECORD] = "a record cannot be built",
    };

    return (size_t)status < COUNT_OF(texts) ? texts[status] : "unknown status";
}

const char *dbmend_version(void)
{
    return DBMEND_VERSION;
}
