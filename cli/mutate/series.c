#include "cli/mutate/series.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

#include "cli/files/interrupt.h"
#include "cli/mutate/store.h"
#include "cli/text/escape.h"

enum exit_code mutant_series_open(struct mutant_series *series, const struct arguments *arguments)
{
    *series = (struct mutant_series){.options = options_from_arguments(arguments),
                                     .count = arguments->count};
    if (!mutant_search_open(&series->search, arguments->seed,
                            arguments->operand_count + (size_t)arguments->count)
        || !series->options)
        return trouble_with(NULL, ENOMEM);
    return originals_read(&series->originals, arguments, series->options);
}

static dbmend_status load_next_original(struct mutant_series *series)
{
    size_t files = series->originals.count;
    const struct original *original = &series->originals.items[series->loaded++];

    series->share = (series->count + files - series->loaded) / files;
    series->made_of_share = 0;
    return mutant_search_load(&series->search, original->data, original->size, original->format);
}

enum exit_code mutant_series_next(struct mutant_series *series, struct series_mutant *mutant)
{
    dbmend_status status =
        series->made_of_share == series->share ? load_next_original(series) : DBMEND_OK;
    const struct original *original = &series->originals.items[series->loaded - 1];
    enum mutant_kind kind = series->made % 2 ? MUTANT_SUBTLE : MUTANT_VALID;

    if (series->made_of_share++ % 5 == 4)
        kind = MUTANT_ANY;
    mutant->original = original;
    mutant->number = series->made++;
    snprintf(mutant->name, sizeof mutant->name, "%06" PRIu64 "%s", mutant->number,
             original->extension);
    dbmend_options_set_file_name(series->options, mutant->name);
    if (status == DBMEND_OK)
        status = mutant_search_next(&series->search, kind, series->options, &mutant->found);
    if (status == DBMEND_STOPPED) {
        complain(original->path, "it has too few distinct mutants; lower --count");
        return EXIT_TROUBLE;
    }
    if (status != DBMEND_OK || interrupted())
        return trouble_with(original->path, status != DBMEND_OK ? ENOMEM : EINTR);
    return EXIT_CLEAN;
}

void mutant_series_close(struct mutant_series *series)
{
    originals_free(&series->originals);
    mutant_search_close(&series->search);
    dbmend_options_free(series->options);
}
