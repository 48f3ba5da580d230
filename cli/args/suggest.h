/* Finds the name that a mistyped word was meant to be. */
#ifndef CLI_ARGS_SUGGEST_H
#define CLI_ARGS_SUGGEST_H

#include <stddef.h>

/* Start with {.typed = word}, and offer each name. */
struct suggestion {
    const char *typed;
    const char *best; /* NULL while no name is close */
    size_t distance;
};

void suggestion_offer(struct suggestion *suggestion, const char *name);

#endif
