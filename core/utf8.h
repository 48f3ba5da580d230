#ifndef CORE_UTF8_H
#define CORE_UTF8_H

#include "core/bytes.h"

/* Measures the character at the start of `text`, which is not empty. If it is not `valid`, the
 * result is the bytes that one replacement character stands for. */
size_t utf8_step(struct bytes text, bool *valid);

/* The length of the longest prefix that is UTF-8. */
size_t utf8_prefix(struct bytes text);

#endif
