/* A bounded part of what a program prints: the first report of a crash, or else the end. */
#ifndef CLI_STRESS_CAPTURE_H
#define CLI_STRESS_CAPTURE_H

#include <stdbool.h>
#include <stddef.h>

enum {
    CAPTURE_SIZE = 16 << 10
};

/* A zeroed capture is empty. */
struct capture {
    size_t size;
    bool is_closed;              /* it is full, and starts with a report */
    char text[CAPTURE_SIZE + 1]; /* ends with a NUL; one that was printed becomes '?' */
};

/* What is kept does not depend on the pieces in which the bytes come. */
void capture_add(struct capture *capture, const char *bytes, size_t size);

/* Puts @@ wherever `path` stands, which is another in each run. */
void capture_hide_path(struct capture *capture, const char *path);

#endif
