/* Writes a database from records. The rules at the top of core.h hold here too. */
#ifndef DBMEND_BUILD_H
#define DBMEND_BUILD_H

#include <dbmend/core.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dbmend_builder dbmend_builder;

/* An empty builder, or NULL if memory runs out. It holds the database in memory, up to 1 GiB. */
DBMEND_API dbmend_builder *dbmend_builder_new(void);
DBMEND_API void dbmend_builder_free(dbmend_builder *builder);

/* Takes the next value, and copies it: first those of the header, then those of each record, as
 * dbmend_record_walk gives them. What `dbmend dump` prints as a string may be DBMEND_TEXT.
 * Fails with DBMEND_NO_MEMORY, or with DBMEND_BAD_RECORD, at the latest on the record's last
 * DBMEND_END. After a failure, every later call fails in the same way. */
DBMEND_API dbmend_status dbmend_builder_put(dbmend_builder *builder, const dbmend_value *value);

/* Works out sizes, order, index and checksum, and lends the bytes of a database that has no
 * errors. Call it once. Fails as dbmend_builder_put does. */
DBMEND_API dbmend_status dbmend_builder_finish(dbmend_builder *builder, const void **data,
                                               size_t *size);

typedef struct dbmend_build_error {
    uint64_t record;    /* 0 is the header, 1 the first record */
    const char *key;    /* "values[2].type", or ""; may quote the caller's text */
    const char *reason; /* may quote the caller's text */
    bool is_past_limit; /* the records may be right, but the database would be too large */
} dbmend_build_error;

/* What caused DBMEND_BAD_RECORD; NULL if that has not happened. */
DBMEND_API const dbmend_build_error *dbmend_builder_error(const dbmend_builder *builder);

#ifdef __cplusplus
}
#endif

#endif
