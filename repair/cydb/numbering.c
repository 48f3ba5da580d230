/* A slip shows only where the slots start, not how many have gone or come. This proposes counts for
 * each site, and finds the cheapest that add up to the file's size. */
#include <stdlib.h>

#include "repair/cydb/numberer.h"

#define BEAM BITS(64)

enum {
    MOST_SLIPS = 1024,
    /* Gaps that keep the slots in line seldom hide a slip, so they leave room for the others. */
    MOST_IN_LINE = 64,
    MOST_EXPANDED = 16,
    MOST_SECTORS = 8,
    /* Blocks from elsewhere that lie side by side have a seam between them. */
    WIDEST_BLOCK = 3
};

static int64_t shortest_slip(const struct numberer *numberer, struct site site)
{
    return length_of(site) - nearest_slots(numberer->body, site) * numberer->size;
}

static bool add_prices(struct numberer *numberer, struct surroundings around)
{
    struct body *body = numberer->body;
    struct site_prices *prices =
        store_grow(&body->open.plan->store, body->prices, &body->price_capacity, body->priced + 1,
                   sizeof *prices);

    if (!prices)
        return false;
    body->prices = prices;
    fragments_load(&numberer->fragments, around);
    prices[body->priced++] =
        (struct site_prices){.as_seam = fragments_price_as_seam(&numberer->fragments)};
    return true;
}

static void gather(struct numberer *numberer, struct numbering *numbering)
{
    struct body *body = numberer->body;
    int64_t fixed = 0;

    for (uint64_t number = 0; number < body->site_count && plan_running(body->open.plan);
         number++) {
        struct surroundings around = cydb_site(body, number);
        int64_t slip = shortest_slip(numberer, around.site);

        numbering->has_slip |= slip != 0;
        numbering->shortest_slips += around.is_last ? 0 : slip;
        if (!around.is_last && numberer->count >= (slip ? MOST_SLIPS : MOST_IN_LINE)) {
            numbering->first_unweighed =
                min_u64(numbering->first_unweighed, slip ? number : NOWHERE);
            fixed += slip;
            continue;
        }

        struct candidate *candidates =
            store_grow(&body->open.plan->store, numberer->candidates, &numberer->capacity,
                       numberer->count + 1, sizeof *candidates);

        if (!candidates)
            return;
        numberer->candidates = candidates;
        if (numberer->count == body->priced && !add_prices(numberer, around))
            return;
        candidates[numberer->count++] = (struct candidate){around, fixed, 0};
        fixed = 0;
    }
    for (size_t i = numberer->count; i-- > 1;) {
        const struct candidate *next = &numberer->candidates[i];

        numberer->candidates[i - 1].later =
            next->later + next->fixed_before
            + (next->around.is_last ? 0 : shortest_slip(numberer, next->around.site));
    }
}

/* What the slips behind this candidate leave of the file's wrong size, if they are the shortest. */
static int64_t unexplained_behind(const struct numberer *numberer, size_t number, int64_t shift)
{
    const struct open_table *open = numberer->open;

    return (int64_t)(open->window.size - cydb_file_size(&open->table)) - shift
           - numberer->candidates[number].later;
}

/* A story that leaves the size unexplained has an accident yet to pay for. */
static cost debt_of(const struct numberer *numberer, uint64_t next, int64_t shift)
{
    return next && next < numberer->count && numberer->open->table.capacity
                   && unexplained_behind(numberer, (size_t)next - 1, shift)
               ? numberer->body->accident
               : 0;
}

/* Debts count from the start, so that the beam compares like with like. They add up to nothing. */
static void link_to(struct numberer *numberer, size_t node, size_t next, int64_t shift, cost price)
{
    (void)graph_link(&numberer->graph, node, next, shift,
                     price + debt_of(numberer, next, shift) - numberer->debt);
}

static void link_count(struct numberer *numberer, size_t node, int64_t shift, int64_t slots)
{
    size_t number = (size_t)numberer->graph.nodes[node].at;
    const struct surroundings *around = &numberer->candidates[number].around;
    int64_t slip = length_of(around->site) - slots * numberer->size;
    cost price = price_of_slots_at_site(numberer, around, shift, slots);

    if (price < IMPOSSIBLE)
        link_to(numberer, node, number + 1, shift + slip, price);
}

static void link_slip(struct numberer *numberer, size_t node, int64_t shift, int64_t slip)
{
    int64_t bytes =
        length_of(numberer->candidates[numberer->graph.nodes[node].at].around.site) - slip;

    if (bytes % numberer->size == 0)
        link_count(numberer, node, shift, bytes / numberer->size);
}

