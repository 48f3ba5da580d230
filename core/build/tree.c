#include "core/build/tree.h"

#include <stdio.h>

static struct node *node_at(const struct tree *tree, size_t index)
{
    return (struct node *)(void *)tree->nodes.data + index;
}

static size_t node_count(const struct tree *tree)
{
    return tree->nodes.size / sizeof(struct node);
}

static bool has_bytes(const dbmend_value *value)
{
    return value->kind == DBMEND_TEXT || value->kind == DBMEND_BYTES;
}

static bool keep_text(struct tree *tree, const char *text, size_t size)
{
    uint8_t *copy = buffer_extend(&tree->text, size);

    if (copy && size)
        memcpy(copy, text, size);
    return copy != NULL;
}

/* The text moves while it grows, so the nodes point into it only at the end. */
static void point_at_text(struct tree *tree)
{
    const char *text = (const char *)tree->text.data;

    for (size_t i = 0; i < node_count(tree); i++) {
        dbmend_value *value = &node_at(tree, i)->value;

        value->key = text;
        text += strlen(text) + 1;
        if (has_bytes(value)) {
            value->as.bytes.data = text;
            text += value->as.bytes.size;
        }
    }
}

bool tree_add(struct tree *tree, const dbmend_value *value)
{
    size_t index = node_count(tree);
    size_t parent = tree->depth ? tree->open[tree->depth - 1] : 0;
    const char *key = value->key ? value->key : "";

    if (value->kind == DBMEND_END) {
        node_at(tree, parent)->span = index - parent;
        if (--tree->depth == 0)
            point_at_text(tree);
        return true;
    }
    if (!buffer_extend(&tree->nodes, sizeof(struct node)) || !keep_text(tree, key, strlen(key) + 1)
        || (has_bytes(value) && !keep_text(tree, value->as.bytes.data, value->as.bytes.size)))
        return false;
    node_at(tree, parent)->count++;
    *node_at(tree, index) = (struct node){*value, 1, 0, index - parent};
    if (is_nest(value->kind))
        tree->open[tree->depth++] = index;
    return true;
}

const struct node *tree_root(const struct tree *tree)
{
    return node_at(tree, 0);
}

void tree_clear(struct tree *tree)
{
    tree->nodes.size = 0;
    tree->text.size = 0;
}

void tree_free(struct tree *tree)
{
    buffer_free(&tree->nodes);
    buffer_free(&tree->text);
}

const struct node *member(const struct node *object, const char *key)
{
    const struct node *child = first_child(object);

    while (child && strcmp(child->value.key, key) != 0)
        child = next_child(child);
    return child;
}

static void add_key(char *path, size_t size, const char *key)
{
    size_t length = strlen(path);

    (void)snprintf(path + length, size - length, "%s%s", length ? "." : "", key);
}

static void add_step(char *path, size_t size, const struct node *node)
{
    const struct node *parent = node - node->parent;
    size_t length = strlen(path);
    size_t number = 0;

    if (parent->value.kind == DBMEND_OBJECT) {
        add_key(path, size, node->value.key);
        return;
    }
    for (const struct node *child = parent + 1; child != node; child += child->span)
        number++;
    (void)snprintf(path + length, size - length, "[%zu]", number);
}

void node_path(const struct node *node, const char *key, char *path, size_t size)
{
    const struct node *steps[DEEPEST_NESTING];
    size_t count = 0;

    path[0] = '\0';
    for (; node && node->parent; node -= node->parent)
        steps[count++] = node;
    while (count)
        add_step(path, size, steps[--count]);
    if (key)
        add_key(path, size, key);
}
