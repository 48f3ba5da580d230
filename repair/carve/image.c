#include "repair/carve/image.h"

#include "repair/carve/leads.h"

enum {
    /* Zeros at the end of a read that make it worth asking for a hole. */
    TELLING_ZEROS = 64
};

/* A failing device is not asked again for what it could not give. */
static dbmend_status fetch_around_unread(const dbmend_source *source, uint64_t offset, void *buffer,
                                         size_t size)
{
    struct image *image = source->context;
    dbmend_status status = DBMEND_OK;

    image->scan.prober.spent += size;
    for (size_t done = 0, count; done < size && status == DBMEND_OK; done += count) {
        uint64_t at = offset + done;
        const dbmend_range *unread = next_unread(image->asked, at);

        if (unread && unread->offset <= at) {
            count = (size_t)min_u64(size - done, unread->offset + unread->length - at);
            memset((uint8_t *)buffer + done, 0, count);
        } else {
            count = (size_t)min_u64(size - done, unread ? unread->offset - at : UINT64_MAX);
            status = dbmend_source_read(image->stored, at, (uint8_t *)buffer + done, count);
        }
    }
    return status;
}

void image_open(struct image *image, const dbmend_source *stored, const dbmend_options *options)
{
    *image = (struct image){
        .stored = stored,
        .source = {.fetch = fetch_around_unread, .size = stored->size, .context = image},
        .size = stored->size,
        .asked = options,
        .options = options_or_defaults(NULL),
        .decoder = {.options = &image->options, .replacement_at = NOWHERE},
        .scan = {.prober = {.decoder = &image->decoder}},
    };
    image->options.max_record = options->max_record;
    image->options.window_size = options->window_size;
    image->options.path = options->path;
    window_open(&image->decoder.window, &image->source, options->window_size);
}

void image_close(struct image *image)
{
    window_close(&image->decoder.window);
}

struct bytes image_view(struct image *image, uint64_t offset, size_t count)
{
    image_seek(image, offset);
    return window_view(&image->decoder.window, offset, count);
}

struct bytes image_peek(struct image *image, uint64_t offset, size_t count)
{
    return slice(image_view(image, offset, count), 0, count);
}

/* Passes the zeros at `offset` that need no reading. */
static uint64_t skip_known_zeros(const struct image *image, uint64_t offset)
{
    const dbmend_range *unread = next_unread(image->asked, offset);

    if (unread && unread->offset <= offset)
        offset = unread->offset + unread->length;
    return image->skip_hole && offset < image->size
               ? max_u64(offset, image->skip_hole(image->context, offset))
               : offset;
}

uint64_t image_skip_zeros(struct image *image, uint64_t offset, uint64_t limit)
{
    limit = min_u64(limit, image->size);
    while (offset < limit && image_running(image)) {
        struct bytes view = slice(image_view(image, offset, 1), 0, limit - offset);
        size_t zeros = leading_zeros(view);

        offset += zeros;
        if (zeros < view.size || offset == limit)
            break;
        offset = skip_known_zeros(image, offset);
    }
    return min_u64(offset, limit);
}

static bool is_start_of(const struct carver *carver, struct bytes glance)
{
    for (size_t i = 0; i < CARVERS; i++)
        if ((!carver || carver == carvers[i]) && carvers[i]->is_start(glance))
            return true;
    return false;
}

uint64_t image_next_start(struct image *image, const struct carver *carver, uint64_t from,
                          uint64_t limit)
{
    limit = min_u64(limit, image->size);
    while (from < limit && image_running(image)) {
        struct bytes view = slice(image_view(image, from, 2), 0, limit - from + 1);
        size_t lead = find_lead(view, image->options.path);

        if (lead < view.size) {
            if (is_start_of(carver, image_peek(image, from + lead, START_GLANCE)))
                return from + lead;
            from += lead + 1;
        } else if (view.size > TELLING_ZEROS && from + view.size < limit
                   && all_zero(after(view, view.size - TELLING_ZEROS))) {
            from = skip_known_zeros(image, from + view.size);
        } else {
            /* The last byte may be the first of a lead. */
            from += max_u64(view.size, 2) - 1;
        }
    }
    return limit;
}