/* The slots between this site and a later one are in another line since they are from elsewhere. */
static void link_blocks(struct numberer *numberer, size_t node, int64_t shift)
{
    const struct body *body = numberer->body;
    size_t first = (size_t)numberer->graph.nodes[node].at;
    const struct candidate *start = &numberer->candidates[first];
    bool is_over_header = has_lost_header(body) && !start->around.number;
    int64_t slip = is_over_header ? body->open.table.header_size : 0;
    cost price =
        cost_of_choice(body->open.window.size / SECTOR)
        + (is_over_header ? 0
                          : body->accident - cost_of_choice(SECTOR) + body->prices[first].as_seam);

    if ((length_of(start->around.site) - slip) % numberer->size == 0)
        return;
    for (size_t last = first + 1, seams = 0; last < numberer->count && seams < WIDEST_BLOCK;
         last++) {
        const struct candidate *end = &numberer->candidates[last];
        int64_t length = (int64_t)(end->around.site.end - start->around.site.start);
        bool is_in_line = (length - slip) % numberer->size == 0;

        if (end->fixed_before || price >= IMPOSSIBLE)
            return;
        if (end->around.site.kind == SITE_BREAK)
            continue;
        seams++;
        price += body->prices[last].as_seam;
        if (is_in_line) {
            if (length >= slip + SECTOR / 2 && price < IMPOSSIBLE && !end->around.is_last)
                link_to(numberer, node, last + 1, shift + slip,
                        price + cost_of_count((uint64_t)length / SECTOR));
            return;
        }
    }
}

/* The slips that bring the last record to the last live slot, or the next one to the first. */
static void link_to_index(struct numberer *numberer, size_t node, int64_t shift)
{
    const struct open_table *open = numberer->open;
    const struct ring *ring = &open->ring;
    const struct candidate *candidate = &numberer->candidates[numberer->graph.nodes[node].at];

    if (!open->has_ring || !ring->count)
        return;

    uint64_t end = min_u64((uint64_t)ring->min_position + ring->count, ring->capacity);
    int64_t to_last = (int64_t)(numberer->records_end - cydb_offset_of(&open->table, end));
    int64_t to_oldest =
        (int64_t)(candidate->around.site.end - cydb_offset_of(&open->table, ring->min_position));

    link_slip(numberer, node, shift, to_last - shift - candidate->later);
    if (ring->min_position && ring->count < ring->capacity)
        link_slip(numberer, node, shift, to_oldest - shift);
}

static void expand(struct numberer *numberer, size_t node)
{
    const struct open_table *open = numberer->open;
    size_t number = (size_t)numberer->graph.nodes[node].at;
    const struct candidate *candidate = &numberer->candidates[number];
    struct site site = candidate->around.site;
    int64_t shift = numberer->graph.nodes[node].state + candidate->fixed_before;
    int64_t whole = length_of(site) / numberer->size;

    numberer->debt = debt_of(numberer, number, numberer->graph.nodes[node].state);
    if (open->table.capacity)
        link_slip(numberer, node, shift, unexplained_behind(numberer, number, shift));
    if (has_lost_header(numberer->body) && !candidate->around.number)
        link_slip(numberer, node, shift, open->table.header_size);
    if (candidate->around.is_last) {
        for (int64_t slots = whole;
             !open->table.capacity && slots * numberer->size < length_of(site) + numberer->size;
             slots++)
            link_count(numberer, node, shift, slots);
        return;
    }
    for (int64_t slots = whole - 1; slots <= whole + 2; slots++)
        link_count(numberer, node, shift, slots);
    /* Bytes that came in between two slots, or into one, where they may have made up another. */
    for (int64_t slots = -1; slots < cheaper(2, whole - 1); slots++)
        link_count(numberer, node, shift, slots);
    for (int64_t sectors = -MOST_SECTORS; sectors <= MOST_SECTORS; sectors++)
        if (sectors)
            link_slip(numberer, node, shift, sectors * SECTOR);
    for (int64_t slots = trends_estimate(&numberer->trends) - 3, i = 0; i < 3; i++)
        if (slots + i > whole + 2)
            link_count(numberer, node, shift, slots + i);
    link_to_index(numberer, node, shift);
    link_blocks(numberer, node, shift);
}

/* Expands the cheapest few of the nodes at the next site. */
static void expand_site(struct numberer *numberer)
{
    struct graph *graph = &numberer->graph;
    uint64_t number = graph_nearest(graph)->at;
    size_t nodes[MOST_OPEN_NODES];
    size_t count = 0;

    while (graph_nearest(graph) && graph_nearest(graph)->at == number) {
        size_t node = graph_take(graph);
        size_t place = count++;

        for (; place && graph->nodes[nodes[place - 1]].so_far > graph->nodes[node].so_far; place--)
            nodes[place] = nodes[place - 1];
        nodes[place] = node;
    }
    numberer_load(numberer, (size_t)number);

    /* The last site settles the file's size, for which a dear story may yet be the cheapest. */
    bool is_last = number + 1 == numberer->count;

    for (size_t i = 0; i < count; i++)
        if (is_last
            || (i < MOST_EXPANDED
                && graph->nodes[nodes[i]].so_far <= graph->nodes[nodes[0]].so_far + BEAM))
            expand(numberer, nodes[i]);
}

