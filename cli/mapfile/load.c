#include "cli/mapfile/load.h"

#include <inttypes.h>
#include <stdio.h>

#include "cli/files/input.h"
#include "cli/files/io.h"
#include "cli/text/escape.h"

static bool read_input(void *input, void *buffer, size_t size, size_t *got)
{
    return input_read(input, buffer, size, got);
}

bool mapfile_load(struct mapfile *map, const char *path, uint64_t size)
{
    struct input input;
    int error = input_open(&input, path, INPUT_STREAM);
    bool is_sound = !error && mapfile_parse(map, read_input, &input) && mapfile_fit(map, size);

    if (error || input.error)
        (void)snprintf(map->error, sizeof map->error, "%s",
                       error_text(error ? error : input.error));
    input_close(&input);
    return is_sound;
}

void mapfile_warn_if_short(const struct mapfile *map, const char *path, uint64_t size)
{
    if (map->end < size)
        complain(path,
                 "line %" PRIu64 ": warning: the map ends after %" PRIu64 " of the input's %" PRIu64
                 " bytes, so the rest counts as unread; is this the map of another file?",
                 map->end_line, map->end, size);
}
