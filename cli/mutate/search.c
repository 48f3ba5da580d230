#include "cli/mutate/search.h"

#include <stdlib.h>
#include <string.h>

enum {
    ATTEMPTS = 20000
};

static uint64_t fnv1a(const void *data, size_t size)
{
    const uint8_t *bytes = data;
    uint64_t hash = UINT64_C(0xCBF29CE484222325);

    for (size_t i = 0; i < size; i++)
        hash = (hash ^ bytes[i]) * UINT64_C(0x100000001B3);
    return hash;
}

/* False if these bytes were there already. */
static bool remember(struct mutant_search *search, const void *data, size_t size)
{
    uint64_t hash = fnv1a(data, size) | 1;
    size_t at = (size_t)(hash % search->places);

    while (search->seen[at] && search->seen[at] != hash)
        at = (at + 1) % search->places;
    if (search->seen[at])
        return false;
    search->seen[at] = hash;
    return true;
}

bool mutant_search_open(struct mutant_search *search, uint64_t seed, size_t files)
{
    /* Neighbouring seeds are kept far apart, so that their runs do not overlap. */
    *search = (struct mutant_search){.mutator = dbmend_mutator_new(),
                                     .seed = seed * UINT64_C(0xD1342543DE82EF95),
                                     .places = 2 * files + 1};
    search->seen = calloc(search->places, sizeof *search->seen);
    return search->mutator && search->seen;
}

void mutant_search_close(struct mutant_search *search)
{
    dbmend_mutator_free(search->mutator);
    free(search->seen);
}

dbmend_status mutant_search_load(struct mutant_search *search, const void *data, size_t size,
                                 const dbmend_format *format)
{
    search->format = format;
    (void)remember(search, data, size);
    return dbmend_mutator_load(search->mutator, data, size, format);
}

static bool count_finding(void *context, const dbmend_finding *finding)
{
    struct found_mutant *found = context;

    if (finding->code->severity == DBMEND_WARNING)
        found->warnings++;
    else if (found->errors++ == 0)
        found->first_error = finding->code;
    return true;
}

dbmend_status mutant_judge(struct found_mutant *found, dbmend_options *options)
{
    dbmend_source *source = dbmend_source_from_buffer(found->mutant.data, found->mutant.size);
    dbmend_report *report = NULL;

    dbmend_options_on_finding(options, count_finding, found);

    dbmend_status status = source ? dbmend_check(source, options, &report) : DBMEND_NO_MEMORY;

    dbmend_report_free(report);
    dbmend_source_free(source);
    return status;
}

static bool is_of_kind(const struct found_mutant *found, enum mutant_kind kind,
                       const dbmend_format *format)
{
    if (kind != MUTANT_SUBTLE)
        return kind == MUTANT_ANY || found->errors == 0;
    /* The codes for a bad magic and for damage in transit belong to no one format. */
    return found->errors == 1 && found->mutant.is_sealed
           && strncmp(found->first_error->name, format->name, strlen(format->name)) == 0;
}

dbmend_status mutant_search_next(struct mutant_search *search, enum mutant_kind kind,
                                 dbmend_options *options, struct found_mutant *found)
{
    for (int i = 0; i < ATTEMPTS; i++) {
        *found = (struct found_mutant){0};
        if (dbmend_mutate(search->mutator, search->seed++, SIZE_MAX, &found->mutant) != DBMEND_OK)
            continue;

        dbmend_status status = mutant_judge(found, options);

        if (status == DBMEND_NO_MEMORY)
            return status;
        if (status == DBMEND_OK && is_of_kind(found, kind, search->format)
            && remember(search, found->mutant.data, found->mutant.size))
            return DBMEND_OK;
    }
    return DBMEND_STOPPED;
}
