/* gzip, by the zlib that libarchive uses. libarchive's own filter passes over the checksum, which
 * is often all that shows a changed value in a database. */
#define ZLIB_CONST
#include <errno.h>
#include <stdlib.h>
#include <zlib.h>

#include "cli/archives/methods.h"
#include "cli/files/io.h"

enum {
    GZIP_ONLY = 16,
    FIRST_BYTE = 0x1f
};

struct gzip {
    z_stream stream;
    bool is_between_parts;
};

static struct {
    __typeof__(inflateInit2_) *start;
    __typeof__(inflate) *inflate;
    __typeof__(inflateReset) *reset;
    __typeof__(inflateEnd) *end;
} zlib;

bool bind_zlib(void *library)
{
    return find_function(library, "inflateInit2_", &zlib.start)
           && find_function(library, "inflate", &zlib.inflate)
           && find_function(library, "inflateReset", &zlib.reset)
           && find_function(library, "inflateEnd", &zlib.end);
}

static bool open_gzip(struct layer *layer)
{
    struct gzip *gzip = calloc(1, sizeof *gzip);

    layer->state = gzip;
    return (gzip
            && zlib.start(&gzip->stream, GZIP_ONLY + MAX_WBITS, ZLIB_VERSION, sizeof gzip->stream)
                   == Z_OK)
           || layer_refuse(layer, error_text(ENOMEM));
}

/* Files that were joined with cat are one gzip file of several parts. */
static bool read_gzip(struct layer *layer, void *buffer, size_t size, size_t *got)
{
    struct gzip *gzip = layer->state;
    z_stream *stream = &gzip->stream;
    uInt room = size < UINT_MAX ? (uInt)size : UINT_MAX;

    stream->next_out = buffer;
    stream->avail_out = room;
    while (stream->avail_out == room) {
        size_t count = stream->avail_in;

        if (!count && !layer_take(layer, &stream->next_in, &count))
            return false;
        stream->avail_in = (uInt)count;
        if (gzip->is_between_parts && (!count || *stream->next_in != FIRST_BYTE))
            break;
        if (gzip->is_between_parts)
            (void)zlib.reset(stream);

        int status = zlib.inflate(stream, Z_NO_FLUSH);

        gzip->is_between_parts = status == Z_STREAM_END;
        if (status == Z_MEM_ERROR)
            return layer_refuse(layer, error_text(ENOMEM));
        /* What came out before the damage is delivered first; the failure will come again. */
        if (status != Z_OK && status != Z_STREAM_END && stream->avail_out == room)
            return layer_break(layer, stream->msg ? stream->msg : "it ends early");
    }
    *got = room - stream->avail_out;
    return true;
}

static uint64_t used_by_gzip(const struct layer *layer)
{
    const struct gzip *gzip = layer->state;

    return layer->taken - gzip->stream.avail_in;
}

static void close_gzip(struct layer *layer)
{
    struct gzip *gzip = layer->state;

    if (gzip)
        (void)zlib.end(&gzip->stream);
    free(gzip);
}

const struct method gzip_method = {
    .open = open_gzip, .read = read_gzip, .used = used_by_gzip, .close = close_gzip};
