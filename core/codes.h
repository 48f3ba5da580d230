#ifndef CORE_CODES_H
#define CORE_CODES_H

#include <dbmend/core.h>

enum code {
#define CODE(id, name, severity, summary, explanation, remedy) id,
#include "core/code_table.h"
#undef CODE
    CODE_COUNT
};

static inline bool is_error(enum code code)
{
    return dbmend_code_at(code)->severity == DBMEND_ERROR;
}

#endif
