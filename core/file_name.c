#include "core/file_name.h"

#include <strings.h>

#define SEPARATORS " .-_~:+,@#()"
#define DIGITS "0123456789"

/* The length of the word at `text`, if it is one that marks a copy; otherwise 0. */
static size_t copy_word_at(const char *text)
{
    /* Where one starts with another, the longer comes first. */
    static const char *const words[] = {
        "backup", "bak",  "bck",  "bkp",      "old",  "new",       "original", "orig",    "copy",
        "saved",  "save", "sav",  "previous", "prev", "temp",      "tmp",      "rpmsave", "rpmorig",
        "rpmnew", "dpkg", "dist", "damaged",  "bad",  "corrupted", "corrupt",  "broken"};

    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strncasecmp(text, words[i], strlen(words[i])) == 0)
            return strlen(words[i]);
    return 0;
}

/* A number, or a time as ISO 8601 has it. A lone "7z" is neither. */
static size_t number_at(const char *text)
{
    size_t length = strspn(text, DIGITS);
    const char *rest = text + length;
    bool has_letter = strncasecmp(rest, "Z", 1) == 0
                      || (strncasecmp(rest, "T", 1) == 0 && strspn(rest + 1, DIGITS));

    return length + (length > 1 && has_letter);
}

/* Nothing, or such as ".1", "~", ".bak2", "-20261201" and " (copy)". */
static bool marks_copy(const char *ending)
{
    size_t length = strspn(ending, SEPARATORS);

    while (length) {
        ending += length;
        length = strspn(ending, SEPARATORS) + number_at(ending) + copy_word_at(ending);
    }
    return !*ending;
}

static bool is_copy_of(const char *name, const char *start)
{
    return strncasecmp(name, start, strlen(start)) == 0 && marks_copy(name + strlen(start));
}

const struct format *format_named_by(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;

    /* A Mac keeps a file's attributes in a companion of this name, where it has no other place. */
    if (name[0] == '.' && name[1] == '_')
        return NULL;
    for (size_t i = 0; format_at(i); i++) {
        const struct format *format = format_at(i);

        if (format->usual_name && is_copy_of(name, format->usual_name))
            return format;
        for (const char *dot = strchr(name, '.'); dot; dot = strchr(dot + 1, '.'))
            if (is_copy_of(dot, format->about.extension))
                return format;
    }
    return NULL;
}
