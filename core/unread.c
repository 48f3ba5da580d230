#include "core/unread.h"

dbmend_status dbmend_options_set_unread(dbmend_options *options, const dbmend_range *ranges,
                                        size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!ranges[i].length || ranges[i].length > UINT64_MAX - ranges[i].offset
            || (i && ranges[i].offset < ranges[i - 1].offset + ranges[i - 1].length))
            return DBMEND_BAD_ARGUMENT;
    options->unread = ranges;
    options->unread_count = count;
    return DBMEND_OK;
}

const dbmend_range *next_unread(const dbmend_options *options, uint64_t offset)
{
    size_t low = 0;

    for (size_t high = options->unread_count; low < high;) {
        size_t middle = low + (high - low) / 2;

        if (options->unread[middle].offset + options->unread[middle].length > offset)
            high = middle;
        else
            low = middle + 1;
    }
    return low < options->unread_count ? &options->unread[low] : NULL;
}

bool is_caused_by_unread(const dbmend_options *options, const struct fault *fault)
{
    const dbmend_range *unread = next_unread(options, fault->offset);

    return unread && unread->offset < fault->offset + max_u64(fault->length, fault->reach);
}

void report_unread(struct decoder *decoder)
{
    const dbmend_options *options = decoder->options;
    uint64_t size = decoder->summary.report.size;

    for (size_t i = 0; i < options->unread_count && options->unread[i].offset < size; i++) {
        uint64_t offset = options->unread[i].offset;
        struct fault fault =
            fault_at(FILE_UNREAD, offset, min_u64(options->unread[i].length, size - offset),
                     outside_records("file"));

        decoder_publish(decoder, &fault);
    }
}
