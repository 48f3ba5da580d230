/* What repair knows of each format. */
#ifndef REPAIR_REPAIRER_H
#define REPAIR_REPAIRER_H

#include "repair/plan/plan.h"

struct repairer {
    /* Adds layers that leave no error. The database starts at offset 0. */
    void (*repair)(dbmend_plan *plan);
    /* Adds layers that clear warnings. It is called again while some remain. */
    void (*tidy)(dbmend_plan *plan);
    /* Whether the options' reference can lend a header to this format. May be NULL. */
    bool (*accepts_reference)(dbmend_plan *plan);
    /* A lost record stays in the result, as nulls. */
    bool keeps_lost_as_nulls;
};

#define DECLARE_REPAIRER(name) extern const struct repairer name##_repairer;
FOR_EACH_FORMAT(DECLARE_REPAIRER)
#undef DECLARE_REPAIRER

#endif
