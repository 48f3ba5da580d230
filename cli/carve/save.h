/* Copies a find into the output folder, without filling its disk. */
#ifndef CLI_CARVE_SAVE_H
#define CLI_CARVE_SAVE_H

#include "cli/batch/job.h"

struct saver {
    const struct input *image;
    bool has_map;
    struct stat map_status;
    uint64_t allowance; /* what is left of --max-output */
    bool must_stop;     /* later finds would fail as the last did */
};

/* False, with a complaint, if nothing may be written to the folder of -o. */
bool saver_open(struct saver *saver, const struct input *image, const struct arguments *arguments);

/* Writes the input of an open job as `name`, with its map if some of it is unread. A dry run only
 * looks whether it could. False if that puts the job in trouble. */
bool save_find(struct saver *saver, struct job *job, const char *name);

#endif
