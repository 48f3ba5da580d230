/* Memory that nobody has to free, and the runs of bytes and the text that tests build in it. */
#ifndef TESTS_SUPPORT_SCRAP_H
#define TESTS_SUPPORT_SCRAP_H

#include "core/bytes.h"

/* Zeroed, and of exactly this size, so that a sanitizer sees a read past its end. */
void *scrap(size_t size);

/* scrap_release frees all that was made since the mark. */
size_t scrap_mark(void);
void scrap_release(size_t mark);

/* A string literal without its final NUL. */
#define BYTES(literal) ((struct bytes){(const uint8_t *)("" literal), sizeof(literal) - 1})
#define NOTHING BYTES("")

#define LIST_OF(type, ...) (const type[]){__VA_ARGS__}, COUNT_OF(((const type[]){__VA_ARGS__}))
#define JOIN(...) joined(LIST_OF(struct bytes, __VA_ARGS__))

struct bytes joined(const struct bytes *parts, size_t count);
struct bytes from_text(const char *text);
struct bytes little(uint64_t value, size_t width);
struct bytes zeros(size_t count);
struct bytes repeated(struct bytes part, size_t times);

/* Each gives a changed copy. */
struct bytes spliced(struct bytes whole, size_t at, size_t remove, struct bytes insert);
struct bytes overwritten(struct bytes whole, size_t at, struct bytes part);
struct bytes with_byte(struct bytes whole, size_t at, unsigned byte);
struct bytes with_u32(struct bytes whole, size_t at, uint64_t value);
struct bytes flipped(struct bytes whole, size_t at, unsigned bits);
struct bytes cut_to(struct bytes whole, size_t size);
struct bytes cut_by(struct bytes whole, size_t count);
struct bytes with_crlf(struct bytes whole);

const char *as_hex(struct bytes run);
__attribute__((format(printf, 1, 2))) const char *formatted(const char *format, ...);

/* Bytes, text or an array that grows. */
struct pile {
    void *data;
    size_t size;
    size_t room;
};

void pile_add(struct pile *pile, const void *data, size_t size);
void pile_put(struct pile *pile, struct bytes run);

/* Adds text, behind `separator` unless it is the first. */
void pile_say(struct pile *pile, const char *separator, const char *text);

struct bytes pile_bytes(const struct pile *pile);
const char *pile_text(const struct pile *pile);

#endif
