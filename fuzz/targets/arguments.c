/* Any words are refused with one complaint, or give values that their flags allow. Each word is a
 * number exactly if a second reading of it says so. An input has a word on each line. */
#include "cli/args/arguments.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/args/flags.h"
#include "cli/command_line.h"
#include "fuzz/oracles/require.h"

enum {
    MOST_WORDS = 32
};

static unsigned complaints;

/* NOLINTBEGIN(bugprone-reserved-identifier) */
__attribute__((format(printf, 2, 3))) void __wrap_complain(const char *subject, const char *format,
                                                           ...);

void __wrap_complain(const char *subject, const char *format, ...)
{
    va_list values;

    (void)subject;
    va_start(values, format);
    REQUIRE(vsnprintf(NULL, 0, format, values) > 0);
    va_end(values);
    complaints++;
}

/* The advice on an unknown flag asks whether it names a file. No real one may decide that. */
int __wrap_access(const char *path, int mode);

int __wrap_access(const char *path, int mode)
{
    (void)mode;
    return strlen(path) % 2 ? 0 : -1;
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* `words` ends with a NULL. The first names the command, or else stands for the first one. */
static const struct command *parse(char **words, int count, struct arguments *arguments)
{
    const struct command *command = all_commands[0];

    for (size_t i = 0; all_commands[i]; i++)
        if (strcmp(all_commands[i]->name, words[0]) == 0)
            command = all_commands[i];
    complaints = 0;

    bool is_accepted = parse_arguments(all_commands, command, count, words, arguments);

    REQUIRE(complaints == !is_accepted);
    return is_accepted ? command : NULL;
}

static void require_allowed(const struct command *command, const struct flag *flag,
                            const void *member)
{
    REQUIRE(command_takes(command, flag->bit));
    if (flag->most || flag->is_time) {
        uint64_t number = *(const uint64_t *)member;

        REQUIRE(flag->is_time ? number >= 1 && number <= UINT64_C(86400000)
                              : number >= flag->least && number <= flag->most);
    } else if (flag->is_list) {
        const struct text_list *list = member;

        REQUIRE(list->count && list->count <= COUNT_OF(list->items)
                && list->items[list->count - 1][0]);
    } else if (flag->value_name) {
        const char *text = *(const char *const *)member;

        REQUIRE(text[0] && (!choices_of(command, flag) || is_choice(command, flag, text)));
    }
}

static bool read_number(const char *word, uint64_t *number)
{
    static const char digits[] = "0123456789abcdef";
    static const char *const units[] = {"k", "kb", "kib", "m", "mb", "mib",
                                        "g", "gb", "gib", "t", "tb", "tib"};
    bool is_hex = strncasecmp(word, "0x", 2) == 0;
    const char *start = is_hex ? word + 2 : word;
    size_t base = is_hex ? 16 : 10;
    const char *digit;

    *number = 0;
    for (word = start; (digit = memchr(digits, tolower((unsigned char)*word), base)) != NULL;
         word++) {
        uint64_t value = (uint64_t)(digit - digits);

        if (*number > (UINT64_MAX - value) / base)
            return false;
        *number = *number * base + value;
    }
    for (size_t i = 0; i < COUNT_OF(units) && word != start; i++)
        if (strcasecmp(word, units[i]) == 0) {
            size_t shift = 10 * (i / 3 + 1);
            bool fits = *number <= UINT64_MAX >> shift;

            *number <<= shift;
            return fits;
        }
    return word != start && !*word;
}

static void require_same_number(char *word)
{
    char *words[] = {(char[]){"inspect"}, (char[]){"--offset"}, word, NULL};
    struct arguments arguments;
    uint64_t number;
    bool is_number = read_number(word, &number);

    REQUIRE((parse(words, 3, &arguments) != NULL) == is_number);
    REQUIRE(!is_number || arguments.offset == number);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bytes rest = setup_of(data, size, NULL).input;
    char *owned[MOST_WORDS];
    char *words[MOST_WORDS + 1] = {0};
    struct arguments arguments;
    int count = 0;

    /* Each in a block of its own, so that a sanitizer sees a read past its end. */
    do {
        struct bytes line = pop_until(&rest, '\n');

        words[count] = owned[count] = strndup((const char *)line.data, line.size);
        REQUIRE(words[count]);
        require_same_number(words[count++]);
    } while (rest.size && count < MOST_WORDS);

    const struct command *command = parse(words, count, &arguments);

    REQUIRE(!command || arguments.operand_count < (size_t)count);
    for (size_t i = 0; command && i < FLAG_TOTAL; i++)
        if (has_flag(&arguments, flags[i].bit))
            require_allowed(command, &flags[i], (const char *)&arguments + flags[i].member);
    while (count)
        free(owned[--count]);
    return 0;
}
