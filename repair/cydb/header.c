/* Writes the header that wins the contest, or else borrows one. */
#include <stdio.h>
#include <stdlib.h>

#include "repair/cydb/contest.h"

enum {
    CLEAR_LEAD = 3
};

/* Lists what the winner changes, and returns how many things that is. */
static unsigned list_changes(const struct contest *contest, char *text, size_t size)
{
    unsigned count = 0;

    text[0] = '\0';
    for (size_t i = 0; i <= DIMENSIONS; i++) {
        const char *name = i == DIMENSIONS                          ? contest->best.change.what
                           : is_changed(contest, &contest->best, i) ? place_of_dimension(i)->name
                                                                    : NULL;
        size_t used = strlen(text);

        if (name)
            (void)snprintf(text + used, size - used, "%s%s", count++ ? ", " : "", name);
    }
    return count;
}

static bool is_certain(const struct contest *contest, unsigned changes)
{
    return changes <= 1 && !contest->best.change.is_guess
           && contest->runner_up - contest->best.weight >= CLEAR_LEAD;
}

/* The contest settles only the size of a damaged type. The field's values tell more. */
static void refine_type(struct contest *contest)
{
    struct descriptor_change *change = &contest->best.change;
    uint8_t *place = contest->header->data + change->at;
    uint32_t stored = (uint32_t)load_uint((struct bytes){place, change->width});
    struct table table;
    struct fault fault;

    store_uint(place, change->width, change->value);
    write_dimensions(contest->header->data, &contest->best);
    if (cydb_parse_copy(contest->plan, contest->header, &table, &fault))
        for (size_t i = 0; i < table.field_count; i++)
            if (table.fields[i].descriptor_at == change->at)
                change->value = cydb_likeliest_type(contest->plan, &table, i, stored);
    cydb_free_table(&table);
    write_dimensions(contest->header->data, &contest->stored);
    store_uint(place, change->width, stored);
}

static void write_winner(struct contest *contest, enum code code)
{
    const struct descriptor_change *change = &contest->best.change;
    const uint8_t *stored = contest->header->data;
    struct layer *layer = plan_begin(contest->plan);
    uint8_t fixed[CYDB_FIXED_HEADER];
    char names[160];
    unsigned changes = list_changes(contest, names, sizeof names);
    struct fix fix = {.code = code, .confidence = DBMEND_INFERRED};

    if (!layer)
        return;
    if (!starts_with(bytes_of_header(contest), CYDB_MAGIC)) {
        layer_fix(layer, (struct fix){.code = FILE_BAD_MAGIC, .confidence = DBMEND_INFERRED},
                  "restored the magic");
        layer_rewrite(layer, 0, bytes_of_header(contest), CYDB_MAGIC);
    }
    if (!is_certain(contest, changes)) {
        fix.confidence = DBMEND_GUESSED;
        fix.caveat = changes > 1 ? "the origin and duration may be damaged too"
                                 : "another reading fits nearly as well";
    }
    if (changes) {
        memcpy(fixed, stored, sizeof fixed);
        write_dimensions(fixed, &contest->best);
        layer_fix(layer, fix, "corrected %s", names);
        layer_rewrite(layer, 0, bytes_of_header(contest), (struct bytes){fixed, sizeof fixed});

        struct patch value = patch_number(change->value, change->width);

        layer_rewrite(layer, change->at, after(bytes_of_header(contest), change->at),
                      bytes_of(&value));
    }
    (void)plan_push(contest->plan, layer);
}

/* Descriptors that damage has cut short give a table that nothing else bears out. */
static bool is_borne_out(const struct contest *contest, unsigned changes)
{
    int doubts = contest->best.weight - (int)changes * PER_CHANGE;

    return doubts < WRONG_INDEX + (changes <= 1 ? ALL_SLOTS_MALFORMED : WRONG_FILE_SIZE);
}

