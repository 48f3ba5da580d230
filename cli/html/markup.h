/* Untrusted text and bytes as HTML. */
#ifndef CLI_HTML_MARKUP_H
#define CLI_HTML_MARKUP_H

#include <dbmend/core.h>

#include "cli/output.h"

/* Safe between tags and in a quoted attribute. Unprintable characters show as on a terminal. */
void output_html(struct output *out, const char *text, size_t size);
void output_html_text(struct output *out, const char *text);

/* The inside of a <pre>: a few rows of bytes with the range marked, or for a length of 0 the place
 * between two bytes. */
void output_html_bytes(struct output *out, const dbmend_source *source, uint64_t offset,
                       uint64_t length);

#endif
