#include "core/build/getters.h"
#include "core/cdb/entry.h"
#include "core/cdb/layout.h"

struct state {
    size_t entries_at;
    bool is_ordered;
    size_t bytes_by_length[CDB_LONGEST_COMMAND + 1];
};

static bool put_header(dbmend_builder *builder, void *context, const struct node *header)
{
    struct state *state = context;
    size_t is_short = 0;
    uint64_t version = CDB_NEWEST_VERSION;

    if (!expect_object(builder, header, WORDS("format", "dialect", "magic", "version"))
        || !get_choice(builder, member(header, "magic"), WORDS("long", "short"), &is_short)
        || !get_natural(builder, member(header, "version"), 0, CDB_NEWEST_VERSION, &version)
        || !put_bytes(builder, is_short ? CDB_SHORT_MAGIC : CDB_LONG_MAGIC)
        || !put_number(builder, 4, version))
        return false;
    state->entries_at = builder->out.size;
    state->is_ordered = !is_short && version == CDB_NEWEST_VERSION;
    return true;
}

static bool expect_name(dbmend_builder *builder, const struct node *node)
{
    if (!expect_utf8(builder, node))
        return false;

    struct bytes name = node_bytes(node);
    size_t text = cdb_text_length(name);

    if (name.size == 0)
        return REFUSE(builder, node, "must not be empty");
    return text == name.size
           || REFUSE(builder, node, "holds the control character 0x%02x", name.data[text]);
}

static bool put_command(dbmend_builder *builder, const struct node *command)
{
    if (!expect_name(builder, command))
        return false;

    struct bytes name = node_bytes(command);

    if (name.size > CDB_LONGEST_COMMAND)
        return REFUSE(builder, command, "has %zu bytes, and at most %d fit", name.size,
                      CDB_LONGEST_COMMAND);
    return put_number(builder, 1, name.size) && put_bytes(builder, name);
}

static bool put_packages(dbmend_builder *builder, const struct node *packages)
{
    size_t size_at = builder->out.size;

    if (!expect_list(builder, packages) || !put_zeros(builder, 4))
        return false;
    if (packages->count == 0)
        return REFUSE(builder, packages, "must name at least one package");
    for (const struct node *name = first_child(packages); name; name = next_child(name))
        if (!expect_name(builder, name) || !put_bytes(builder, node_bytes(name))
            || !put_number(builder, 1, '\n'))
            return false;
    set_number(builder, size_at, 4, builder->out.size - size_at - 4);
    return true;
}

static bool put_entry(dbmend_builder *builder, void *context, const struct node *record)
{
    struct state *state = context;
    size_t start = builder->out.size;
    const struct node *command;
    const struct node *packages;

    if (!expect_object(builder, record, WORDS("command", "packages"))
        || !require(builder, record, "command", &command)
        || !require(builder, record, "packages", &packages) || !put_command(builder, command)
        || !put_packages(builder, packages) || !put_number(builder, 1, CDB_ETX))
        return false;
    state->bytes_by_length[builder->out.data[start]] += builder->out.size - start;
    return true;
}

/* A counting sort by the command's length, which keeps the order among equals. */
static bool sort_entries(dbmend_builder *builder, void *context)
{
    const struct state *state = context;
    struct buffer *out = &builder->out;
    struct buffer sorted = {0};
    size_t next[CDB_LONGEST_COMMAND + 1] = {state->entries_at};

    if (!state->is_ordered)
        return true;
    if (!allocated(builder, buffer_extend(&sorted, out->size)))
        return false;
    for (size_t length = 1; length <= CDB_LONGEST_COMMAND; length++)
        next[length] = next[length - 1] + state->bytes_by_length[length - 1];
    memcpy(sorted.data, out->data, state->entries_at);
    for (size_t at = state->entries_at; at < out->size;) {
        size_t length = out->data[at];
        size_t size = CDB_FRAMING + length + load_u32(out->data + at + 1 + length);

        memcpy(sorted.data + next[length], out->data + at, size);
        next[length] += size;
        at += size;
    }
    buffer_free(out);
    *out = sorted;
    return true;
}

const struct encoder cdb_encoder = {
    .state_size = sizeof(struct state),
    .header = put_header,
    .record = put_entry,
    .finish = sort_entries,
};
