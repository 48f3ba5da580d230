/* Reads an image for the library's scan: past its holes, and with a note of how far it has come. */
#ifndef CLI_CARVE_SCAN_H
#define CLI_CARVE_SCAN_H

#include <dbmend/carve.h>

#include "cli/files/input.h"
#include "cli/reports/report.h"

/* Calls dbmend_carve, and keeps `progress` up to date. */
dbmend_status scan_image(const struct input *image, const dbmend_options *options,
                         struct scan_progress *progress, dbmend_find_fn *on_find, void *context);

#endif
