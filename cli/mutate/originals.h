/* The valid files that mutants start from. */
#ifndef CLI_MUTATE_ORIGINALS_H
#define CLI_MUTATE_ORIGINALS_H

#include "cli/args/command.h"
#include "cli/linux/permissions.h"

struct original {
    const char *path;
    const char *extension; /* for its mutants */
    struct model model;
    const dbmend_format *format;
    void *data;
    size_t size;
};

struct originals {
    struct original *items;
    size_t count;
};

/* Reads every operand, and complains of each that will not do. Free them either way. */
enum exit_code originals_read(struct originals *originals, const struct arguments *arguments,
                              dbmend_options *options);
void originals_free(struct originals *originals);

bool is_an_original(const struct originals *originals, const char *path);

#endif
