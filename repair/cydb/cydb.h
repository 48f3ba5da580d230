/* The steps of a CYDB repair. Each works on the top of the plan, and adds at most one layer. */
#ifndef REPAIR_CYDB_CYDB_H
#define REPAIR_CYDB_CYDB_H

#include "core/cydb/slot.h"
#include "repair/plan/plan.h"

enum {
    DISK_SECTOR = 512
};

/* A copy of the bytes that a source's header may take up. */
struct header_copy {
    uint8_t *data;
    size_t size;
    uint64_t file_size;
};

/* False if the source is shorter than the fixed header, or the plan has stopped. Free `data`. */
bool cydb_copy_header(dbmend_plan *plan, const dbmend_source *source, bool is_damaged,
                      struct header_copy *copy);

/* Whether the header is sound. The table must be freed either way. */
bool cydb_parse_copy(dbmend_plan *plan, const struct header_copy *copy, struct table *table,
                     struct fault *fault);

/* The top of the plan as a table whose header is sound. */
struct open_table {
    dbmend_plan *plan;
    struct header_copy header;
    struct table table;
    struct ring ring;
    bool has_ring;
    struct window window;
};

/* If it returns false, there is nothing to close. */
bool cydb_open(dbmend_plan *plan, struct open_table *open);
void cydb_close(struct open_table *open);

static inline uint64_t cydb_offset_of(const struct table *table, uint64_t position)
{
    return table->header_size + position * table->record_size;
}

static inline bool cydb_has_ring(const struct table *table)
{
    struct ring ring;
    struct fault fault;

    return ring_of(&table->index, table->capacity, &ring, &fault);
}

/* What the file has of a slot that starts at `offset`. Void after the window's next use. */
struct bytes cydb_slot_at(struct window *window, const struct table *table, uint64_t offset);
enum slot_state cydb_state_of(struct open_table *open, uint64_t position);

/* How many slots from `from` to `to` hold records; 0 if the index is damaged. */
uint64_t cydb_live_between(const struct open_table *open, uint64_t from, uint64_t to);

/* Of 100 slots in use at the start of the file, how many are malformed under this geometry. */
unsigned cydb_malformed_share(dbmend_plan *plan, const struct table *table);

/* Of the types with the size of this field, the one that fits its values and its damaged code. */
uint32_t cydb_likeliest_type(dbmend_plan *plan, const struct table *table, size_t field,
                             uint32_t stored_code);

/* "slot 3" or "slots 3 to 5", for the slots from `from` to before `to`. */
const char *cydb_name_slots(char text[64], uint64_t from, uint64_t to);

void cydb_mend_header(dbmend_plan *plan);
void cydb_realign(struct open_table *open, struct layer *layer);
void cydb_rebuild_index(struct open_table *open, struct layer *layer);
void cydb_extend_index(struct open_table *open, struct layer *layer);
void cydb_clear_slots(struct open_table *open, struct layer *layer);
void cydb_tidy_table(struct open_table *open, struct layer *layer);

bool cydb_accepts_reference(dbmend_plan *plan);

/* Gives the top the header of the options' reference. False if the slots do not fit it. */
bool cydb_borrow_header(dbmend_plan *plan, const struct header_copy *own);

#endif
