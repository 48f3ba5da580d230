#include "core/build/time.h"

enum part {
    YEAR,
    MONTH,
    DAY,
    HOUR,
    MINUTE,
    SECOND,
    PARTS
};

bool is_date(const struct node *node)
{
    struct bytes text = node_bytes(node);

    return node->value.kind == DBMEND_TEXT && text.size > 4 && text.data[4] == '-';
}

/* ISO 8601's T and Z do no harm. */
static bool split_date(struct bytes text, int parts[PARTS])
{
    static const char pattern[] = "0000-00-00 00:00:00";
    struct bytes zone = after(text, sizeof pattern - 1);
    size_t part = 0;

    if (text.size < sizeof pattern - 1
        || (zone.size && !spells(zone, "Z") && !spells(zone, " UTC")))
        return false;
    for (size_t i = 0; pattern[i]; i++) {
        int character = text.data[i] == 'T' ? ' ' : text.data[i];

        if (pattern[i] == '0' && character >= '0' && character <= '9')
            parts[part] = 10 * parts[part] + character - '0';
        else if (pattern[i] != '0' && character == pattern[i])
            part++;
        else
            return false;
    }
    return true;
}

/* Years are counted from March, so that a leap day comes last. Month 13 is the next January. */
static int64_t days_before(int year, int month)
{
    enum {
        DAYS_TO_1970 = 719468
    };
    int years = year - (month < 3);

    return 365 * years + years / 4 - years / 100 + years / 400
           + (153 * (month < 3 ? month + 9 : month - 3) + 2) / 5 - DAYS_TO_1970;
}

static bool exists(const int parts[PARTS])
{
    static const int least[PARTS] = {1, 1, 1};
    static const int most[PARTS] = {9999, 12, 31, 23, 59, 59};

    for (size_t i = 0; i < PARTS; i++)
        if (parts[i] < least[i] || parts[i] > most[i])
            return false;
    return parts[DAY]
           <= days_before(parts[YEAR], parts[MONTH] + 1) - days_before(parts[YEAR], parts[MONTH]);
}

bool get_time(dbmend_builder *builder, const struct node *node, int64_t *seconds)
{
    int parts[PARTS] = {0};

    if (!node || !is_date(node))
        return get_integer(builder, node, INT64_MIN, INT64_MAX, seconds);
    if (!split_date(node_bytes(node), parts) || !exists(parts)) {
        blame_kind(builder, node,
                   "seconds since 1970, or a UTC time such as \"2023-11-14 22:13:20\"");
        return false;
    }

    int64_t days = days_before(parts[YEAR], parts[MONTH]) + parts[DAY] - 1;

    *seconds = ((days * 24 + parts[HOUR]) * 60 + parts[MINUTE]) * 60 + parts[SECOND];
    return true;
}
