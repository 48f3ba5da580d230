/* A scan's finds keep their promises, however the image is read. */
#include <dbmend/carve.h>

#include "core/format.h"
#include "core/unread.h"
#include "fuzz/oracles/feed.h"

struct scan {
    struct bytes image;
    const dbmend_options *options;
    uint64_t count, hash;
    dbmend_find first, last;
    uint64_t ends[8]; /* by format */
};

static bool read_image(void *context, uint64_t offset, void *buffer, size_t size)
{
    const struct scan *scan = context;
    const dbmend_range *unread = next_unread(scan->options, offset);

    REQUIRE(!unread || unread->offset >= offset + size);
    memcpy(buffer, scan->image.data + offset, size);
    return true;
}

static uint64_t skip_hole(void *context, uint64_t offset)
{
    return offset + leading_zeros(after(((const struct scan *)context)->image, offset));
}

static bool take_find(void *context, const dbmend_find *find)
{
    struct scan *scan = context;
    uint64_t numbers[] = {find->offset, find->length};
    size_t format = 0;

    while (dbmend_format_at(format) != find->format)
        format++;
    REQUIRE(format < COUNT_OF(scan->ends) && find->offset >= scan->ends[format]);
    REQUIRE(!scan->options->format || find->format == &scan->options->format->about);
    REQUIRE(!scan->count || find->offset > scan->last.offset);
    REQUIRE(find->offset < scan->image.size && find->length
            && find->length <= scan->image.size - find->offset);
    scan->ends[format] = find->offset + find->length;
    scan->hash = mix_bytes(scan->hash, (struct bytes){(const uint8_t *)numbers, sizeof numbers});
    scan->last = *find;
    if (!scan->count++)
        scan->first = *find;
    return true;
}

static struct scan carve(struct bytes image, const dbmend_options *options, bool knows_holes)
{
    struct scan scan = {.image = image, .options = options};
    dbmend_source *source = dbmend_source_from_reader(read_image, &scan, image.size);

    REQUIRE(source);
    REQUIRE(dbmend_carve(source, options, take_find, knows_holes ? skip_hole : NULL, &scan)
            == DBMEND_OK);
    dbmend_source_free(source);
    return scan;
}

/* Leftovers and stray bytes are warnings, and need not come out. */
static bool is_sound(struct bytes file, const dbmend_options *options)
{
    dbmend_source source = source_of_bytes(file);
    dbmend_report *report;
    bool is_sound = dbmend_check(&source, options, &report) == DBMEND_OK && report->records
                    && !report->errors && !report->warnings;

    dbmend_report_free(report);
    return is_sound;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct setup setup = setup_of(data, size, NULL);

    if (one_in(&setup.dice, 3))
        use_unread(&setup);
    if (one_in(&setup.dice, 8))
        setup.options.format = format_at(below(&setup.dice, 8));

    struct scan fast = carve(setup.input, &setup.options, false);

    if (fast.count && is_sound(setup.input, &setup.options) && !setup.options.unread_count
        && fast.first.offset == 0)
        REQUIRE(fast.count == 1 && fast.first.length == size);
    setup.options.window_size = window_for_scan(&setup.dice);
    setup.options.path = one_in(&setup.dice, 2) ? PATH_PLAIN : PATH_PORTABLE;

    struct scan slow = carve(setup.input, &setup.options, !one_in(&setup.dice, 4));

    REQUIRE(slow.count == fast.count && slow.hash == fast.hash);
    return 0;
}
