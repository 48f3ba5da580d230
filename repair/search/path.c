#include "repair/search/path.h"

#include <stdlib.h>

#include "repair/plan/cache.h"
#include "repair/plan/compare.h"
#include "repair/search/graph.h"

/* A story that is this far behind does not catch up. */
#define BEAM BITS(80)

enum {
    MOST_GAPS = 24,
    MOST_STEPS = 2048,
    /* So many records in a row, with no rival in sight, end a window. */
    SETTLING_RECORDS = 3,
    /* How often the search may try to end a gap other than the cheapest: so many times, and once
     * more for so many bytes. Only bytes that look like a record again and again use that up. */
    FIRST_RIVAL_TRIES = 1 << 16,
    BYTES_PER_RIVAL_TRY = 4,
    /* A gap may be one long record. So it pays for so many bytes, and of the rest for one in so
     * many. */
    LONGEST_BREAK = 64,
    BYTES_PER_UNEXPLAINED = 16
};

/* A gap that has started, and may end at any later offset. */
struct open_gap {
    size_t from;   /* a node */
    int64_t state; /* of that node */
    cost so_far;
    /* If it is a step that was cut short: where that would have ended. It must end sooner, and its
     * bytes are paid for. Otherwise 0. */
    uint64_t cut_before;
};

struct path {
    dbmend_plan *plan;
    const struct path_rules *rules;
    void *context;
    const dbmend_source *bytes;
    uint64_t size;
    cost accident;
    struct graph graph;
    struct step *steps; /* one for each edge */
    size_t step_capacity;
    struct open_gap gaps[MOST_GAPS];
    size_t gap_count;
    bool are_gaps_compared; /* none outdoes another */
    uint64_t rival_tries;
    uint64_t mended_end;  /* of the mend that reaches furthest */
    struct step accepted; /* last */
    uint64_t damage;      /* for which the window was opened */
    uint64_t at;
    /* Where offered steps start: at a node, or else at the end of this gap. */
    size_t node;
    struct open_gap *gap;
};

static const struct node *node_of(const struct path *path, size_t node)
{
    return &path->graph.nodes[node];
}

static const struct step *step_into(const struct path *path, size_t node)
{
    size_t edge = node_of(path, node)->best_edge;

    return edge == NO_EDGE ? NULL : &path->steps[edge];
}

static size_t node_before(const struct path *path, size_t node)
{
    return path->graph.edges[node_of(path, node)->best_edge].from;
}

/* Returns its copy; or NULL if there is no edge, or no memory. */
static struct step *keep_step(struct path *path, size_t edge, const struct step *step)
{
    struct step *steps = edge == NO_EDGE
                             ? NULL
                             : store_grow(&path->plan->store, path->steps, &path->step_capacity,
                                          edge + 1, sizeof *steps);

    if (!steps)
        return NULL;
    path->steps = steps;
    steps[edge] = *step;
    return &steps[edge];
}

static bool outdoes(const struct open_gap *a, const struct open_gap *b)
{
    return a->state == b->state && a->so_far <= b->so_far && !a->cut_before == !b->cut_before
           && a->cut_before >= b->cut_before;
}

/* It goes at the end, so that the gaps in front keep their places. */
static void open_gap(struct path *path, size_t node, cost price, uint64_t cut_before)
{
    const struct node *from = node_of(path, node);
    struct open_gap gap = {node, from->state, from->so_far + price, cut_before};

    for (size_t i = 0; i < path->gap_count; i++)
        if (outdoes(&path->gaps[i], &gap))
            return;
    path->are_gaps_compared = false;
    if (path->gap_count < MOST_GAPS)
        path->gaps[path->gap_count++] = gap;
    else if (gap.so_far < path->gaps[MOST_GAPS - 1].so_far
             && path->gap != &path->gaps[MOST_GAPS - 1])
        path->gaps[MOST_GAPS - 1] = gap;
}

static struct step gap_step(const struct path *path, const struct open_gap *gap)
{
    const struct node *from = node_of(path, gap->from);

    return (struct step){.kind = STEP_GAP,
                         .from = from->at,
                         .to = path->at,
                         .state = (int)from->state,
                         .price = gap->so_far - from->so_far};
}

static void end_gap_here(struct path *path)
{
    struct step step = gap_step(path, path->gap);

    if (path->gap->cut_before) {
        step.price -= path->rules->coincidence;
        path->gap->so_far += path->rules->coincidence;
        path->are_gaps_compared = false;
    }

    size_t edge = graph_extend(&path->graph, path->gap->from, step.to, step.state, step.price);

    if (keep_step(path, edge, &step))
        path->node = path->graph.edges[edge].to;
}

