#include "cli/args/refusals.h"

#include <stdio.h>
#include <strings.h>
#include <unistd.h>

#include "cli/args/command.h"
#include "cli/args/suggest.h"
#include "cli/text/escape.h"

enum {
    NAME_SIZE = 64,
    ADVICE_SIZE = 128
};

static const struct flag *flag_named(const char *name)
{
    for (size_t i = 0; i < FLAG_TOTAL; i++)
        if (strcmp(flags[i].name, name) == 0 || (name[0] && name[0] == flags[i].letter && !name[1]))
            return &flags[i];
    return NULL;
}

static const struct flag *flag_with_choice(const struct command *command, const char *text)
{
    for (size_t i = 0; i < FLAG_TOTAL; i++)
        if (command_takes(command, flags[i].bit) && is_choice(command, &flags[i], text))
            return &flags[i];
    return NULL;
}

static const char *first_command_with(const struct command *const *commands,
                                      const struct flag *flag)
{
    for (size_t i = 0; flag && commands[i]; i++)
        if (command_takes(commands[i], flag->bit))
            return commands[i]->name;
    return NULL;
}

static const char *closest_flag(const struct command *command, const char *name)
{
    struct suggestion suggestion = {.typed = name};

    for (size_t i = 0; i < FLAG_TOTAL; i++)
        if (command_takes(command, flags[i].bit))
            suggestion_offer(&suggestion, flags[i].name);
    return suggestion.best;
}

/* `name` is the `word` without its dashes and its value. The result may be in `text`. */
static const char *advice_on_flag(const struct command *const *commands,
                                  const struct command *command, const char *word, const char *name,
                                  char text[ADVICE_SIZE])
{
    const struct flag *flag = flag_named(name);
    const struct flag *chooser = flag_with_choice(command, name);
    const char *closest = closest_flag(command, name);
    bool is_foreign = flag && !command_takes(command, flag->bit);
    const char *owner = is_foreign ? first_command_with(commands, flag) : NULL;

    if (access(word, F_OK) == 0)
        return "put ./ before a path that starts with -";
    if (is_foreign && flag->bit == FLAG_OUTPUT)
        return "it prints to standard output, so use '> FILE'";
    if (command_takes(command, FLAG_FILES_FROM)
        && (strcasecmp(name, "r") == 0 || strcmp(name, "recursive") == 0))
        return "it always reads a folder to its full depth";
    if (chooser)
        (void)snprintf(text, ADVICE_SIZE, "did you mean '--%s %s'?", chooser->name, name);
    else if (owner)
        (void)snprintf(text, ADVICE_SIZE, "%s has it", owner);
    else if (closest)
        (void)snprintf(text, ADVICE_SIZE, "did you mean '--%s'?", closest);
    else
        (void)snprintf(text, ADVICE_SIZE, "see 'dbmend %s --help'", command->name);
    return text;
}

void refuse_flag(const struct command *const *commands, const struct command *command,
                 const char *word)
{
    char name[NAME_SIZE] = "";
    char advice[ADVICE_SIZE];
    const char *start = word + strspn(word, "-");
    size_t length = strcspn(start, "=");

    memcpy(name, start, length < sizeof name ? length : 0);

    const struct flag *flag = flag_named(name);

    if (flag && start[length] && !flag->value_name && command_takes(command, flag->bit))
        complain(NULL, "--%s takes no value", flag->name);
    else
        complain(NULL, "%s has no flag '%s'; %s", command->name, word,
                 advice_on_flag(commands, command, word, name, advice));
}

static const char *closest_choice(const struct command *command, const struct flag *flag,
                                  const char *text)
{
    struct suggestion suggestion = {.typed = text};

    /* By its letters alone, "ndb" would be taken for "cdb". */
    for (size_t i = 0; flag->bit == FLAG_FORMAT && dbmend_format_at(i); i++)
        if (strcasecmp(dbmend_format_at(i)->extension + 1, text + (*text == '.')) == 0)
            return dbmend_format_at(i)->name;
    for (size_t i = 0; choices_of(command, flag)(i); i++)
        suggestion_offer(&suggestion, choices_of(command, flag)(i));
    return suggestion.best;
}

void refuse_choice(const struct command *command, const struct flag *flag, const char *text)
{
    const struct flag *chooser = flag_with_choice(command, text);
    const struct flag *namesake = flag_named(text);
    const char *closest = closest_choice(command, flag, text);
    char choices[CHOICES_SIZE];

    if (chooser)
        complain(NULL, "--%s has no '%s'; did you mean '--%s %s'?", flag->name, text, chooser->name,
                 text);
    else if (namesake && command_takes(command, namesake->bit))
        complain(NULL, "--%s has no '%s'; did you mean '--%s'?", flag->name, text, namesake->name);
    else if (closest)
        complain(NULL, "--%s has no '%s'; did you mean '%s'?", flag->name, text, closest);
    else
        complain(NULL, "--%s takes %s, not '%s'", flag->name, list_choices(command, flag, choices),
                 text);
}
