#include "core/options.h"

#include <stdlib.h>

#include "core/file_name.h"

enum {
    KIB = 1 << 10,
    MIB = 1 << 20,
    GIB = 1 << 30,
    MOST_THREADS = 1024
};

dbmend_options options_or_defaults(const dbmend_options *options)
{
    static const dbmend_options defaults = {
        .threads = 1,
        .max_record = (size_t)16 * MIB,
        .max_growth = (uint64_t)64 * MIB,
        .detection_reach = (size_t)64 * KIB,
        .addressable = (uint64_t)4 * GIB,
        .window_size = (size_t)128 * KIB,
        .span_size = (size_t)4 * MIB,
        .plan_memory = (size_t)4 * MIB,
        .path = PATH_BEST,
    };

    return options ? *options : defaults;
}

dbmend_options *dbmend_options_new(void)
{
    dbmend_options *options = malloc(sizeof *options);

    if (options)
        *options = options_or_defaults(NULL);
    return options;
}

void dbmend_options_free(dbmend_options *options)
{
    free(options);
}

static dbmend_status set_switch(bool *flag, uint64_t value)
{
    if (value > 1)
        return DBMEND_BAD_ARGUMENT;
    *flag = value == 1;
    return DBMEND_OK;
}

dbmend_status dbmend_options_set(dbmend_options *options, dbmend_option option, uint64_t value)
{
    switch (option) {
    case DBMEND_OPTION_STRICT:
        return set_switch(&options->strict, value);
    case DBMEND_OPTION_KNOWN_ONLY:
        return set_switch(&options->known_only, value);
    case DBMEND_OPTION_RESEAL:
        return set_switch(&options->reseal, value);
    case DBMEND_OPTION_THREADS:
        if (value == 0)
            break;
        options->threads = (unsigned)min_u64(value, MOST_THREADS);
        return DBMEND_OK;
    case DBMEND_OPTION_MAX_RECORD:
        if (value < KIB || value > GIB)
            break;
        options->max_record = (size_t)value;
        return DBMEND_OK;
    case DBMEND_OPTION_MAX_GROWTH:
        options->max_growth = value;
        return DBMEND_OK;
    }
    return DBMEND_BAD_ARGUMENT;
}

dbmend_status dbmend_options_set_format(dbmend_options *options, const char *name)
{
    size_t i = 0;

    while (name && format_at(i) && strcmp(format_at(i)->about.name, name) != 0)
        i++;
    if (name && !format_at(i))
        return DBMEND_BAD_ARGUMENT;
    options->format = name ? format_at(i) : NULL;
    return DBMEND_OK;
}

void dbmend_options_set_file_name(dbmend_options *options, const char *file_name)
{
    options->named_format = file_name ? format_named_by(file_name) : NULL;
}

void dbmend_options_on_finding(dbmend_options *options, dbmend_finding_fn *callback, void *context)
{
    options->on_finding = callback;
    options->finding_context = context;
}

void dbmend_options_on_record(dbmend_options *options, dbmend_record_fn *callback, void *context)
{
    options->on_record = callback;
    options->record_context = context;
}

void dbmend_options_on_field(dbmend_options *options, dbmend_field_fn *callback, void *context)
{
    options->on_field = callback;
    options->field_context = context;
}
