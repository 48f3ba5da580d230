#include "cli/carve/names.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    /* So that the finds in an image of under a terabyte sort by their offsets. */
    LEAST_DIGITS = 12
};

void name_find(char name[FIND_NAME_ROOM], const dbmend_find *find)
{
    (void)snprintf(name, FIND_NAME_ROOM, "%0*" PRIu64 "%s", LEAST_DIGITS, find->offset,
                   find->format->extension);
}

bool is_named_as_find(const char *name)
{
    size_t digits = strspn(name, "0123456789");

    return digits >= LEAST_DIGITS && name[digits] == '.';
}

bool name_map(char map[PATH_MAX], const char *path)
{
    int length = snprintf(map, PATH_MAX, "%s.map", path);

    return length >= 0 && length < PATH_MAX;
}
