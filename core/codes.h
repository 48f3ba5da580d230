#ifndef CORE_CODES_H
#define CORE_CODES_H

#include <dbmend/core.h>

enum code {
#define CODE(id, name, severity, summary, explanation, remedy) id,
#include "core/code_table.h"
    CODE_COUNT
};

/* What a fix says that it did. */
enum wording {
    NO_FIX,
#define FIX(id, code, action, caveat) id,
#include "core/code_table.h"
    WORDING_COUNT
};

enum code code_of_wording(enum wording wording);

/* Writes a fix's message, with `numbers` in the wording's blanks. */
void word_fix(enum wording wording, const uint64_t *numbers, bool is_guess, char *text,
              size_t size);

static inline bool is_error(enum code code)
{
    return dbmend_code_at(code)->severity == DBMEND_ERROR;
}

#endif
