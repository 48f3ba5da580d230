/* The search for the first two bytes of a magic, where a scan spends its time. */
#ifndef REPAIR_CARVE_LEADS_H
#define REPAIR_CARVE_LEADS_H

#include "core/options.h"
#include "repair/carve/carver.h"

/* Where in `view` the lead of any format first stands; or its size. */
size_t find_lead(struct bytes view, enum code_path path);

#endif
