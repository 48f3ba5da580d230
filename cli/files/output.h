/* A buffered writer. The first failure sticks and later writes are dropped, so callers test
 * `error` once, at the end or to stop early. */
#ifndef CLI_FILES_OUTPUT_H
#define CLI_FILES_OUTPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum {
    OUTPUT_MOST_CLAIM = 1024
};

struct output {
    char *data;
    size_t used;
    size_t capacity;
    uint64_t flushed; /* the bytes that came before data[0] */
    int fd;
    int error;
    bool is_held;
    char spare[OUTPUT_MOST_CLAIM]; /* takes claims after a failure */
};

/* Writes to `fd`, which stays the caller's. */
void output_open(struct output *out, int fd);

/* Keeps what is written, to be read back: in memory, and past 1 MiB in a temporary file. */
void output_hold(struct output *out);

/* Each returns `error`. Closing flushes, and frees what is held. */
int output_flush(struct output *out);
int output_close(struct output *out);

/* For a held output. Reading returns 0 or an error number. */
int output_read_back(const struct output *held, uint64_t offset, void *buffer, size_t size);
void output_append(struct output *out, const struct output *held);

void output_fail(struct output *out, int error);
bool output_make_room(struct output *out);
void output_overflow(struct output *out, const void *data, size_t size);

static inline uint64_t output_size(const struct output *out)
{
    return out->flushed + out->used;
}

/* Room for up to OUTPUT_MOST_CLAIM bytes; say how many were filled with output_commit. */
static inline char *output_claim(struct output *out)
{
    return out->capacity - out->used >= OUTPUT_MOST_CLAIM || output_make_room(out)
               ? out->data + out->used
               : out->spare;
}

static inline void output_commit(struct output *out, size_t size)
{
    if (out->capacity)
        out->used += size;
}

static inline void output_bytes(struct output *out, const void *data, size_t size)
{
    if (size < out->capacity - out->used) {
        memcpy(out->data + out->used, data, size);
        out->used += size;
    } else {
        output_overflow(out, data, size);
    }
}

static inline void output_text(struct output *out, const char *text)
{
    output_bytes(out, text, strlen(text));
}

static inline void output_char(struct output *out, char character)
{
    output_bytes(out, &character, 1);
}

void output_repeat(struct output *out, char character, size_t count);
void output_u64(struct output *out, uint64_t number);
void output_hex(struct output *out, const void *data, size_t size);

/* "1 file", "2 files" */
void output_count(struct output *out, uint64_t count, const char *noun);

__attribute__((format(printf, 2, 3))) void output_format(struct output *out, const char *format,
                                                         ...);

#endif
