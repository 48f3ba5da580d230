/* The scan: at each magic, its format says how far the database reaches, if it is one. */
#include "repair/carve/image.h"

#define LIST_CARVER(name) &name##_carver,
const struct carver *const carvers[CARVERS] = {FOR_EACH_FORMAT(LIST_CARVER)};

static size_t carver_at(struct image *image, uint64_t start)
{
    struct bytes glance = image_peek(image, start, START_GLANCE);
    size_t which = 0;

    while (which < CARVERS && !carvers[which]->is_start(glance))
        which++;
    return which;
}

static struct extent measure(struct image *image, const struct carver *carver, uint64_t start)
{
    image->carver = carver;
    image->scan.prober.syntax = carver->format->syntax;
    return carver->measure(image, start);
}

static void scan_image(struct image *image, const struct format *only, dbmend_find_fn *on_find)
{
    /* No byte is measured twice for one format. */
    uint64_t measured_until[CARVERS] = {0};

    for (uint64_t from = 0; from < image->size;) {
        uint64_t start = image_next_start(image, NULL, from, image->size);
        size_t which = carver_at(image, start);

        from = start + 1;
        if (which == CARVERS || start < measured_until[which]
            || (only && only != carvers[which]->format))
            continue;

        struct extent extent = measure(image, carvers[which], start);
        dbmend_find find = {&carvers[which]->format->about, start, extent.end - start};

        measured_until[which] = extent.end;
        if (!extent.records || !image_running(image))
            continue;
        if (!on_find(image->context, &find))
            decoder_fail(&image->decoder, DBMEND_STOPPED);
        /* What overwrote a part of it may be another database. */
        from = max_u64(from, min_u64(extent.end, extent.first_damage));
    }
}

dbmend_status dbmend_carve(const dbmend_source *image, const dbmend_options *options,
                           dbmend_find_fn *on_find, dbmend_skip_hole_fn *skip_hole, void *context)
{
    dbmend_options settled = options_or_defaults(options);
    struct image opened;

    if (source_is_stream(image))
        return DBMEND_BAD_ARGUMENT;
    image_open(&opened, image, &settled);
    opened.skip_hole = skip_hole;
    opened.context = context;
    scan_image(&opened, settled.format, on_find);
    image_close(&opened);
    return opened.decoder.window.status;
}
