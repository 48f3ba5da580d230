#include "tests/damage/census/work.h"

#include <stdlib.h>

#include "core/cydb/slot.h"
#include "core/stream/shortcut.h"
#include "repair/search/graph.h"

static struct work done;

struct work take_work(void)
{
    struct work work = done;

    done = (struct work){0};
    return work;
}

/* The linker's --wrap sends the calls here. Linkers differ on those from the function's own file,
 * so none of these has any. */
#define COUNTED(counter, type, name, parameters, arguments) \
    __typeof__(name) __real_##name, __wrap_##name;          \
    type __wrap_##name parameters                           \
    {                                                       \
        done.counter++;                                     \
        return __real_##name arguments;                     \
    }

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
__typeof__(window_open) __real_window_open, __wrap_window_open;
/* NOLINTEND(bugprone-reserved-identifier) */

void __wrap_window_open(struct window *window, const dbmend_source *source, size_t chunk)
{
    done.passes++;
    __real_window_open(window, source, chunk);
}

/* clang-format off */
COUNTED(parses, bool, probe_boundary,
        (struct prober *prober, uint64_t offset, const struct dialect *dialect),
        (prober, offset, dialect))
/* A scan asks for a jump behind each record that it has parsed. */
COUNTED(parses, struct jump, shortcut_jump,
        (struct shortcut *shortcut, const struct prober *prober, const struct dialect *dialect,
         uint64_t start, uint64_t limit),
        (shortcut, prober, dialect, start, limit))
COUNTED(parses, struct slot_verdict, cydb_judge_slot,
        (const struct table *table, struct bytes slot), (table, slot))
COUNTED(steps, size_t, graph_link,
        (struct graph *graph, size_t from, uint64_t at, int64_t state, cost price),
        (graph, from, at, state, price))
COUNTED(allocations, void *, malloc, (size_t size), (size))
COUNTED(allocations, void *, calloc, (size_t count, size_t size), (count, size))
