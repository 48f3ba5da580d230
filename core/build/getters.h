/* Reads a node as one type, or says why it is not. */
#ifndef CORE_BUILD_GETTERS_H
#define CORE_BUILD_GETTERS_H

#include "core/build/builder.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The arguments of a "%.*s" that quotes a node's text. */
#define QUOTED(node) (int)min_u64((node)->value.as.bytes.size, 40), (node)->value.as.bytes.data

/* Says what the node must be, and what it is. */
void blame_kind(dbmend_builder *builder, const struct node *node, const char *wanted);

static inline bool expect_kind(dbmend_builder *builder, const struct node *node, dbmend_kind kind,
                               const char *wanted)
{
    if (node->value.kind != kind)
        blame_kind(builder, node, wanted);
    return node->value.kind == kind;
}

/* An object that has no other `keys`, and none twice. A record may also have a "state". */
bool expect_object(dbmend_builder *builder, const struct node *node, const char *const *keys);

static inline bool expect_list(dbmend_builder *builder, const struct node *node)
{
    return expect_kind(builder, node, DBMEND_LIST, "a list");
}

static inline bool require(dbmend_builder *builder, const struct node *object, const char *key,
                           const struct node **found)
{
    *found = member(object, key);
    return *found || REFUSE_KEY(builder, object, key, "is missing");
}

/* Both take a word in any letter case. */
bool spells(struct bytes text, const char *word);
bool is_word(const struct node *node, const char *word);

/* Each leaves its result as it is for a `node` of NULL, which makes that the default. */
bool get_bool(dbmend_builder *builder, const struct node *node, bool *result);
bool get_natural(dbmend_builder *builder, const struct node *node, uint64_t least, uint64_t most,
                 uint64_t *result);
/* The range must include 0. */
bool get_integer(dbmend_builder *builder, const struct node *node, int64_t least, int64_t most,
                 int64_t *result);
bool get_choice(dbmend_builder *builder, const struct node *node, const char *const *choices,
                size_t *result);

/* A number, or the text for one that JSON has no number for. */
bool get_real(dbmend_builder *builder, const struct node *node, double *result);

/* Text that is UTF-8. */
bool expect_utf8(dbmend_builder *builder, const struct node *node);

#endif
