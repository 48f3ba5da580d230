#include "cli/build/csv/time_cell.h"

#include <stdio.h>

#include "cli/build/csv/date.h"
#include "cli/text/value.h"

static dbmend_value time_by_index(const struct time_reader *reader, int64_t index)
{
    return index < 0 ? (dbmend_value){0} : time_of_index(reader->header, index);
}

/* The readings that show `time`, as far as the date goes into detail. */
static unsigned readings_of(const struct date *date, int64_t time)
{
    unsigned readings = 0;

    for (unsigned i = 0; i < DATE_READINGS; i++)
        if (time >= date->seconds[i]
            && (uint64_t)time - (uint64_t)date->seconds[i] < (uint64_t)date->precision)
            readings |= 1U << i;
    return readings & date->valid;
}

void study_time(struct time_reader *reader, int64_t index)
{
    struct date date = read_date(cell_text(reader->time));
    dbmend_value due = time_by_index(reader, index);
    unsigned fitting = due.is_time ? readings_of(&date, due.as.integer) : date.valid;

    if (fitting)
        reader->ruled_out |= date.tried & ~fitting;
}

static dbmend_status agree_with_index(const struct time_reader *reader, const struct date *date,
                                      const dbmend_value *due)
{
    char time[NUMBER_ROOM];
    char reason[NUMBER_ROOM + 96];

    if (readings_of(date, due->as.integer))
        return DBMEND_OK;
    if (!write_time(time, due))
        *write_plain_value(time, due) = '\0';
    (void)snprintf(reason, sizeof reason,
                   "disagrees with the index, whose time is %s in UTC; empty one of the two cells",
                   time);
    return sheet_refuse(reader->sheet, reader->time, reason);
}

/* Finds the one record within the minute or the day that starts at `start`. */
static dbmend_status find_record(const struct time_reader *reader, int64_t start, int64_t precision,
                                 int64_t *time)
{
    const struct header *header = reader->header;
    uint64_t step =
        header->duration < 0 ? 0 - (uint64_t)header->duration : (uint64_t)header->duration;
    uint64_t wait = header->origin >= start
                        ? ((uint64_t)header->origin - (uint64_t)start) % step
                        : (step - ((uint64_t)start - (uint64_t)header->origin) % step) % step;

    if (wait >= (uint64_t)precision)
        return sheet_refuse(
            reader->sheet, reader->time,
            "is the time of no record: they follow the table's origin in equal steps");
    if (step < (uint64_t)precision - wait)
        return sheet_refuse(reader->sheet, reader->time,
                            "could be several records; give the time to the second, or the index");
    *time = start + (int64_t)wait;
    return DBMEND_OK;
}

dbmend_status read_time(const struct time_reader *reader, int64_t index, dbmend_value *value)
{
    struct date date = read_date(cell_text(reader->time));
    dbmend_value due = time_by_index(reader, index);
    unsigned readings =
        date.valid & ~reader->ruled_out ? date.valid & ~reader->ruled_out : date.valid;

    *value = (dbmend_value){.kind = DBMEND_NULL};
    if (!*cell_text(reader->time))
        return DBMEND_OK;
    if (!readings)
        return sheet_refuse(reader->sheet, reader->time,
                            "is not a time such as 2023-11-14 22:13:20");
    if (!reader->header->duration)
        return sheet_refuse(reader->sheet, reader->time, "is a time, and this table has none");
    if (due.is_time)
        return agree_with_index(reader, &date, &due);

    int64_t start = date.seconds[__builtin_ctz(readings)];

    for (unsigned i = 0; i < DATE_READINGS; i++)
        if (readings & 1U << i && date.seconds[i] != start)
            return sheet_refuse(reader->sheet, reader->time,
                                "can be read as more than one date; write it as 2023-11-14 "
                                "22:13:20, or give the index");
    value->kind = DBMEND_INT;
    return find_record(reader, start, date.precision, &value->as.integer);
}
