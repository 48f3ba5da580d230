#include "cli/reports/sarif/selection.h"

struct selection {
    struct output *out;      /* NULL while it counts */
    uint64_t by_rank[RANKS]; /* first how many there are, then how many more to print */
    bool is_inside_result;
    bool is_chosen;
    bool has_printed;
};

static void begin_result(struct selection *selection, size_t rank)
{
    selection->is_chosen = selection->out && selection->by_rank[rank];
    if (!selection->out)
        selection->by_rank[rank]++;
    if (!selection->is_chosen)
        return;
    selection->by_rank[rank]--;
    output_text(selection->out, selection->has_printed ? ",\n" : "\n");
    selection->has_printed = true;
}

static void take_bytes(struct selection *selection, const char *at, const char *end)
{
    while (at < end) {
        if (!selection->is_inside_result)
            begin_result(selection, (size_t)*at++);

        const char *newline = memchr(at, '\n', (size_t)(end - at));

        if (selection->is_chosen)
            output_bytes(selection->out, at, (size_t)((newline ? newline : end) - at));
        selection->is_inside_result = !newline;
        at = newline ? newline + 1 : end;
    }
}

static int go_through(struct selection *selection, const struct output *held)
{
    char buffer[32 << 10];
    int error = held->error;

    for (uint64_t at = 0, end = output_size(held); !error && at < end; at += sizeof buffer) {
        size_t size = end - at < sizeof buffer ? (size_t)(end - at) : sizeof buffer;

        error = output_read_back(held, at, buffer, size);
        if (!error)
            take_bytes(selection, buffer, buffer + size);
    }
    return error;
}

uint64_t select_results(struct output *out, const struct output *held)
{
    struct selection selection = {0};
    uint64_t room = MOST_RESULTS;
    uint64_t left_out = 0;
    int error = go_through(&selection, held);

    for (size_t rank = 0; rank < RANKS; rank++) {
        uint64_t kept = selection.by_rank[rank] < room ? selection.by_rank[rank] : room;

        left_out += selection.by_rank[rank] - kept;
        selection.by_rank[rank] = kept;
        room -= kept;
    }
    selection.out = out;
    output_fail(out, error ? error : go_through(&selection, held));
    return left_out;
}
