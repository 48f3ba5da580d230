/* Untrusted text in a CSV cell: never a formula, and safe on a terminal too. */
#ifndef CLI_SHOW_CSV_TEXT_H
#define CLI_SHOW_CSV_TEXT_H

#include "cli/output.h"

/* A whole cell, in quotes where it needs them. */
void output_csv_cell(struct output *out, const char *text, size_t size);

/* A part of a quoted cell. */
void output_csv_text(struct output *out, const char *text, size_t size, bool starts_cell);

#endif
