/* dbmend mutate: test inputs for other people's readers. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

#include "cli/args/command.h"
#include "cli/files/folders.h"
#include "cli/files/safe_file.h"
#include "cli/linux/sandbox.h"
#include "cli/mutate/series.h"
#include "cli/mutate/store.h"
#include "cli/text/escape.h"

#define MANIFEST "manifest.jsonl"

struct mutation_run {
    const struct arguments *arguments;
    struct mutant_series series;
    struct safe_file manifest;
    uint64_t valid;
};

static void list_mutant(struct output *out, const char *name, const struct original *original,
                        const struct found_mutant *found)
{
    output_text(out, "{\"file\":");
    output_json_text(out, name);
    output_text(out, ",\"source\":");
    output_json_text(out, original->path);
    output_format(out, ",\"format\":\"%s\",\"change\":", original->format->name);
    output_json_text(out, found->mutant.change);
    output_format(out, ",\"valid\":%s,\"errors\":%" PRIu64 ",\"warnings\":%" PRIu64 ",\"code\":",
                  found->errors ? "false" : "true", found->errors, found->warnings);
    output_json_text(out, found->first_error ? found->first_error->name : NULL);
    output_text(out, "}\n");
}

static enum exit_code write_mutant(const struct mutation_run *run,
                                   const struct series_mutant *mutant, mode_t mode)
{
    char path[PATH_MAX];

    if (path_for_mutant(run->arguments, &run->series.originals, mutant->name, path) != EXIT_CLEAN)
        return EXIT_TROUBLE;

    int error = write_new_file(path, mutant->found.mutant.data, mutant->found.mutant.size, mode,
                               has_flag(run->arguments, FLAG_FORCE));

    return error ? trouble_with(path, error) : EXIT_CLEAN;
}

static enum exit_code add_mutants(struct mutation_run *run)
{
    enum exit_code code = EXIT_CLEAN;
    mode_t mode = 0;

    while (code == EXIT_CLEAN && run->series.made < run->series.count) {
        struct series_mutant mutant;

        if (mutant_series_next(&run->series, &mutant) != EXIT_CLEAN)
            return EXIT_TROUBLE;
        if (run->series.made_of_share == 1)
            mode = mode_for_product(&mutant.original->model, run->arguments->output);
        list_mutant(&run->manifest.out, mutant.name, mutant.original, &mutant.found);
        run->valid += mutant.found.errors == 0;
        code = write_mutant(run, &mutant, mode);
    }
    return code;
}

/* It tells of every original. */
static mode_t mode_for_manifest(const struct mutation_run *run)
{
    mode_t shared = USUAL_FILE_MODE;

    for (size_t i = 0; i < run->series.originals.count; i++)
        shared &= mode_for_product(&run->series.originals.items[i].model, run->arguments->output);
    return shared;
}

/* The manifest appears last, so a folder that has one is complete. */
static enum exit_code fill_folder(struct mutation_run *run)
{
    const char *folder = run->arguments->output;
    char path[PATH_MAX];
    int error = snprintf(path, sizeof path, "%s/" MANIFEST, folder) < (int)sizeof path
                    ? make_parents(path, NULL, 0)
                    : ENAMETOOLONG;

    if (error)
        return trouble_with(folder, error);
    error =
        safe_file_aim(&run->manifest, path, has_flag(run->arguments, FLAG_FORCE) ? MAY_REPLACE : 0);
    if (!error)
        error = safe_file_create(&run->manifest, NULL, mode_for_manifest(run));

    enum exit_code code = error ? EXIT_TROUBLE : add_mutants(run);

    if (code == EXIT_CLEAN)
        error = safe_file_commit(&run->manifest);
    safe_file_close(&run->manifest);
    return error ? trouble_with(path, error) : code;
}

static void summarise(const struct mutation_run *run, struct output *out)
{
    output_terminal_text(out, run->arguments->output);
    output_text(out, ": wrote ");
    output_count(out, run->series.made, "mutant");
    output_format(out, " (%" PRIu64 " valid, %" PRIu64 " invalid) and " MANIFEST "\n", run->valid,
                  run->series.made - run->valid);
}

static enum exit_code run_mutate(const struct arguments *arguments, struct output *out)
{
    if (!has_output_folder(arguments, "mutate"))
        return EXIT_TROUBLE;
    sandbox_allow_folder(arguments->output);
    sandbox_enter();

    struct mutation_run run = {.arguments = arguments};
    enum exit_code code = mutant_series_open(&run.series, arguments);

    if (code == EXIT_CLEAN)
        code = fill_folder(&run);
    if (code == EXIT_CLEAN && !has_flag(arguments, FLAG_QUIET))
        summarise(&run, out);
    mutant_series_close(&run.series);
    return code;
}

const struct command mutate_command = {
    .name = "mutate",
    .summary = "write test inputs for another program's reader",
    .usage = "FILE... -o DIR [--count N] [--seed N]",
    .about = "Writes distinct mutants of the files, shared evenly among them, and\n"
             "DIR/" MANIFEST ", which says what was changed in each and whether it is valid.\n"
             "Of every five, about two are valid, two have one error behind a right magic and\n"
             "checksum, and one is left to chance.\n",
    .examples = "  dbmend mutate config.ndb -o mutants --count 1000\n"
                "  for file in mutants/*.ndb; do ./my-reader \"$file\"; done\n",
    .flags = FLAG_OUTPUT | FLAG_COUNT | FLAG_SEED | FLAG_FORCE | FLAG_FORMAT | FLAG_QUIET,
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .enters_sandbox = true,
    .run = run_mutate,
};
