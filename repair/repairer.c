#include "repair/repairer.h"

#define ADDRESS_OF_REPAIRER(name) &name##_repairer,
static const struct repairer *const repairers[] = {FOR_EACH_FORMAT(ADDRESS_OF_REPAIRER)};
#undef ADDRESS_OF_REPAIRER

const struct repairer *repairer_for(const struct format *format)
{
    size_t i = 0;

    while (i + 1 < COUNT_OF(repairers) && format_at(i) != format)
        i++;
    return repairers[i];
}
