/* One compressed file or archive that is being read, front to back, out of the layer around it.
 * The outermost layer is the file itself. */
#ifndef CLI_ARCHIVES_LAYER_H
#define CLI_ARCHIVES_LAYER_H

#include <limits.h>

#include "cli/archives/kinds.h"
#include "cli/files/input.h"

enum {
    MOST_NESTING = 8,
    LAYER_BLOCK_SIZE = 64 << 10,
    /* A zip's last record, with the longest comment. */
    LAYER_TAIL_SIZE = 22 + 0xffff,
    FAILURE_SIZE = 256
};

/* What the layers of one file share. */
struct unpacking {
    struct input *input;
    uint64_t most_expanded; /* at each depth; 0 for a limit that follows the file's size */
    uint64_t expanded[MOST_NESTING + 1];
    struct layer *failed; /* the one whose failure came first, or NULL */
    char failure[FAILURE_SIZE];
};

struct entry {
    const char *name; /* NULL past the last */
    enum {
        ENTRY_IS_FILE,
        ENTRY_IS_FOLDER,
        ENTRY_IS_OTHER
    } type;
    uint64_t size; /* as stated, or 0 */
};

struct layer {
    struct unpacking *unpacking;
    struct layer *outer;
    size_t depth;
    enum archive_kind kind;
    const struct method *method;
    void *state; /* the method's */
    bool is_broken;
    bool is_member_lost;
    uint64_t entries;

    /* Its content, or that of its current member. */
    char name[NAME_MAX + 1];
    size_t path_length; /* of the names of the members around it */
    bool is_unvisited;
    bool has_ended;
    unsigned char head[ARCHIVE_HEAD_SIZE];
    size_t head_size;
    size_t head_used;

    /* Its packed bytes. */
    uint64_t taken;
    uint64_t most_taken;
    uint64_t nonzero_end;
    size_t buffered;
    unsigned char buffer[LAYER_TAIL_SIZE + LAYER_BLOCK_SIZE];
};

/* How a kind is unpacked. Each fails through layer_fail. */
struct method {
    bool (*open)(struct layer *layer);
    bool (*next)(struct layer *layer, struct entry *entry);
    bool (*read)(struct layer *layer, void *buffer, size_t size, size_t *got);
    uint64_t (*used)(const struct layer *layer); /* of the bytes that it has taken */
    void (*close)(struct layer *layer);
};

/* Each that returns false has set the unpacking's failure. */
bool layer_peek(struct layer *layer);
bool layer_read(struct layer *layer, void *buffer, size_t size, size_t *got);
bool layer_skip_rest(struct layer *layer);

/* Goes to the next member, once the last one has been read. At the end it verifies the end mark. */
bool layer_next(struct layer *layer, struct entry *entry);

/* For a method: the next packed bytes, which last until the next call; none at the end. */
bool layer_take(struct layer *layer, const unsigned char **data, size_t *size);

/* Unless the layer `is_broken` too, only its current member is lost. They return false. */
__attribute__((format(printf, 2, 3))) bool layer_fail(struct layer *layer, const char *format, ...);
bool layer_break(struct layer *layer, const char *damage);
bool layer_refuse(struct layer *layer, const char *limit); /* gives up the whole file */

#endif
