/* The entries of one folder, in the order of their names' bytes. */
#ifndef CLI_BATCH_LISTING_H
#define CLI_BATCH_LISTING_H

#include <stddef.h>

enum entry_kind {
    ENTRY_FILE,
    ENTRY_FOLDER,
    ENTRY_OTHER /* a link, a pipe, a socket or a device */
};

struct listing {
    char **entries; /* each is its kind in one byte, then its name */
    size_t count;
    size_t next;
};

/* Returns 0, or an error number and nothing to free. */
int listing_read(struct listing *listing, const char *folder);
void listing_free(struct listing *listing);

/* NULL at the end. */
const char *listing_next(struct listing *listing, enum entry_kind *kind);

#endif
