/* Files that users mistake for a database. */
#ifndef CORE_FOREIGN_H
#define CORE_FOREIGN_H

#include "core/fault.h"

/* A file that may hold a database's bytes, but is not one with something in front. */
bool is_container(struct bytes head, struct fault *fault);

/* Text that stands where a database should be. */
bool is_stand_in(struct bytes head, struct fault *fault);

/* The offset of the first U+FFFD, if all of `head` is UTF-8; otherwise NOWHERE. */
uint64_t find_replacement(struct bytes head);

/* Whether a binary file has no zero byte at all, and spaces where its header should have some. */
bool has_spaces_for_zeros(struct bytes head, struct fault *fault);

#endif