void path_offer(struct path *path, struct step step)
{
    uint64_t hole = plan_hole_ahead(path->plan, path->at).start;
    bool enters_hole = step.kind != STEP_GAP && step.state != PATH_END && step.to > hole;

    /* What a record has in front of a hole is no noise. */
    if (enters_hole && step.kind == STEP_RECORD && !path->gap && hole > path->at) {
        step = (struct step){.kind = STEP_GAP,
                             .to = hole,
                             .state = (int)node_of(path, path->node)->state,
                             .price = path->accident + dearer(0, step.price)};
        enters_hole = false;
    }

    /* Only a record or a header is evidence that another was cut short. */
    if (enters_hole
        || (path->gap && path->gap->cut_before && step.kind != STEP_RECORD
            && !(step.meets_header && step.to < path->gap->cut_before)))
        return;
    if (path->node == NO_NODE && path->gap)
        end_gap_here(path);
    if (!plan_running(path->plan))
        return;

    /* The end sorts behind every other state at the last offset. */
    uint64_t place = step.state == PATH_END ? path->size + 1 : step.to;
    struct step *kept =
        keep_step(path, graph_link(&path->graph, path->node, place, step.state, step.price), &step);

    if (!kept)
        return;
    kept->from = path->at;
    if (step.kind == STEP_MENDED)
        path->mended_end = max_u64(path->mended_end, step.to);
    if (step.to > plan_suspect_ahead(path->plan, path->at))
        kept->closeness = closeness_of(0);
    if (step.cut_before) {
        /* A mend has paid for an accident, but only just loses to a record that it would swallow.
         */
        cost more = step.kind == STEP_RECORD ? path->accident : path->rules->coincidence - BITS(1);

        /* A record that is more usual than most must not pay for being read twice. */
        open_gap(path, path->node, dearer(0, step.price) + more, step.cut_before);
    }
}

/* Beyond it, a story is hopeless. Gaps that are cut short may come to nothing, so they set no
 * standard. */
static cost price_limit(const struct path *path)
{
    cost best = IMPOSSIBLE;

    /* What a very usual record has gained, the stories behind it may gain too. */
    for (size_t i = 0; i < path->graph.open_count; i++) {
        const struct node *node = node_of(path, path->graph.open[i]);

        if (node->so_far < best)
            best =
                cheaper(best, node->so_far - cheaper(0, path->graph.edges[node->best_edge].price));
    }
    for (size_t i = 0; i < path->gap_count; i++)
        best = cheaper(best, path->gaps[i].cut_before ? IMPOSSIBLE : path->gaps[i].so_far);
    return best + BEAM;
}

static void propose_at_node(struct path *path, size_t node, uint64_t gap_from)
{
    struct node from = *node_of(path, node);

    path->node = node;
    path->gap = NULL;
    if (from.at < path->size)
        open_gap(path, node, gap_from == NOWHERE ? path->accident : 0, 0);
    path->rules->propose(path->context, path,
                         (struct place_on_path){from.at, (int)from.state, gap_from});
}

/* A mend has yet to show that anything follows it, and so sets no standard. */
static bool is_mend_unproven(const struct path *path)
{
    return path->at <= path->mended_end;
}

static void take_nearest_node(struct path *path)
{
    cost limit = price_limit(path);
    size_t node = graph_take(&path->graph);
    const struct step *last = step_into(path, node);

    /* A new header has no bytes, so its story gets past the mend only by the next step. */
    if (node_of(path, node)->so_far > limit && !(last->meets_header && is_mend_unproven(path)))
        return;
    if (last->runs_into_gap && path->at < path->size)
        open_gap(path, node, 0, 0);
    propose_at_node(path, node, last->kind == STEP_GAP ? last->from : NOWHERE);
}

static void drop_hopeless_gaps(struct path *path)
{
    cost limit = is_mend_unproven(path) ? IMPOSSIBLE : price_limit(path);

    for (size_t i = path->gap_count; i-- > 0;) {
        /* One that was cut short has paid for its bytes ahead, so it only seems to be behind. */
        uint64_t end = path->gaps[i].cut_before;
        bool is_hopeless = end ? end <= path->at : path->gaps[i].so_far > limit;

        for (size_t j = 0; !path->are_gaps_compared && j < path->gap_count && !is_hopeless; j++)
            is_hopeless = j != i && outdoes(&path->gaps[j], &path->gaps[i]);
        if (is_hopeless)
            path->gaps[i] = path->gaps[--path->gap_count];
    }
    path->are_gaps_compared = true;
}

