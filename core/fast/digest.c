#include "core/fast/digest.h"

#include "core/crc.h"
#include "core/fast/threads.h"

enum {
    PARTS = 64
};

struct digest {
    uint64_t start;
    size_t part_size;
    struct {
        bool is_done;
        uint32_t crc;
    } parts[PARTS];
};

static void digest_part(void *context, const struct read_buffer *buffer, size_t number)
{
    struct digest *digest = context;
    uint64_t at = digest->start + (uint64_t)number * digest->part_size;
    uint32_t crc = 0;

    for (uint64_t end = at + digest->part_size; at < end;) {
        struct bytes view = read_buffer_view(buffer, at, end);

        if (!view.size)
            return;
        crc = crc_update(crc, view);
        at += view.size;
    }
    digest->parts[number].is_done = true;
    digest->parts[number].crc = crc;
}

uint64_t digest_in_parallel(const dbmend_source *source, const dbmend_options *options,
                            uint64_t start, uint64_t end, uint32_t *crc)
{
    while (threads_are_worthwhile(source, options, end - start)) {
        struct digest digest = {.start = start, .part_size = options->span_size};
        size_t count = (size_t)min_u64((end - start) / digest.part_size, PARTS);

        threads_run(source, options, digest_part, &digest, count);
        for (size_t i = 0; i < count; i++, start += digest.part_size) {
            if (!digest.parts[i].is_done)
                return start;
            *crc = crc_join(*crc, digest.parts[i].crc, digest.part_size);
        }
    }
    return start;
}
