/* A set of texts, for what a run must not take twice. */
#ifndef CLI_BATCH_CLAIMS_H
#define CLI_BATCH_CLAIMS_H

#include <stdbool.h>

struct claims {
    void *tree;
};

struct claim {
    int mark;   /* 0 at first */
    char *note; /* NULL at first; freed with the set */
    char text[];
};

/* Finds the text, or adds it. NULL if memory runs out. */
struct claim *claim(struct claims *claims, const char *text);
bool is_claimed(const struct claims *claims, const char *text);
void claims_free(struct claims *claims);

#endif
