#include "core/crc.h"
#include "core/fast/digest.h"
#include "repair/nabladb/nabladb.h"

struct seal nabladb_read_seal(dbmend_plan *plan)
{
    uint8_t header[NABLADB_HEADER];

    plan_read(plan, 0, header, sizeof header);
    return (struct seal){load_u32(header + NABLADB_SIZE_AT), load_u32(header + NABLADB_CRC_AT)};
}

uint32_t nabladb_crc_of_range(dbmend_plan *plan, uint32_t crc, uint64_t start, uint64_t end)
{
    struct window window;

    if (start < end && end <= plan_top(plan)->size)
        start = digest_in_parallel(plan_top(plan), &plan->options, start, end, &crc);
    plan_open_window(plan, &window);
    for (struct bytes run = {NULL, 1}; start < end && run.size; start += run.size) {
        window_release(&window, start);
        run = slice(window_view(&window, start, 1), 0, end - start);
        crc = crc_update(crc, run);
    }
    plan_close_window(plan, &window);
    return crc;
}

bool nabladb_syndrome(dbmend_plan *plan, uint32_t *syndrome)
{
    struct seal seal = nabladb_read_seal(plan);
    uint64_t end = (uint64_t)NABLADB_HEADER + seal.size;

    if (end > plan_top(plan)->size)
        return false;
    *syndrome =
        seal.crc
        ^ nabladb_crc(seal.size, nabladb_crc_of_range(plan, 0, NABLADB_HEADER, end), seal.size);
    return true;
}

bool nabladb_has_tag_before(dbmend_plan *plan, uint64_t end)
{
    uint8_t tag[NABLADB_END_TAG];

    if (end < NABLADB_HEADER + sizeof tag || end > plan_top(plan)->size)
        return false;
    plan_read(plan, end - sizeof tag, tag, sizeof tag);
    return all_zero((struct bytes){tag, sizeof tag});
}
