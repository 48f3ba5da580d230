/* Stories as paths through a graph whose edges only go forward. It finds the cheapest, and how much
 * dearer the cheapest one through any other edge is. */
#ifndef REPAIR_SEARCH_GRAPH_H
#define REPAIR_SEARCH_GRAPH_H

#include "repair/plan/spool.h"
#include "repair/search/cost.h"

#define NO_EDGE SIZE_MAX
#define NO_NODE SIZE_MAX

enum {
    MOST_OPEN_NODES = 64
};

struct node {
    uint64_t at;
    int64_t state;
    cost so_far;
    cost rest; /* to an open node; set by graph_weigh */
    size_t best_edge;
};

struct edge {
    size_t from;
    size_t to;
    cost price;
};

struct graph {
    struct store *store;
    struct node *nodes;
    size_t node_count;
    size_t node_capacity;
    struct edge *edges;
    size_t edge_count;
    size_t edge_capacity;
    /* The nodes that no edge leaves yet, the nearest last. */
    size_t open[MOST_OPEN_NODES];
    size_t open_count;
};

void graph_free(struct graph *graph);

/* Empties it but for node 0, which is not open. False if memory runs out. */
bool graph_start(struct graph *graph, uint64_t at, int64_t state);

/* Adds an edge to the open node with this place and state, which is made if need be. Returns its
 * number, or NO_EDGE if there is no room for a story that dear. `from` is not open. */
size_t graph_link(struct graph *graph, size_t from, uint64_t at, int64_t state, cost price);

/* The same, to a new node that is not open. */
size_t graph_extend(struct graph *graph, size_t from, uint64_t at, int64_t state, cost price);

static inline const struct node *graph_nearest(const struct graph *graph)
{
    return graph->open_count ? &graph->nodes[graph->open[graph->open_count - 1]] : NULL;
}

/* Closes the nearest open node, so that edges may leave it. */
static inline size_t graph_take(struct graph *graph)
{
    return graph->open[--graph->open_count];
}

/* The cheapest open node; or NO_NODE. */
size_t graph_cheapest(const struct graph *graph);

/* Takes the stories that reach an open node as complete. */
void graph_weigh(struct graph *graph);

/* What the cheapest story through this edge costs more than the cheapest of all. */
static inline cost graph_slack(const struct graph *graph, size_t which)
{
    const struct edge *edge = &graph->edges[which];

    return graph->nodes[edge->from].so_far + edge->price + graph->nodes[edge->to].rest
           - graph->nodes[0].rest;
}

#endif
