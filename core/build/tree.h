/* One record's values, gathered so that an encoder can take them in any order. */
#ifndef CORE_BUILD_TREE_H
#define CORE_BUILD_TREE_H

#include <dbmend/core.h>

#include "core/build/buffer.h"

enum {
    DEEPEST_NESTING = 8
};

/* Nodes lie in the order in which they came, so a node's children follow it. */
struct node {
    dbmend_value value;
    size_t span;   /* nodes in this one's subtree, itself included */
    size_t count;  /* of children */
    size_t parent; /* how many nodes back; 0 for the root */
};

struct tree {
    struct buffer nodes;
    struct buffer text; /* each node's key, then its bytes */
    size_t open[DEEPEST_NESTING];
    size_t depth;
};

/* Copies `value`. The caller sees to it that the depth stays within bounds. False if memory runs
 * out. Once the depth is back at 0, the tree can be read until it is cleared. */
bool tree_add(struct tree *tree, const dbmend_value *value);
const struct node *tree_root(const struct tree *tree);
void tree_clear(struct tree *tree);
void tree_free(struct tree *tree);

static inline bool is_nest(dbmend_kind kind)
{
    return kind == DBMEND_OBJECT || kind == DBMEND_LIST;
}

/* Both give NULL past the last child. */
static inline const struct node *first_child(const struct node *node)
{
    return node->count ? node + 1 : NULL;
}

static inline const struct node *next_child(const struct node *child)
{
    const struct node *parent = child - child->parent;

    return child->parent + child->span < parent->span ? child + child->span : NULL;
}

static inline struct bytes node_bytes(const struct node *node)
{
    return (struct bytes){(const uint8_t *)node->value.as.bytes.data, node->value.as.bytes.size};
}

/* The member of an object; NULL if it has none by that name. */
const struct node *member(const struct node *object, const char *key);

/* Writes "values[2].type", cut to fit. `key` is added to the node's own path, and may be NULL. */
void node_path(const struct node *node, const char *key, char *path, size_t size);

#endif
