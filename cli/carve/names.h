/* What a find and its map are called. */
#ifndef CLI_CARVE_NAMES_H
#define CLI_CARVE_NAMES_H

#include <dbmend/carve.h>
#include <limits.h>

enum {
    FIND_NAME_ROOM = 64
};

void name_find(char name[FIND_NAME_ROOM], const dbmend_find *find);
bool is_named_as_find(const char *name);

/* The path of the map beside a file. False if that is too long. */
bool name_map(char map[PATH_MAX], const char *path);

#endif
