#include "tests/property/trials.h"

#include <stdio.h>

void for_each_trial(size_t seeds, size_t most_records, void (*test)(const struct trial *trial))
{
    size_t mark = scrap_mark();

    for (enum family family = CDB; family < FAMILIES; family++)
        for (size_t number = 0; damage_kind_at(number); number++) {
            const struct damage_kind *kind = damage_kind_at(number);

            for (size_t i = 0; i < seeds && applies_to(kind, family) && !kind->is_large; i++) {
                /* Each kind starts at another variant, so that a few seeds reach them all. */
                struct trial trial = make_trial(family, kind, number * seeds + i, most_records);

                test(&trial);
                scrap_release(mark);
            }
        }
}

void assert_in_trial(const struct trial *trial, const char *complaint)
{
    if (!*complaint)
        return;
    /* cmocka cuts its messages short. */
    fprintf(stderr, "%s\n%s\n", as_hex(trial->job.input), wreck_text(&trial->wreck));
    fail_msg("%s: %s", trial->name, complaint);
}
