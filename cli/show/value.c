#include "cli/show/value.h"

#include <math.h>
#include <time.h>

#include "cli/show/real.h"

#define YEAR_1000 INT64_C(-30610224000)
#define YEAR_10000 INT64_C(253402300800)

static void output_real(struct output *out, double real, bool is_single)
{
    if (isfinite(real))
        output_commit(out, format_real(output_claim(out), real, is_single));
    else if (isnan(real))
        output_text(out, "NaN");
    else
        output_text(out, real < 0 ? "-Infinity" : "Infinity");
}

void output_plain_value(struct output *out, const dbmend_value *value)
{
    if (value->kind == DBMEND_INT && value->as.integer < 0) {
        output_char(out, '-');
        output_u64(out, 0 - (uint64_t)value->as.integer);
    } else if (value->kind == DBMEND_INT || value->kind == DBMEND_UINT) {
        output_u64(out, value->as.natural);
    } else if (is_real(value)) {
        output_real(out, value->as.real, value->kind == DBMEND_FLOAT);
    } else if (value->kind == DBMEND_BOOL) {
        output_text(out, value->as.boolean ? "true" : "false");
    } else {
        output_text(out, "null");
    }
}

bool output_time(struct output *out, const dbmend_value *value)
{
    if (!value->is_time)
        return false;

    int64_t seconds = value->as.integer;
    time_t time = (time_t)seconds;
    struct tm parts;

    if (seconds < (value->kind == DBMEND_INT ? YEAR_1000 : 0) || seconds >= YEAR_10000
        || time != seconds || !gmtime_r(&time, &parts))
        return false;
    output_commit(out, strftime(output_claim(out), OUTPUT_MOST_CLAIM, "%Y-%m-%d %H:%M:%S", &parts));
    return true;
}
