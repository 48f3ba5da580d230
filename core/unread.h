/* Bytes that the caller says were never read. They are damage, whatever they hold. */
#ifndef CORE_UNREAD_H
#define CORE_UNREAD_H

#include "core/decoder.h"

/* The first range that ends behind `offset`; or NULL. */
const dbmend_range *next_unread(const dbmend_options *options, uint64_t offset);

/* Whether the fault touches such bytes, and so tells nothing new. */
bool is_caused_by_unread(const dbmend_options *options, const struct fault *fault);

/* Reports each range of them, once the source's size is known. */
void report_unread(struct decoder *decoder);

#endif
