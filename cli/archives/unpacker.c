#include "cli/archives/unpacker.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/archives/methods.h"
#include "cli/files/io.h"
#include "cli/files/paths.h"

/* It is a name's end that tells the format. */
static void set_name(struct layer *layer, const char *path)
{
    const char *name = last_name(path);
    size_t length = strlen(name);
    size_t kept = length < sizeof layer->name ? length : sizeof layer->name - 1;

    memcpy(layer->name, name + length - kept, kept + 1);
}

static struct layer *push(struct unpacker *unpacker, enum archive_kind kind)
{
    struct layer *outer = unpacker->top;
    struct layer *layer = malloc(sizeof *layer);

    if (!layer)
        return NULL;
    memset(layer, 0, offsetof(struct layer, buffer));
    layer->unpacking = &unpacker->unpacking;
    layer->outer = outer;
    layer->depth = outer ? outer->depth + 1 : 0;
    layer->kind = kind;
    layer->method = outer ? method_for(kind) : NULL;
    layer->path_length = strlen(unpacker->path);
    layer->is_unvisited = !has_members(kind);
    layer->most_taken = UINT64_MAX;
    set_name(layer, outer ? outer->name : unpacker->input.path);
    if (outer)
        (void)drop_archive_extension(layer->name);
    unpacker->top = layer;
    return layer;
}

static void pop(struct unpacker *unpacker)
{
    struct layer *layer = unpacker->top;

    unpacker->top = layer->outer;
    unpacker->path[layer->path_length] = '\0';
    if (layer->outer)
        layer->method->close(layer);
    else
        input_close(&unpacker->input);
    free(layer);
}

void unpacker_close(struct unpacker *unpacker)
{
    while (unpacker->top)
        pop(unpacker);
}

int unpacker_open(struct unpacker *unpacker, const struct arguments *arguments, const char *path,
                  unsigned needs)
{
    struct input *input = &unpacker->input;
    int error = input_open(input, path, needs);

    if (error)
        return error;
    unpacker->unpacking =
        (struct unpacking){.input = input, .most_expanded = arguments->max_expand};
    unpacker->members_left = arguments->max_members;
    unpacker->path[0] = '\0';

    struct layer *file = push(unpacker, NOT_ARCHIVE);

    if (!file) {
        input_close(input);
        return ENOMEM;
    }
    error = layer_peek(file) ? 0 : input->error;
    if (error
        || (!input->is_stream && !is_standard_stream(path)
            && named_archive_kind_of(file->head, file->head_size, file->name) == NOT_ARCHIVE))
        unpacker_close(unpacker);
    return error;
}

/* Goes on in the nearest archive that can still give another member. */
static void recover(struct unpacker *unpacker)
{
    while (unpacker->top != unpacker->unpacking.failed)
        pop(unpacker);
    while (unpacker->top && (unpacker->top->is_broken || !has_members(unpacker->top->kind)))
        pop(unpacker);
    unpacker->unpacking.failed = NULL;
}

static bool enter(struct unpacker *unpacker, enum archive_kind kind)
{
    if (unpacker->top->depth == MOST_NESTING)
        return layer_refuse(unpacker->top, "archives are nested deeper than the limit of 8 layers");

    struct layer *layer = push(unpacker, kind);

    if (!layer)
        return layer_refuse(unpacker->top, error_text(ENOMEM));
    layer->has_ended = has_members(kind);
    return layer->method->open(layer);
}

/* Each step returns whether it has come to a member, or to a failure. */
static bool step_into_content(struct unpacker *unpacker)
{
    struct layer *layer = unpacker->top;

    layer->is_unvisited = false;
    if (!layer_peek(layer))
        return true;

    enum archive_kind kind = named_archive_kind_of(layer->head, layer->head_size, layer->name);

    return kind == NOT_ARCHIVE || !enter(unpacker, kind);
}

static bool step_to_entry(struct unpacker *unpacker, struct member *member)
{
    struct layer *layer = unpacker->top;
    char *end = unpacker->path + layer->path_length;
    struct entry entry = {0};

    *end = '\0';

    bool is_read = layer_next(layer, &entry);

    if (entry.name) {
        (void)snprintf(end, sizeof unpacker->path - layer->path_length, "%s%s",
                       layer->path_length ? "/" : "", entry.name);
        set_name(layer, entry.name);
    }
    if (!is_read)
        return true;
    if (!entry.name) {
        pop(unpacker);
        return false;
    }
    if (!unpacker->members_left--)
        return !layer_refuse(layer, "the archive has more members than the limit; raise it with "
                                    "--max-members (100000 unless given)");
    layer->is_unvisited = entry.type == ENTRY_IS_FILE;
    member->is_regular = entry.type != ENTRY_IS_OTHER;
    return !member->is_regular;
}

static bool step(struct unpacker *unpacker, struct member *member)
{
    struct layer *layer = unpacker->top;

    if (layer->is_unvisited)
        return step_into_content(unpacker);
    if (layer->outer && !layer_skip_rest(layer))
        return true;
    if (has_members(layer->kind))
        return step_to_entry(unpacker, member);
    pop(unpacker);
    return false;
}

bool unpacker_next(struct unpacker *unpacker, struct member *member)
{
    const struct unpacking *unpacking = &unpacker->unpacking;

    member->is_regular = true;
    if (unpacking->failed)
        recover(unpacker);
    while (unpacker->top && !step(unpacker, member))
        continue;
    if (!unpacker->top)
        return false;

    bool is_only_compressed = !*unpacker->path && unpacker->top->outer && !unpacking->failed;

    member->is_listed = *unpacker->path != '\0';
    (void)snprintf(member->name, sizeof member->name, "%s", unpacker->top->name);
    (void)snprintf(member->path, sizeof member->path, "%s",
                   is_only_compressed ? member->name : unpacker->path);
    (void)snprintf(member->failure, sizeof member->failure, "%s",
                   unpacking->failed ? unpacking->failure : "");
    return true;
}

const char *unpacker_read(void *context, void *buffer, size_t size, size_t *got)
{
    struct unpacker *unpacker = context;

    return layer_read(unpacker->top, buffer, size, got) ? NULL : unpacker->unpacking.failure;
}
