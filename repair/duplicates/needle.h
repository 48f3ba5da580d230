/* The search for some bytes among many, with which the search for repeats spends its time. */
#ifndef REPAIR_DUPLICATES_NEEDLE_H
#define REPAIR_DUPLICATES_NEEDLE_H

#include "core/bytes.h"
#include "core/options.h"

/* Where in `view` the needle, which is not empty, first stands; or NULL. */
const uint8_t *find_needle(struct bytes view, struct bytes needle, enum code_path path);

#endif
