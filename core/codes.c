#include "core/codes.h"

#include <inttypes.h>
#include <stdio.h>

#include "core/bytes.h"

const dbmend_code *dbmend_code_at(size_t index)
{
    static const dbmend_code codes[] = {
#define CODE(id, name, severity, summary, explanation, remedy) \
    {name, DBMEND_##severity, summary, explanation, remedy},
#include "core/code_table.h"
    };

    return index < CODE_COUNT ? &codes[index] : NULL;
}

static const struct {
    enum code code;
    const char *action;
    const char *caveat;
} wordings[WORDING_COUNT] = {
    [NO_FIX] = {.action = ""},
#define FIX(id, code, action, caveat) [id] = {code, action, caveat},
#include "core/code_table.h"
};

enum code code_of_wording(enum wording wording)
{
    return wordings[wording].code;
}

void word_fix(enum wording wording, const uint64_t *numbers, bool is_guess, char *text, size_t size)
{
    const char *caveat = wordings[wording].caveat;
    uint64_t number = 0;
    size_t length = 0;

    for (const char *letter = wordings[wording].action; *letter && length + 1 < size; letter++) {
        if (*letter == '#') {
            number = *numbers++;
            (void)snprintf(text + length, size - length, "%" PRIu64, number);
            length += strlen(text + length);
        } else if (*letter != '~') {
            text[length++] = *letter;
        } else if (number != 1) {
            text[length++] = 's';
        }
    }
    text[length] = '\0';
    if (is_guess)
        (void)snprintf(text + length, size - length, "; %s",
                       caveat ? caveat : "another reading fits nearly as well");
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
