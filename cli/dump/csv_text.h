/* Untrusted text in a CSV cell: never a formula, and safe on a terminal too. */
#ifndef CLI_DUMP_CSV_TEXT_H
#define CLI_DUMP_CSV_TEXT_H

#include "cli/files/output.h"

/* The heading of the column that --states adds. */
#define STATE_COLUMN "state"

/* A whole cell, in quotes where it needs them. */
void output_csv_cell(struct output *out, const char *text, size_t size);

/* A part of a quoted cell. */
void output_csv_text(struct output *out, const char *text, size_t size, bool starts_cell);

/* The reverse, in place, for a cell that has lost its quotes: drops the guards against formulas,
 * and undoes the escapes but that of NUL. */
void unescape_csv_text(char *text);

#endif
