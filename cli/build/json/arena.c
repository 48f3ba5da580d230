#include "cli/build/json/arena.h"

#include <setjmp.h>
#include <stdlib.h>

enum {
    BLOCK_UNITS = 1024
};

/* Aligned for all that Jansson stores. */
union unit {
    void *pointer;
    json_int_t integer;
    double real;
};

struct arena_block {
    struct arena_block *previous;
    size_t units_left;
    union unit units[];
};

/* Jansson's allocator has no context to keep these in. */
static struct parsed_json *current;
static jmp_buf out_of_memory;

static void *allocate(size_t size)
{
    size_t units = size / sizeof(union unit) + 1;
    struct arena_block *block = current->blocks;

    if (!block || block->units_left < units) {
        size_t room = units > BLOCK_UNITS ? units : BLOCK_UNITS;

        block = malloc(sizeof *block + room * sizeof(union unit));
        if (!block)
            longjmp(out_of_memory, 1);
        block->previous = current->blocks;
        block->units_left = room;
        current->blocks = block;
    }
    block->units_left -= units;
    return &block->units[block->units_left];
}

static void keep(void *memory)
{
    (void)memory;
}

static bool load(const char *text, size_t size, size_t flags)
{
    if (setjmp(out_of_memory))
        return false;
    current->root = json_loadb(text, size, flags, &current->error);
    return true;
}

bool parse_json(const char *text, size_t size, size_t flags, struct parsed_json *parsed)
{
    *parsed = (struct parsed_json){0};
    current = parsed;
    json_set_alloc_funcs(allocate, keep);

    bool is_done = load(text, size, flags);

    json_set_alloc_funcs(malloc, free);
    current = NULL;
    return is_done;
}

void parsed_json_free(struct parsed_json *parsed)
{
    while (parsed->blocks) {
        struct arena_block *block = parsed->blocks;

        parsed->blocks = block->previous;
        free(block);
    }
}
