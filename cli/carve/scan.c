#include "cli/carve/scan.h"

struct scan {
    const struct input *image;
    struct scan_progress *progress;
    dbmend_find_fn *on_find;
    void *context;
};

static bool read_image(void *context, uint64_t offset, void *buffer, size_t size)
{
    const struct scan *scan = context;

    scan->progress->offset = offset;
    return dbmend_source_read(scan->image->source, offset, buffer, size) == DBMEND_OK;
}

static uint64_t skip_hole(void *context, uint64_t offset)
{
    return input_skip_hole(((const struct scan *)context)->image, offset);
}

static bool pass_find_on(void *context, const dbmend_find *find)
{
    const struct scan *scan = context;

    return scan->on_find(scan->context, find);
}

dbmend_status scan_image(const struct input *image, const dbmend_options *options,
                         struct scan_progress *progress, dbmend_find_fn *on_find, void *context)
{
    struct scan scan = {image, progress, on_find, context};
    dbmend_source *source = dbmend_source_from_reader(read_image, &scan, progress->size);
    dbmend_status status =
        source ? dbmend_carve(source, options, pass_find_on, skip_hole, &scan) : DBMEND_NO_MEMORY;

    dbmend_source_free(source);
    return status;
}
