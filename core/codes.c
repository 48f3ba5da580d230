#include "core/codes.h"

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

/* A file may have millions of fixes, for which snprintf is too slow. */
struct sentence {
    char *text;
    size_t length;
    size_t most;
};

static void add_letters(struct sentence *sentence, const char *letters, size_t count)
{
    count = (size_t)min_u64(count, sentence->most - sentence->length);
    memcpy(sentence->text + sentence->length, letters, count);
    sentence->length += count;
}

static void add_number(struct sentence *sentence, uint64_t number)
{
    char digits[20];
    size_t first = sizeof digits;

    do
        digits[--first] = (char)('0' + number % 10);
    while (number /= 10);
    add_letters(sentence, digits + first, sizeof digits - first);
}

void word_fix(enum wording wording, const uint64_t *numbers, bool is_guess, char *text, size_t size)
{
    struct sentence sentence = {text, 0, size - 1};
    const char *caveat = wordings[wording].caveat;
    uint64_t number = 0;

    for (const char *rest = wordings[wording].action; *rest; rest += *rest != '\0') {
        size_t count = strcspn(rest, "#~");

        add_letters(&sentence, rest, count);
        rest += count;
        if (*rest == '#') {
            number = *numbers++;
            add_number(&sentence, number);
        } else if (*rest == '~' && number != 1) {
            add_letters(&sentence, "s", 1);
        }
    }
    if (is_guess) {
        caveat = caveat ? caveat : "another reading fits nearly as well";
        add_letters(&sentence, "; ", 2);
        add_letters(&sentence, caveat, strlen(caveat));
    }
    text[sentence.length] = '\0';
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
