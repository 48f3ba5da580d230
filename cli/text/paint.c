#include "cli/text/paint.h"

void set_paint(struct output *out, bool color, enum paint paint)
{
    static const char *const sequences[] = {
        [PAINT_PLAIN] = "\x1b[0m",  [PAINT_BOLD] = "\x1b[1m",      [PAINT_FAINT] = "\x1b[2m",
        [PAINT_RED] = "\x1b[1;31m", [PAINT_YELLOW] = "\x1b[1;33m", [PAINT_GREEN] = "\x1b[1;32m",
        [PAINT_CYAN] = "\x1b[1;36m"};

    if (color)
        output_text(out, sequences[paint]);
}

void output_painted(struct output *out, bool color, enum paint paint, const char *text)
{
    set_paint(out, color, paint);
    output_text(out, text);
    set_paint(out, color, PAINT_PLAIN);
}
