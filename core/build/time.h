/* Times: seconds since 1970, or a date as `dump --csv` writes it. */
#ifndef CORE_BUILD_TIME_H
#define CORE_BUILD_TIME_H

#include "core/build/getters.h"

/* False, with nothing refused, unless `node` is text that starts like a date. */
bool is_date(const struct node *node);

/* As get_integer over all of int64_t, but it also takes "2023-11-14 22:13:20", in UTC. */
bool get_time(dbmend_builder *builder, const struct node *node, int64_t *seconds);

#endif
