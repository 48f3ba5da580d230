/* Stands between the program and the C library, through the linker's --wrap. */
#ifndef TESTS_CLI_INJECT_H
#define TESTS_CLI_INJECT_H

#include <stdbool.h>

enum call {
    CALL_ALLOCATE = 1 << 0,
    CALL_OPEN = 1 << 1,
    CALL_READ = 1 << 2,
    CALL_WRITE = 1 << 3,
    CALL_SYNC = 1 << 4,
    CALL_RENAME = 1 << 5, /* and link */
    CALL_ON_FILES = CALL_OPEN | CALL_READ | CALL_WRITE | CALL_SYNC | CALL_RENAME
};

struct injection {
    unsigned calls;     /* the set of those that are counted */
    unsigned turn;      /* which of them is struck, from 1 */
    void (*act)(void);  /* runs before that call; if NULL, the call fails */
    bool is_lasting;    /* the later calls fail too */
    bool is_plain_disk; /* no hard links, no files without a name, no renameat2 */
    unsigned seen;
};

/* For one thread only. NULL lets every call through. */
void inject(struct injection *injection);

#endif