/* Whether packing the fields anew is all that it takes to explain the file's size. */
static bool overhaul_fits(dbmend_plan *plan, const struct header_copy *header)
{
    struct descriptor_changes changes =
        cydb_descriptor_overhaul((struct bytes){header->data, header->size});
    uint64_t before[MOST_DESCRIPTOR_CHANGES];
    struct table table;
    struct fault fault;

    for (size_t i = 0; i < changes.count; i++) {
        uint8_t *place = header->data + changes.list[i].at;

        before[i] = load_uint((struct bytes){place, changes.list[i].width});
        store_uint(place, changes.list[i].width, changes.list[i].value);
    }

    bool fits = cydb_parse_copy(plan, header, &table, &fault)
                && cydb_file_size(&table) == header->file_size;

    cydb_free_table(&table);
    for (size_t i = 0; i < changes.count; i++)
        store_uint(header->data + changes.list[i].at, changes.list[i].width, before[i]);
    return fits;
}

/* False if no header is credible. */
static bool hold_contest(dbmend_plan *plan, struct header_copy *header)
{
    struct contest contest = {plan, header, .best = {.weight = NO_FIT}, .runner_up = NO_FIT};
    struct table table;
    struct fault fault = {.code = CYDB_TRUNCATED};
    bool is_sound = cydb_parse_copy(plan, header, &table, &fault);
    char names[160];

    contest.has_damaged_slots = plan_check(plan)->seen[CYDB_SPARE_BIT]
                                || plan_check(plan)->seen[CYDB_BOOL]
                                || plan_check(plan)->seen[CYDB_STRAY_BYTES];
    contest.has_ring = is_sound && cydb_has_ring(&table);
    contest.is_plausible = is_sound && (cydb_is_packed(&table) || cydb_is_padded(&table));
    if (is_sound && cydb_file_size(&table) < header->file_size)
        fault.code = CYDB_TRAILING_BYTES;
    if (is_sound && cydb_file_size(&table) == header->file_size)
        fault.code = plan_check(plan)->seen[CYDB_SPARE_BIT] ? CYDB_SPARE_BIT : CYDB_BOOL;
    cydb_free_table(&table);
    enter_candidates(&contest, !is_sound || fault.code == CYDB_BOOL ? &fault : NULL);
    if (contest.best.change.width)
        refine_type(&contest);

    unsigned changes = list_changes(&contest, names, sizeof names);
    bool has_winner =
        is_sound
        || (is_borne_out(&contest, changes) && (changes <= 1 || !overhaul_fits(plan, header)));

    if (!is_sound && plan->options.reference && !(has_winner && is_certain(&contest, changes))
        && cydb_borrow_header(plan, header))
        return true;
    if (has_winner)
        write_winner(&contest, fault.code);
    return has_winner;
}

static bool overhaul_descriptors(dbmend_plan *plan, struct header_copy *header)
{
    struct descriptor_changes changes =
        cydb_descriptor_overhaul((struct bytes){header->data, header->size});
    struct layer *layer = changes.count ? plan_begin(plan) : NULL;

    if (!layer)
        return false;
    layer_fix(layer, (struct fix){.code = CYDB_FIELD_PLACEMENT},
              "packed the fields in their order, by the sizes of their types");
    for (size_t i = 0; i < changes.count; i++) {
        const struct descriptor_change *change = &changes.list[i];

        store_uint(header->data + change->at, change->width, change->value);
        layer_replace(layer, change->at, change->width,
                      (struct bytes){header->data + change->at, change->width});
    }
    return plan_push(plan, layer);
}

/* With its front cut away, a small table can be shorter than any header. */
static bool borrow_for_short_file(dbmend_plan *plan)
{
    uint8_t bytes[CYDB_FIXED_HEADER] = {0};
    uint64_t size = plan_top(plan)->size;

    if (size >= sizeof bytes || !plan->options.reference || !plan_check(plan)->headless)
        return false;
    plan_read(plan, 0, bytes, (size_t)size);
    return cydb_borrow_header(plan, &(struct header_copy){bytes, (size_t)size, size});
}

void cydb_mend_header(dbmend_plan *plan)
{
    struct header_copy header;

    if (borrow_for_short_file(plan))
        return;

    if (!cydb_copy_header(plan, plan_top(plan), true, &header)
        || plan_check(plan)->seen[FILE_HEADER_CUT])
        plan_give_up(plan, "the file ends inside its header; restore it from a copy");
    else if (!hold_contest(plan, &header)
             && !(overhaul_descriptors(plan, &header) && hold_contest(plan, &header)))
        plan_give_up(plan, plan->options.reference
                               ? "the header is lost, and the slots do not fit the reference"
                               : "the header is lost; lend that of a table with the same fields, "
                                 "with --reference FILE");
    free(header.data);
}
