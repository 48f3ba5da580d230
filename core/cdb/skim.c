#include "core/cdb/skim.h"
#include "core/cdb/layout.h"
#include "core/fast/words.h"

/* The byte behind a name is a control byte, so a scan may run on to the end of the view. */
static size_t name_length(struct bytes rest)
{
    return text_in_range(rest, ' ', '~');
}

size_t cdb_measure(const struct skimmer *skimmer, struct bytes rest)
{
    (void)skimmer;
    if (rest.size <= CDB_FRAMING || rest.data[0] == 0
        || rest.size - CDB_FRAMING <= (size_t)rest.data[0])
        return 0;

    size_t length = rest.data[0];
    size_t list_size = load_u32(rest.data + 1 + length);

    if (list_size == 0 || list_size > rest.size - CDB_FRAMING - length)
        return 0;

    size_t at = length + CDB_FRAMING - 1;
    size_t end = at + list_size;

    if (rest.data[end] != CDB_ETX || name_length(slice(rest, 1, length)) != length)
        return 0;
    while (at < end) {
        size_t name = name_length(after(rest, at));

        at += name;
        if (name == 0 || rest.data[at++] != '\n')
            return 0;
    }
    return end + 1;
}

static struct skimmed skim(const struct skimmer *skimmer, struct bytes view)
{
    return skim_with(cdb_measure, NULL, skimmer, view, skimmer->dialect.ordered);
}

void cdb_prepare_skim(struct skimmer *skimmer, enum code_path path)
{
    skimmer->skim = BEST_KERNEL(path, skim, cdb_skim_avx2);
}
