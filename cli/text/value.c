#include "cli/text/value.h"

#include <time.h>

#define YEAR_1000 INT64_C(-30610224000)
#define YEAR_10000 INT64_C(253402300800)

void output_plain_value(struct output *out, const dbmend_value *value)
{
    char *start = output_claim(out);

    output_commit(out, (size_t)(write_plain_value(start, value) - start));
}

size_t write_time(char *at, const dbmend_value *value)
{
    if (!value->is_time)
        return 0;

    int64_t seconds = value->as.integer;
    time_t time = (time_t)seconds;
    struct tm parts;

    if (seconds < (value->kind == DBMEND_INT ? YEAR_1000 : 0) || seconds >= YEAR_10000
        || time != seconds || !gmtime_r(&time, &parts))
        return 0;
    return strftime(at, NUMBER_ROOM, "%Y-%m-%d %H:%M:%S", &parts);
}

bool output_time(struct output *out, const dbmend_value *value)
{
    size_t size = write_time(output_claim(out), value);

    output_commit(out, size);
    return size > 0;
}
