/* Colour on a terminal. It only adds to what the words and marks say. */
#ifndef CLI_TEXT_PAINT_H
#define CLI_TEXT_PAINT_H

#include "cli/files/output.h"

enum paint {
    PAINT_PLAIN,
    PAINT_BOLD,
    PAINT_FAINT,
    PAINT_RED,
    PAINT_YELLOW,
    PAINT_GREEN,
    PAINT_CYAN
};

/* Switches to a paint, if `color`. */
void set_paint(struct output *out, bool color, enum paint paint);

/* Writes trusted text in a paint, and switches back. */
void output_painted(struct output *out, bool color, enum paint paint, const char *text);

#endif
