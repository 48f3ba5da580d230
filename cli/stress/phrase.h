/* Short texts that are put together from lines of a program's output. */
#ifndef CLI_STRESS_PHRASE_H
#define CLI_STRESS_PHRASE_H

#include <stddef.h>

enum {
    PHRASE_SIZE = 512
};

/* A zeroed phrase is empty. What does not fit is left off. */
struct phrase {
    char text[PHRASE_SIZE];
};

const char *line_start(const char *text, const char *at);

/* The start of the next line, or the end of the text. */
const char *line_after(const char *at);

/* From `at` to the end of its line, without blanks at either end. */
struct phrase rest_of_line(const char *at);

void phrase_add(struct phrase *phrase, const char *text);

/* Adds the text without what differs from input to input: a number or an address becomes N, and
 * what stands in quotes becomes "...". */
void phrase_add_masked(struct phrase *phrase, const char *text);

/* Ends the phrase before the first `stop`, if it has one. */
void phrase_cut(struct phrase *phrase, const char *stop);

#endif
