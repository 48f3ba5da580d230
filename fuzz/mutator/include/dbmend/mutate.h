/* Makes mutants of a database. The program and the fuzzing engines use this header; it is not
 * installed. The rules at the top of core.h hold here too. */
#ifndef DBMEND_MUTATE_H
#define DBMEND_MUTATE_H

#include <dbmend/core.h>

/* The largest file that a mutator takes. */
#define DBMEND_MUTATE_LIMIT ((size_t)16 << 20)

typedef struct dbmend_mutator dbmend_mutator;

typedef struct dbmend_mutant {
    const uint8_t *data;
    size_t size;
    const char *change; /* printable ASCII */
    bool is_sealed;     /* its checksum is right, or the format has none */
} dbmend_mutant;

/* A mutator that holds an empty file, or NULL if memory runs out. */
dbmend_mutator *dbmend_mutator_new(void);
void dbmend_mutator_free(dbmend_mutator *mutator);

/* Copies the file to start from, and reads it as `format`; NULL detects it. Fails as dbmend_check
 * does, or with DBMEND_BAD_ARGUMENT past DBMEND_MUTATE_LIMIT, and then holds an empty file. */
dbmend_status dbmend_mutator_load(dbmend_mutator *mutator, const void *data, size_t size,
                                  const dbmend_format *format);

/* Lends a mutant of at most `max_size` bytes until the next call. The same file and seed give the
 * same mutant on every machine. A file of no known format gives a new database. Fails with
 * DBMEND_GROWTH_LIMIT if nothing that it tried would fit. */
dbmend_status dbmend_mutate(dbmend_mutator *mutator, uint64_t seed, size_t max_size,
                            dbmend_mutant *mutant);

#endif