static void read_best_path(struct numberer *numberer, struct numbering *numbering, size_t node)
{
    const struct graph *graph = &numberer->graph;

    for (size_t i = 0; i < numberer->count; i++)
        numbering->slips[i] = (struct slip){.site = numberer->candidates[i].around.number};
    for (; node; node = graph->edges[graph->nodes[node].best_edge].from) {
        const struct node *to = &graph->nodes[node];
        const struct node *from = &graph->nodes[graph->edges[to->best_edge].from];
        struct candidate *first = &numberer->candidates[from->at];
        int64_t length =
            (int64_t)(numberer->candidates[to->at - 1].around.site.end - first->around.site.start);

        numbering->slips[from->at].slots =
            (length - (to->state - from->state - first->fixed_before)) / numberer->size;
        for (uint64_t i = from->at + 1; i < to->at; i++)
            numbering->slips[i].is_swallowed = true;
        /* From here on it is the shift behind the site. */
        numberer->candidates[to->at - 1].later = to->state;
    }
}

static void note_rivals(struct numberer *numberer, struct numbering *numbering)
{
    struct graph *graph = &numberer->graph;

    graph_weigh(graph);
    for (size_t edge = 0; edge < graph->edge_count; edge++) {
        const struct node *to = &graph->nodes[graph->edges[edge].to];

        if (graph_slack(graph, edge) > WIDE_LEAD)
            continue;
        for (uint64_t i = graph->nodes[graph->edges[edge].from].at; i < to->at; i++)
            numbering->slips[i].is_doubtful |=
                i + 1 < to->at || to->state != numberer->candidates[i].later;
    }
}

/* The slip at the last site, by this edge across it. */
static int64_t surplus_by(const struct numberer *numberer, const struct edge *last)
{
    const struct node *nodes = numberer->graph.nodes;

    return nodes[last->to].state - nodes[last->from].state
           - numberer->candidates[numberer->count - 1].fixed_before;
}

static void conclude(struct numberer *numberer, struct numbering *numbering)
{
    const struct graph *graph = &numberer->graph;
    size_t end = graph_cheapest(graph);

    numbering->slips = end == NO_NODE ? NULL : malloc(numberer->count * sizeof *numbering->slips);
    if (!numbering->slips) {
        store_fail(graph->store, end == NO_NODE ? DBMEND_OK : DBMEND_NO_MEMORY);
        return;
    }
    numbering->count = numberer->count;
    numbering->price = graph->nodes[end].so_far;
    numbering->floor = numberer->floor;
    read_best_path(numberer, numbering, end);
    note_rivals(numberer, numbering);

    numbering->capacity =
        (uint32_t)position_at(numberer, numberer->open->window.size, graph->nodes[end].state);
    numbering->surplus = surplus_by(numberer, &graph->edges[graph->nodes[end].best_edge]);
    /* Where a slip is hidden, the best story that lacks it may be far from the rest. */
    for (const struct edge *last = graph->edges; last < graph->edges + graph->edge_count; last++) {
        if (last->to != end)
            continue;

        int64_t surplus = surplus_by(numberer, last);
        cost price = price_with_hidden_slip(numberer, graph->nodes[end].state - surplus, surplus,
                                            last->price);

        numbering->hidden_price =
            cheaper(numbering->hidden_price, graph->nodes[last->from].so_far + price);
    }
}

void cydb_number_slots(struct body *body, struct numbering *numbering)
{
    dbmend_plan *plan = body->open.plan;
    struct numberer numberer = {.body = body,
                                .open = &body->open,
                                .size = body->open.table.record_size,
                                .records_end = cydb_end_of_records(body, 0),
                                .runs_end = cydb_end_of_records(body, 1),
                                .graph = {.store = &plan->store},
                                .fragments = {.body = body}};

    *numbering = (struct numbering){
        .first_unweighed = NOWHERE, .hidden_price = IMPOSSIBLE, .price = IMPOSSIBLE};
    gather(&numberer, numbering);
    if (plan_running(plan) && graph_start(&numberer.graph, 0, 0)) {
        numberer_load(&numberer, 0);
        expand(&numberer, 0);
        while (plan_running(plan) && graph_nearest(&numberer.graph)
               && graph_nearest(&numberer.graph)->at < numberer.count)
            expand_site(&numberer);
        if (plan_running(plan))
            conclude(&numberer, numbering);
    }
    graph_free(&numberer.graph);
    fragments_free(&numberer.fragments);
    free(numberer.candidates);
}
