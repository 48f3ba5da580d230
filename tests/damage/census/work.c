#include "tests/damage/census/work.h"

#include <stdlib.h>

#include "core/stream/scan.h"
#include "repair/cydb/header.h"
#include "repair/cydb/rings.h"
#include "repair/search/graph.h"
#include "repair/search/story.h"
#include "repair/stream/stream.h"

static struct work done;

struct work take_work(void)
{
    struct work work = done;

    done = (struct work){0};
    return work;
}

static uint64_t size_of_price(cost price)
{
    return price >= IMPOSSIBLE / 2 ? 0 : (uint64_t)dearer(price, -price);
}

/* The linker's --wrap sends the calls here. Linkers differ on those from the function's own file,
 * so none of these has any. */
#define WRAPPER(type, name, ...)                   \
    __typeof__(name) __real_##name, __wrap_##name; \
    type __wrap_##name(__VA_ARGS__)

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
WRAPPER(void, window_open, struct window *window, const dbmend_source *source, size_t chunk)
{
    done.passes++;
    __real_window_open(window, source, chunk);
}

WRAPPER(bool, probe_boundary, struct prober *prober, uint64_t offset, const struct dialect *dialect)
{
    done.parses++;
    return __real_probe_boundary(prober, offset, dialect);
}

/* A scan asks for a jump behind each record that it has parsed. */
WRAPPER(struct jump, shortcut_jump, struct shortcut *shortcut, const struct prober *prober,
        const struct dialect *dialect, uint64_t start, uint64_t limit)
{
    done.parses++;
    return __real_shortcut_jump(shortcut, prober, dialect, start, limit);
}

WRAPPER(struct slot_verdict, cydb_judge_slot, const struct table *table, struct bytes slot)
{
    done.parses++;
    return __real_cydb_judge_slot(table, slot);
}

WRAPPER(void, scan_end, struct scan *scan)
{
    done.probed += scan->prober.spent;
    __real_scan_end(scan);
}

WRAPPER(void, stream_search, struct stream *stream, struct place_on_path start)
{
    __real_stream_search(stream, start);
    done.probed += stream->prober.spent;
}

WRAPPER(size_t, graph_link, struct graph *graph, size_t from, uint64_t at, int64_t state,
        cost price)
{
    done.steps++;
    done.step_prices += size_of_price(price);
    return __real_graph_link(graph, from, at, state, price);
}

WRAPPER(void, path_offer, struct path *path, struct step step)
{
    done.step_prices += size_of_price(step.closeness);
    __real_path_offer(path, step);
}

WRAPPER(void, choice_close, struct choice *choice)
{
    done.story_prices += size_of_price(choice->best.price) + size_of_price(choice->runner_up);
    __real_choice_close(choice);
}

WRAPPER(void, cydb_propose_headers, dbmend_plan *plan, const struct header_copy *stored,
        struct header_candidates *candidates)
{
    __real_cydb_propose_headers(plan, stored, candidates);
    for (size_t i = 0; i < candidates->count; i++)
        done.story_prices += size_of_price(candidates->list[i].estimate);
}

WRAPPER(struct ring_choice, cydb_choose_ring, struct open_table *open, const struct drift *drift)
{
    struct ring_choice choice = __real_cydb_choose_ring(open, drift);

    done.story_prices += size_of_price(choice.best.price) + size_of_price(choice.runner_up.price);
    return choice;
}

WRAPPER(void *, malloc, size_t size)
{
    done.allocations++;
    return __real_malloc(size);
}

WRAPPER(void *, calloc, size_t count, size_t size)
{
    done.allocations++;
    return __real_calloc(count, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */
