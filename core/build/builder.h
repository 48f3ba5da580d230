/* What the encoders share: the file so far, and the way to refuse a record.
 * Every function that returns bool fails the builder before it returns false. */
#ifndef CORE_BUILD_BUILDER_H
#define CORE_BUILD_BUILDER_H

#include <dbmend/build.h>

#include "core/build/tree.h"
#include "core/format_list.h"

#define DEFAULT_BUILD_LIMIT ((size_t)1 << 30)

/* `state` is `state_size` bytes that start as zeros. */
struct encoder {
    size_t state_size;
    bool (*header)(dbmend_builder *builder, void *state, const struct node *header);
    bool (*record)(dbmend_builder *builder, void *state, const struct node *record);
    bool (*finish)(dbmend_builder *builder, void *state);
    void (*release)(void *state); /* may be NULL */
};

#define DECLARE_ENCODER(name) extern const struct encoder name##_encoder;
FOR_EACH_FORMAT(DECLARE_ENCODER)
#undef DECLARE_ENCODER

struct dbmend_builder {
    dbmend_status status;
    size_t limit; /* bytes in the database; fuzzers and tests turn it down */
    struct tree tree;
    const struct encoder *encoder; /* NULL until the header has come */
    void *state;
    struct buffer out;
    bool is_finished;

    dbmend_build_error error; /* its record is the one being read */
    char key[128];
    char reason[320];
};

/* Blames `node`, or its member `key`; either may be NULL. */
__attribute__((format(printf, 4, 5))) void builder_blame(dbmend_builder *builder,
                                                         const struct node *node, const char *key,
                                                         const char *reason, ...);

/* As macros, so that compilers and analysers see that they are false. */
#define REFUSE(builder, node, ...) (builder_blame(builder, node, NULL, __VA_ARGS__), false)
#define REFUSE_KEY(builder, node, key, ...) (builder_blame(builder, node, key, __VA_ARGS__), false)

/* Adds one of the `choices` to the reason just given, as its `number`th from 0. */
void builder_offer(dbmend_builder *builder, size_t number, const char *choice);

/* Passes on whether an allocation worked. */
static inline bool allocated(dbmend_builder *builder, const void *memory)
{
    if (!memory)
        builder->status = DBMEND_NO_MEMORY;
    return memory != NULL;
}

/* Whether a database of `size` bytes is within the limit. */
bool within_limit(dbmend_builder *builder, const char *key, uint64_t size);

/* These append to `out`. */
bool put_zeros(dbmend_builder *builder, uint64_t count);
bool put_bytes(dbmend_builder *builder, struct bytes run);
bool put_number(dbmend_builder *builder, size_t width, uint64_t number);

/* Overwrites what is already in `out`. */
static inline void set_number(dbmend_builder *builder, size_t at, size_t width, uint64_t number)
{
    store_uint(builder->out.data + at, width, number);
}

#endif
