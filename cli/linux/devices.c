#include "cli/linux/devices.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/sysmacros.h>

#include "cli/files/paths.h"

enum {
    ENTRY_ROOM = 48
};

static const char *entry_of(dev_t device, char path[ENTRY_ROOM])
{
    (void)snprintf(path, ENTRY_ROOM, "/sys/dev/block/%u:%u", major(device), minor(device));
    return path;
}

/* In sysfs, a partition is a folder inside that of its disk. */
bool is_stored_on(dev_t volume, dev_t device)
{
    char entry[ENTRY_ROOM];
    char real[PATH_MAX];

    return volume == device
           || (realpath(entry_of(device, entry), real)
               && leads_into(entry_of(volume, entry), real));
}
