/* Untrusted text and bytes as HTML. */
#ifndef CLI_REPORTS_HTML_MARKUP_H
#define CLI_REPORTS_HTML_MARKUP_H

#include <dbmend/core.h>

#include "cli/files/output.h"

/* Safe between tags and in a quoted attribute. Unprintable characters show as on a terminal. */
void output_html(struct output *out, const char *text, size_t size);
void output_html_text(struct output *out, const char *text);

/* Between tags, so that right-to-left text cannot reorder the numbers around it. */
void output_html_isolated(struct output *out, const char *text, size_t size);

/* A trusted `lead` and the text; or nothing, if the text is NULL. */
void print_html_detail(struct output *out, const char *lead, const char *text);

/* The inside of a <pre>: a few rows of bytes with the range marked, or for a length of 0 the place
 * between two bytes. */
void output_html_bytes(struct output *out, const dbmend_source *source, uint64_t offset,
                       uint64_t length);

#endif
