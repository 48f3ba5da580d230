/* The table of flags, for the parser and for --help. */
#ifndef CLI_FLAGS_H
#define CLI_FLAGS_H

#include "cli/args/arguments.h"

enum {
    FLAG_TOTAL = 25,
    MOST_JOBS = 256,
    CHOICES_SIZE = 80
};

struct flag {
    enum flag_bit bit;
    char letter; /* or 0 */
    const char *name;
    const char *help;
    const char *value_name; /* NULL for a switch */
    size_t member;          /* where in struct arguments its value goes */
    uint64_t least, most;   /* a number's range; `most` is 0 for a text */
    const char *(*choice_at)(size_t index);
    const char *implied; /* its value when it stands alone, or NULL if it needs one */
};

extern const struct flag flags[FLAG_TOTAL];

bool is_choice(const struct flag *flag, const char *text);

/* Fills and returns `text`: "auto, always or never". */
const char *list_choices(const struct flag *flag, char text[CHOICES_SIZE]);

#endif
