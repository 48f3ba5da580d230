/* The table of flags, for the parser and for --help. */
#ifndef CLI_ARGS_FLAGS_H
#define CLI_ARGS_FLAGS_H

#include "cli/args/command.h"

enum {
    FLAG_TOTAL = 36,
    MOST_JOBS = 256,
    CHOICES_SIZE = 80
};

struct flag {
    flag_set bit;
    const char *name;
    const char *help;
    const char *value_name; /* NULL for a switch */
    size_t member;          /* where in struct arguments its value goes */
    uint64_t least, most;   /* a number's range; `most` is 0 for a text */
    name_at_fn *choice_at;
    const char *implied; /* its value when it stands alone, or NULL if it needs one */
    char letter;         /* or 0 */
    bool is_list;        /* its member is a struct text_list */
    bool is_time;        /* typed in seconds, and kept in milliseconds */
};

extern const struct flag flags[FLAG_TOTAL];

/* NULL unless the flag takes one of a few words. */
name_at_fn *choices_of(const struct command *command, const struct flag *flag);
bool is_choice(const struct command *command, const struct flag *flag, const char *text);

/* Fills and returns `text`: "auto, always or never". */
const char *list_choices(const struct command *command, const struct flag *flag,
                         char text[CHOICES_SIZE]);

#endif
