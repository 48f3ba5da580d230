#include "cli/args/arguments.h"

#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#include "cli/args/command.h"
#include "cli/args/flags.h"
#include "cli/args/refusals.h"
#include "cli/linux/resources.h"
#include "cli/text/escape.h"

enum {
    FIRST_LONG_FLAG = 256
};

/* Decimal or 0x hexadecimal, then perhaps K, M, G or T, also spelled as in KB or KiB. */
static bool parse_number(const char *text, uint64_t *number)
{
    static const char units[] = "KMGT";
    char *end;

    errno = 0;
    *number = strtoull(text, &end, strncasecmp(text, "0x", 2) == 0 ? 16 : 10);
    if (!isdigit((unsigned char)*text) || errno)
        return false;
    if (!*end)
        return true;

    const char *unit = strchr(units, toupper((unsigned char)*end++));

    if (!unit || (*end && strcasecmp(end, "B") != 0 && strcasecmp(end, "iB") != 0))
        return false;
    return !__builtin_mul_overflow(*number, (uint64_t)1 << 10 * (unit - units + 1), number);
}

static bool store_number(const struct flag *flag, const char *text, void *member)
{
    uint64_t number;

    if (!parse_number(text, &number)) {
        complain(NULL, "--%s takes a number such as 100, 0x40 or 16M, not '%s'", flag->name, text);
        return false;
    }
    if (number < flag->least || number > flag->most) {
        complain(NULL, "--%s must be from %" PRIu64 " to %" PRIu64 ", not %s", flag->name,
                 flag->least, flag->most, text);
        return false;
    }
    memcpy(member, &number, sizeof number);
    return true;
}

static bool store_time(const struct flag *flag, const char *text, uint64_t *milliseconds)
{
    char *end;
    double seconds = strtod(text, &end);

    if (*end || !(seconds >= 0.001 && seconds <= 86400)) {
        complain(NULL, "--%s takes seconds from 0.001 to 86400, not '%s'", flag->name, text);
        return false;
    }
    *milliseconds = ((uint64_t)(seconds * 2000) + 1) / 2;
    return true;
}

static bool add_to_list(const struct flag *flag, const char *text, struct text_list *list)
{
    size_t most = sizeof list->items / sizeof *list->items;

    if (list->count == most) {
        complain(NULL, "--%s may be given at most %zu times", flag->name, most);
        return false;
    }
    list->items[list->count++] = text;
    return true;
}

static bool store_value(const struct command *command, const struct flag *flag, const char *text,
                        struct arguments *arguments)
{
    void *member = (char *)arguments + flag->member;

    if (!text || !*text) {
        complain(NULL, "--%s needs a value: --%s %s", flag->name, flag->name, flag->value_name);
        return false;
    }
    if (flag->most)
        return store_number(flag, text, member);
    if (flag->is_time)
        return store_time(flag, text, member);
    if (flag->is_list)
        return add_to_list(flag, text, member);
    if (choices_of(command, flag) && !is_choice(command, flag, text)) {
        refuse_choice(command, flag, text);
        return false;
    }
    *(const char **)member = text;
    return true;
}

static const struct flag *flag_for(int code)
{
    for (int i = 0; code && i < FLAG_TOTAL; i++)
        if (code == FIRST_LONG_FLAG + i || code == flags[i].letter)
            return &flags[i];
    return NULL;
}

/* The leading "-" hands over operands in order, whatever POSIXLY_CORRECT says. */
static void describe_flags(const struct command *command, struct option *options, char *letters)
{
    letters = stpcpy(letters, "-:");
    for (int i = 0; i < FLAG_TOTAL; i++) {
        const struct flag *flag = &flags[i];
        int value = flag->implied ? optional_argument : required_argument;

        if (!command_takes(command, flag->bit))
            continue;
        *options++ = (struct option){flag->name, flag->value_name ? value : no_argument, NULL,
                                     FIRST_LONG_FLAG + i};
        if (flag->letter)
            *letters++ = flag->letter;
        if (flag->letter && flag->value_name)
            *letters++ = ':';
    }
}

