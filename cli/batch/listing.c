#include "cli/batch/listing.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/linux/file_calls.h"

static enum entry_kind kind_of(DIR *folder, const struct dirent *entry)
{
    mode_t type = listed_type(entry);
    struct stat status;

    if (!type) {
        /* Opening it will tell the user what is wrong. */
        if (fstatat(dirfd(folder), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0)
            return ENTRY_FILE;
        type = status.st_mode;
    }
    if (S_ISREG(type))
        return ENTRY_FILE;
    return S_ISDIR(type) ? ENTRY_FOLDER : ENTRY_OTHER;
}

static int add_entry(struct listing *listing, enum entry_kind kind, const char *name)
{
    size_t size = strlen(name) + 1;

    /* The array doubles whenever the count reaches a power of two. */
    if ((listing->count & (listing->count - 1)) == 0) {
        char **entries = realloc(listing->entries, (2 * listing->count + 1) * sizeof *entries);

        if (!entries)
            return ENOMEM;
        listing->entries = entries;
    }

    char *entry = malloc(1 + size);

    if (!entry)
        return ENOMEM;
    entry[0] = (char)kind;
    memcpy(entry + 1, name, size);
    listing->entries[listing->count++] = entry;
    return 0;
}

static int add_entries(struct listing *listing, DIR *folder)
{
    for (int error = 0;;) {
        errno = 0;

        const struct dirent *entry = readdir(folder);

        if (!entry)
            return errno;
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            error = add_entry(listing, kind_of(folder, entry), entry->d_name);
        if (error)
            return error;
    }
}

static int compare_entries(const void *a, const void *b)
{
    return strcmp(*(char *const *)a + 1, *(char *const *)b + 1);
}

int listing_read(struct listing *listing, const char *folder)
{
    DIR *stream = opendir(folder);

    *listing = (struct listing){0};
    if (!stream)
        return errno;

    int error = add_entries(listing, stream);

    (void)closedir(stream);
    if (error)
        listing_free(listing);
    else if (listing->count)
        qsort(listing->entries, listing->count, sizeof *listing->entries, compare_entries);
    return error;
}

void listing_free(struct listing *listing)
{
    while (listing->count)
        free(listing->entries[--listing->count]);
    free(listing->entries);
}

const char *listing_next(struct listing *listing, enum entry_kind *kind)
{
    if (listing->next == listing->count)
        return NULL;

    const char *entry = listing->entries[listing->next++];

    *kind = (enum entry_kind)entry[0];
    return entry + 1;
}
