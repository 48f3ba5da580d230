/* The line in which a table's slots are learnt. */
#ifndef REPAIR_CYDB_STEADY_LINE_H
#define REPAIR_CYDB_STEADY_LINE_H

#include "repair/cydb/cydb.h"

/* How many bytes behind `at` slots start whose values are much steadier than those of the slots at
 * `at`; or 0. */
size_t shift_to_steadier_line(struct open_table *open, bool is_untidy, uint64_t at);

#endif