/* `word` is where getopt_long stood when it returned `code`; `next` follows what it took. */
static bool take_flag(const struct command *const *commands, const struct command *command,
                      int code, const char *word, const char *next, struct arguments *arguments)
{
    const struct flag *flag = flag_for(code == ':' ? optopt : code);
    const char *value = code == ':' ? NULL : optarg;

    if (!flag) {
        refuse_flag(commands, command, word);
        return false;
    }
    if (!value && flag->implied && next && is_choice(command, flag, next)) {
        value = next;
        optind++;
    }
    arguments->given |= flag->bit;
    return !flag->value_name
           || store_value(command, flag, value ? value : flag->implied, arguments);
}

/* As getopt_long, which stands at word `at`. That of musl takes a lone "-" for the end of the
 * flags. */
static int next_flag(int argc, char **argv, int at, const char *letters,
                     const struct option *options)
{
    int code = getopt_long(argc, argv, letters, options, NULL);

    if (code != -1 || optind != at || at >= argc || strcmp(argv[at], "-") != 0)
        return code;
    optarg = argv[optind++];
    return 1;
}

bool parse_arguments(const struct command *const *commands, const struct command *command, int argc,
                     char **argv, struct arguments *arguments)
{
    struct option options[FLAG_TOTAL + 1] = {{0}};
    char letters[2 * FLAG_TOTAL + 3] = "";

    /* Operands move to the front of argv, over words that have been read. */
    *arguments = (struct arguments){.operands = argv + 1,
                                    .color = "auto",
                                    .length = UINT64_MAX,
                                    .count = 100,
                                    .timeout = 5000,
                                    .max_findings = 100,
                                    .max_members = 100000};
    describe_flags(command, options, letters);
    optind = 0;
    for (int at = 1, code; (code = next_flag(argc, argv, at, letters, options)) != -1;
         at = optind) {
        if (code == 1)
            arguments->operands[arguments->operand_count++] = optarg;
        else if (!take_flag(commands, command, code, argv[at], argv[optind], arguments))
            return false;
    }
    if (command->takes_program && optind < argc)
        arguments->program = argv + optind;
    while (!arguments->program && optind < argc)
        arguments->operands[arguments->operand_count++] = argv[optind++];
    return true;
}

dbmend_options *options_from_arguments(const struct arguments *arguments)
{
    dbmend_options *options = dbmend_options_new();

    if (!options)
        return NULL;
    /* The parser has checked every value. */
    (void)dbmend_options_set_format(options, arguments->format);
    (void)dbmend_options_set(options, DBMEND_OPTION_STRICT, has_flag(arguments, FLAG_STRICT));
    (void)dbmend_options_set(options, DBMEND_OPTION_RESEAL, has_flag(arguments, FLAG_RESEAL));
    if (has_flag(arguments, FLAG_MAX_RECORD))
        (void)dbmend_options_set(options, DBMEND_OPTION_MAX_RECORD, arguments->max_record);
    if (has_flag(arguments, FLAG_MAX_GROWTH))
        (void)dbmend_options_set(options, DBMEND_OPTION_MAX_GROWTH, arguments->max_growth);
    return options;
}

bool wants_color(const struct arguments *arguments, int fd)
{
    const char *no_color = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");

    if (strcmp(arguments->color, "auto") != 0)
        return strcmp(arguments->color, "always") == 0;
    return !(no_color && *no_color) && !(terminal && strcmp(terminal, "dumb") == 0) && isatty(fd);
}

unsigned thread_count(const struct arguments *arguments)
{
    if (arguments->jobs)
        return (unsigned)arguments->jobs;

    unsigned cores = usable_cores();

    return cores < MOST_JOBS ? cores : MOST_JOBS;
}
