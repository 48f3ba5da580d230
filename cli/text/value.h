/* Values as text, for every view of a record. */
#ifndef CLI_TEXT_VALUE_H
#define CLI_TEXT_VALUE_H

#include <dbmend/core.h>

#include "cli/files/output.h"
#include "cli/text/number.h"

/* A null, a bool or a number, without quotes: also NaN, Infinity and -Infinity. */
void output_plain_value(struct output *out, const dbmend_value *value);

/* "2023-11-14 22:13:20", in UTC. False, with nothing written, unless the value is a time in the
 * years 1000 to 9999. */
bool output_time(struct output *out, const dbmend_value *value);

/* The same into NUMBER_ROOM bytes, with a NUL. Returns its length, or 0. */
size_t write_time(char *at, const dbmend_value *value);

static inline bool opens_nest(const dbmend_value *value)
{
    return value->kind == DBMEND_OBJECT || value->kind == DBMEND_LIST;
}

/* `key` may be NULL, which no value has. */
static inline bool has_key(const dbmend_value *value, const char *key)
{
    return key && value->key && strcmp(value->key, key) == 0;
}

static inline bool is_real(const dbmend_value *value)
{
    return value->kind == DBMEND_FLOAT || value->kind == DBMEND_DOUBLE;
}

/* As output_plain_value, into NUMBER_ROOM bytes. Returns the end of the text. */
static inline char *write_plain_value(char *at, const dbmend_value *value)
{
    if (value->kind == DBMEND_UINT)
        return write_natural(at, value->as.natural);
    if (value->kind == DBMEND_INT)
        return write_integer(at, value->as.integer);
    if (is_real(value))
        return write_real(at, value->as.real, value->kind == DBMEND_FLOAT);
    if (value->kind == DBMEND_BOOL) {
        static const char words[2][8] = {"false", "true"};

        memcpy(at, words[value->as.boolean], sizeof *words);
        return at + 5 - value->as.boolean;
    }
    return write_word(at, "null");
}

#endif
