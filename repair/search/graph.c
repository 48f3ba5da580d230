#include "repair/search/graph.h"

#include <stdlib.h>

void graph_free(struct graph *graph)
{
    free(graph->nodes);
    free(graph->edges);
    *graph = (struct graph){.store = graph->store};
}

static size_t add_node(struct graph *graph, uint64_t at, int64_t state)
{
    struct node *nodes = store_grow(graph->store, graph->nodes, &graph->node_capacity,
                                    graph->node_count + 1, sizeof *nodes);

    if (!nodes)
        return NO_NODE;
    graph->nodes = nodes;
    nodes[graph->node_count] = (struct node){at, state, IMPOSSIBLE, IMPOSSIBLE, NO_EDGE};
    return graph->node_count++;
}

bool graph_start(struct graph *graph, uint64_t at, int64_t state)
{
    graph->node_count = graph->edge_count = graph->open_count = 0;
    if (add_node(graph, at, state) == NO_NODE)
        return false;
    graph->nodes[0].so_far = 0;
    return true;
}

static size_t add_edge(struct graph *graph, size_t from, size_t to, cost price)
{
    struct edge *edges = store_grow(graph->store, graph->edges, &graph->edge_capacity,
                                    graph->edge_count + 1, sizeof *edges);

    graph->edges = edges ? edges : graph->edges;
    if (!edges || to == NO_NODE)
        return NO_EDGE;
    edges[graph->edge_count] = (struct edge){from, to, price};
    if (graph->nodes[from].so_far + price < graph->nodes[to].so_far) {
        graph->nodes[to].so_far = graph->nodes[from].so_far + price;
        graph->nodes[to].best_edge = graph->edge_count;
    }
    return graph->edge_count++;
}

/* Gives up the dearest open node, unless that is cheaper than `so_far`. */
static bool make_room(struct graph *graph, cost so_far)
{
    size_t dearest = 0;

    for (size_t i = 1; i < graph->open_count; i++)
        if (graph->nodes[graph->open[i]].so_far > graph->nodes[graph->open[dearest]].so_far)
            dearest = i;
    if (graph->nodes[graph->open[dearest]].so_far <= so_far)
        return false;
    graph->open_count--;
    memmove(graph->open + dearest, graph->open + dearest + 1,
            (graph->open_count - dearest) * sizeof *graph->open);
    return true;
}

/* How many open nodes lie beyond `at`. */
static size_t count_beyond(const struct graph *graph, uint64_t at)
{
    size_t low = 0;

    for (size_t high = graph->open_count; low < high;) {
        size_t middle = (low + high) / 2;

        if (graph->nodes[graph->open[middle]].at > at)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

size_t graph_link(struct graph *graph, size_t from, uint64_t at, int64_t state, cost price)
{
    size_t place = count_beyond(graph, at);

    for (size_t i = place; i < graph->open_count && graph->nodes[graph->open[i]].at == at; i++)
        if (graph->nodes[graph->open[i]].state == state)
            return add_edge(graph, from, graph->open[i], price);
    if (graph->open_count == MOST_OPEN_NODES) {
        if (!make_room(graph, graph->nodes[from].so_far + price))
            return NO_EDGE;
        place = count_beyond(graph, at);
    }

    size_t edge = graph_extend(graph, from, at, state, price);

    if (edge == NO_EDGE)
        return NO_EDGE;
    memmove(graph->open + place + 1, graph->open + place,
            (graph->open_count - place) * sizeof *graph->open);
    graph->open[place] = graph->edges[edge].to;
    graph->open_count++;
    return edge;
}

size_t graph_extend(struct graph *graph, size_t from, uint64_t at, int64_t state, cost price)
{
    return add_edge(graph, from, add_node(graph, at, state), price);
}

size_t graph_cheapest(const struct graph *graph)
{
    size_t best = NO_NODE;

    for (size_t i = 0; i < graph->open_count; i++)
        if (best == NO_NODE || graph->nodes[graph->open[i]].so_far < graph->nodes[best].so_far)
            best = graph->open[i];
    return best;
}

void graph_weigh(struct graph *graph)
{
    for (size_t i = 0; i < graph->open_count; i++)
        graph->nodes[graph->open[i]].rest = 0;
    /* No edge leaves a node before the last one has reached it, so this order settles each. */
    for (size_t i = graph->edge_count; i-- > 0;) {
        const struct edge *edge = &graph->edges[i];
        struct node *from = &graph->nodes[edge->from];

        if (graph->nodes[edge->to].rest < IMPOSSIBLE)
            from->rest = cheaper(from->rest, edge->price + graph->nodes[edge->to].rest);
    }
}