static void keep_cheapest_gap(struct path *path)
{
    size_t count = path->gap_count;

    path->gap_count = 0;
    for (size_t i = 0; i < count; i++)
        if (!path->gaps[i].cut_before
            && (!path->gap_count || path->gaps[i].so_far < path->gaps[0].so_far)) {
            path->gaps[0] = path->gaps[i];
            path->gap_count = 1;
        }
}

/* Moves to the next place where a step may start, and offers those that end a gap. */
static void cross_gaps(struct path *path)
{
    const struct node *nearest = graph_nearest(&path->graph);
    uint64_t from = path->at;
    uint64_t limit = nearest ? min_u64(nearest->at, path->size) : path->size;

    struct stretch hole = plan_hole_ahead(path->plan, from);
    cost price = 0;

    if (hole.start <= from)
        path->at = min_u64(limit, hole.end);
    else
        price = path->rules->cross(path->context, &path->at, min_u64(limit, hole.start));
    for (size_t i = 0; i < path->gap_count; i++)
        path->gaps[i].so_far += path->gaps[i].cut_before ? 0 : price;
    drop_hopeless_gaps(path);
    if (path->rival_tries > FIRST_RIVAL_TRIES + path->at / BYTES_PER_RIVAL_TRY)
        keep_cheapest_gap(path);
    for (size_t i = 0, count = path->gap_count; i < count; i++) {
        const struct node *start = node_of(path, path->gaps[i].from);

        path->node = NO_NODE;
        path->gap = &path->gaps[i];
        path->rival_tries += i > 0;
        if (start->at < path->at)
            path->rules->propose(path->context, path,
                                 (struct place_on_path){path->at, (int)start->state, start->at});
    }
    if (path->at == path->size)
        path->gap_count = 0;
}

static bool is_settled(const struct path *path)
{
    size_t node = path->graph.open[0];

    if (path->graph.open_count != 1 || path->at <= path->damage)
        return false;
    /* A rival that has met damage at this very offset is only the first to pay for it. */
    for (size_t i = 0; i < path->gap_count; i++)
        if (path->gaps[i].so_far <= node_of(path, node)->so_far + CLEAR_LEAD
            || node_of(path, path->gaps[i].from)->at == node_of(path, node)->at)
            return false;
    for (int i = 0; i < SETTLING_RECORDS; i++, node = node_before(path, node))
        if (!step_into(path, node) || step_into(path, node)->kind != STEP_RECORD)
            return false;
    return true;
}

/* Follows every story until one has reached the end, or is left alone, or the window is full. */
static void explore(struct path *path)
{
    while (plan_running(path->plan) && path->graph.edge_count < MOST_STEPS) {
        const struct node *nearest = graph_nearest(&path->graph);

        if (nearest && (nearest->at == path->at || !path->gap_count)) {
            if (nearest->state == PATH_END || is_settled(path))
                return;
            path->at = nearest->at;
            take_nearest_node(path);
        } else if (path->gap_count) {
            cross_gaps(path);
        } else {
            return;
        }
    }
    /* Out of room, the gaps that are under way count as they stand. */
    for (size_t i = 0; i < path->gap_count && plan_running(path->plan); i++) {
        struct step step = gap_step(path, &path->gaps[i]);

        if (step.from < step.to && !path->gaps[i].cut_before)
            (void)keep_step(
                path, graph_link(&path->graph, path->gaps[i].from, step.to, step.state, step.price),
                &step);
    }
}

static bool tell_the_same(const struct step *a, const struct step *b)
{
    return a->kind == b->kind && a->from == b->from && a->to == b->to
           && a->change.at == b->change.at && a->change.insert.size == b->change.insert.size
           && starts_with(bytes_of(&a->change.insert), bytes_of(&b->change.insert));
}

/* `chosen` lists the edges of the best path from its end to its start. */
static void note_rivals(struct path *path, const size_t *chosen, size_t count)
{
    graph_weigh(&path->graph);
    for (size_t edge = 0; edge < path->graph.edge_count; edge++) {
        const struct step *rival = &path->steps[edge];
        cost closeness = closeness_of(graph_slack(&path->graph, edge));
        size_t first = 0;

        for (size_t end = count; closeness && first < end;) {
            size_t middle = first + (end - first) / 2;

            if (path->steps[chosen[middle]].from >= rival->to)
                first = middle + 1;
            else
                end = middle;
        }
        for (size_t i = first; closeness && i < count; i++) {
            struct step *step = &path->steps[chosen[i]];

            if (step->to <= rival->from)
                break;
            if (!tell_the_same(step, rival))
                step->closeness = dearer(step->closeness, closeness);
        }
    }
}

