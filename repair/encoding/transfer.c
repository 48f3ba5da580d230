/* What a transfer does: it converts line ends, and puts bytes in front. */
#include "repair/encoding/conversions.h"
#include "repair/plan/compare.h"

/* A line feed that later damage has brought, and that so escaped the conversion. */
#define BARE_LINE_FEED BITS(4)

enum {
    CONVERTED_PER_BARE = 4,
    /* A few bare ones are no reason to give up on a file that has few line feeds at all. */
    TOLERATED_BARE = 2,
    BARE_BEFORE_GIVING_UP = 64
};

struct line_ends {
    uint64_t converted;
    uint64_t bare;
    bool ends_file; /* the last that is converted */
};

/* Text in front of the database has line ends of its own. Other bytes may be a part of it. */
static uint64_t start_of_conversion(dbmend_plan *plan)
{
    uint8_t first[SECTOR];
    uint64_t start = plan_check(plan)->start;
    size_t size = (size_t)min_u64(start, sizeof first);

    plan_read(plan, 0, first, size);
    for (size_t i = 0; i < size; i++)
        if (first[i] < '\t')
            return 0;
    return start;
}

/* Counts the line feeds. With a layer, it also removes the carriage returns before them. */
static struct line_ends scan_line_ends(dbmend_plan *plan, uint64_t start, struct layer *layer)
{
    struct line_ends count = {0};
    uint64_t most = most_converted(plan);
    struct window window;

    plan_open_window(plan, &window);
    window_seek(&window, start);
    for (uint64_t at = start;
         count.bare <= BARE_BEFORE_GIVING_UP + count.converted && count.converted <= most;) {
        window_release(&window, at);

        struct bytes view = window_view(&window, at, 2);

        if (view.size < 2)
            break;

        const uint8_t *feed = memchr(view.data + 1, '\n', view.size - 1);

        at += feed ? (size_t)(feed - view.data) : view.size - 1;
        if (!feed)
            continue;
        if (feed[-1] != '\r') {
            count.bare++;
            continue;
        }
        count.converted++;
        count.ends_file = at + 1 == window.size;
        if (layer)
            layer_zero(layer, at - 1, 1, 0);
    }
    plan_close_window(plan, &window);
    return count;
}

bool undo_line_ends(dbmend_plan *plan, cost *if_chance)
{
    uint64_t start = start_of_conversion(plan);
    struct line_ends count = scan_line_ends(plan, start, NULL);
    bool looks_converted = count.converted && count.converted <= most_converted(plan)
                           && count.bare <= TOLERATED_BARE + count.converted / CONVERTED_PER_BARE;
    struct layer *layer = looks_converted ? plan_begin(plan) : NULL;

    if (!layer)
        return false;
    layer->is_conversion = true;
    layer_fix(layer, (struct fix){.wording = FIX_LINE_ENDS, .numbers = {count.converted}});
    (void)scan_line_ends(plan, start, layer);
    plan->price += ACCIDENT_KIND + BARE_LINE_FEED * (cost)count.bare;
    *if_chance = NOISE_BYTE * (cost)count.converted;
    /* A line feed that was appended behind a last byte of 0D gives the same, and is as likely. */
    if (count.converted == 1 && count.ends_file)
        plan->price += cost_of_accident(plan_top(plan)->size) + *if_chance;
    return plan_push(plan, layer);
}

void remove_leading_bytes(dbmend_plan *plan)
{
    uint64_t start = plan_check(plan)->start;
    struct layer *layer = start ? plan_begin(plan) : NULL;
    uint8_t first[SECTOR];
    uint8_t last;

    if (!layer)
        return;
    plan_read(plan, 0, first, sizeof first);
    plan_read(plan, start - 1, &last, 1);

    /* Padding is whole sectors, and text has no zeros. This is more like a database in front, which
     * has lost all but its end. */
    bool is_wiped =
        start > SECTOR && start % SECTOR && (!last || all_zero((struct bytes){first, SECTOR}));

    layer_fix(layer, (struct fix){.wording = FIX_LEADING_BYTES,
                                  .numbers = {start},
                                  .loses_data = is_wiped,
                                  .set_aside = start});
    layer_zero(layer, 0, start, 0);
    /* With a conversion undone, they may turn out to be records. */
    plan->price += BITS(nonzero_in(&plan->store, plan_top(plan), (struct stretch){0, start}));
    (void)plan_push(plan, layer);
}
