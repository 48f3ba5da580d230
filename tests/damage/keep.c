#include "tests/damage/keep.h"

#include <stdio.h>

static bool save(const char *path, struct bytes content)
{
    FILE *file = fopen(path, "wb");
    bool is_written = file && fwrite(content.data, 1, content.size, file) == content.size;

    if (file && fclose(file) == 0 && is_written)
        return true;
    perror(path);
    return false;
}

static const char *specimen_text(const struct specimen *specimen)
{
    const char *text = formatted("%zu %s records", specimen->record_count,
                                 specimen->is_lifelike ? "lifelike" : "random");

    if (specimen->family != CYDB)
        return text;
    return formatted("%s%s in %zu slots of %zu bytes from %zu", text,
                     specimen->has_counter ? " with a counter" : "", specimen->layout.capacity,
                     cy_slot_size(&specimen->layout), specimen->header_size);
}

bool keep_case(const char *folder, const struct trial *trial, const struct repaired *repaired,
               const char *complaint)
{
    const struct wreck *wreck = &trial->wreck;
    const char *stem = formatted("%s/%s", folder, trial->name);
    const char *extension = strrchr(trial->job.file_name, '.');

    fprintf(stderr, "%s: %s | %s | %s | %.200s | %.100s\n", trial->name, complaint,
            wreck_text(wreck), specimen_text(&trial->specimen), repaired->claims, repaired->states);
    return save(formatted("%s%s", stem, extension), wreck->file)
           && save(formatted("%s.original%s", stem, extension), trial->specimen.file)
           && (!wreck->joined.size
               || save(formatted("%s.second%s", stem, extension), wreck->joined))
           && (!wreck->reference.size
               || save(formatted("%s.reference%s", stem, extension), wreck->reference));
}