/* The bytes of a gap that a story leaves unexplained: not its zeros, nor those of a hole. */
static uint64_t unexplained_bytes(const struct path *path, const struct step *gap)
{
    dbmend_plan *plan = path->plan;
    uint64_t count = 0;

    for (uint64_t at = gap->from; at < gap->to;) {
        struct stretch hole = plan_hole_ahead(plan, at);

        count += nonzero_in(&plan->store, path->bytes,
                            (struct stretch){at, min_u64(hole.start, gap->to)});
        at = hole.end;
    }
    return count;
}

/* What the bytes of a gap cost, or those of a mend that may be chance. */
static cost price_of_remains(const struct path *path, const struct step *step)
{
    uint64_t count = unexplained_bytes(path, step);

    uint64_t beyond = path->rules->has_long_records ? count - min_u64(count, LONGEST_BREAK) : 0;

    return BITS(count - beyond) + BITS(beyond) / BYTES_PER_UNEXPLAINED;
}

/* Stories that read the file otherwise learn other models, so they are compared without them. */
static cost plain_price(const struct path *path, const struct step *step)
{
    switch (step->kind) {
    case STEP_MENDED:
        /* A mend that may be chance must not save a story the whole price of a broken record. */
        return path->accident
               + dearer(NOISE_BYTE, step->closeness ? price_of_remains(path, step) * 3 / 4 : 0);
    case STEP_GAP:
        return path->accident + price_of_remains(path, step);
    case STEP_FRAMING:
        return step->price;
    default:
        return step->leaps ? BITS(unexplained_bytes(path, step)) : 0;
    }
}

/* Nothing bears out a mend in front of a gap, so the two are one accident to one record. */
static void pay_for(struct path *path, const struct step *step)
{
    const struct step *last = &path->accepted;
    struct step whole = *step;

    if (step->kind == STEP_GAP && last->kind == STEP_MENDED) {
        whole.from = last->from;
        path->plan->price -= plain_price(path, last);
    }
    path->plan->price += plain_price(path, &whole);
    path->accepted = *step;
}

/* Hands out the best path, and moves `next` behind it. Short of the end, the last few steps are
 * left to the next window, which may know better. */
static void accept_best_path(struct path *path, struct place_on_path *next)
{
    size_t chosen[2 * MOST_STEPS];
    size_t count = 0;
    size_t node = graph_cheapest(&path->graph);

    if (node == NO_NODE) {
        plan_give_up(path->plan, BEYOND_REPAIR);
        return;
    }

    bool is_last = node_of(path, node)->state == PATH_END;

    for (; node && count < COUNT_OF(chosen); node = node_before(path, node))
        chosen[count++] = node_of(path, node)->best_edge;
    note_rivals(path, chosen, count);

    size_t withheld = is_last || count < SETTLING_RECORDS ? 0 : 1 + count / 64;

    while (count-- > withheld) {
        const struct step *step = &path->steps[chosen[count]];

        pay_for(path, step);
        path->rules->accept(path->context, step);
        *next = (struct place_on_path){step->to, step->state,
                                       step->kind == STEP_GAP ? step->from : NOWHERE};
    }
}

void path_search(dbmend_plan *plan, const struct path_rules *rules, void *context,
                 struct place_on_path start)
{
    struct cache cache;
    struct path path = {.plan = plan,
                        .rules = rules,
                        .context = context,
                        .bytes = cache_open(&cache, plan_top(plan)),
                        .size = plan_top(plan)->size,
                        .accident = cost_of_accident(plan_top(plan)->size),
                        .graph = {.store = &plan->store}};

    for (struct place_on_path next = start; next.state != PATH_END && plan_running(plan);) {
        uint64_t limit = max_u64(next.at, min_u64(plan_hole_ahead(plan, next.at).start,
                                                  plan_suspect_ahead(plan, next.at)));

        path.damage =
            next.gap_from == NOWHERE ? rules->skip(context, &next.at, next.state, limit) : next.at;
        if (!graph_start(&path.graph, next.at, next.state))
            break;
        path.at = next.at;
        path.gap_count = 0;
        path.mended_end = 0;
        propose_at_node(&path, 0, next.gap_from);
        explore(&path);
        if (plan_running(plan))
            accept_best_path(&path, &next);
    }
    graph_free(&path.graph);
    free(path.steps);
}
