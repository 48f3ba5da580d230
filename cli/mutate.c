/* dbmend mutate: test inputs for other people's readers. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/escape.h"
#include "cli/input.h"
#include "cli/interrupt.h"
#include "cli/io.h"
#include "cli/mutate_search.h"
#include "cli/safe_file.h"

#define MANIFEST "manifest.jsonl"

struct original {
    const char *path;
    struct stat status;
    const dbmend_format *format;
    void *data;
    size_t size;
};

struct brood {
    const struct arguments *arguments;
    struct original *originals;
    dbmend_options *options;
    struct mutant_search search;
    struct safe_file manifest;
    uint64_t written;
    uint64_t valid;
};

static enum exit_code trouble(const char *path, int error)
{
    complain(path, "%s", error == EEXIST ? "it exists; --force overwrites it" : error_text(error));
    return EXIT_TROUBLE;
}

static dbmend_status keep_result(struct original *original, const dbmend_outcome *outcome)
{
    original->format = outcome->input->format;
    original->size = (size_t)dbmend_source_size(outcome->result);
    original->data = malloc(original->size);
    return original->data ? dbmend_source_read(outcome->result, 0, original->data, original->size)
                          : DBMEND_NO_MEMORY;
}

static bool is_too_large(const char *path, const dbmend_source *source)
{
    if (dbmend_source_size(source) <= DBMEND_MUTATE_LIMIT)
        return false;
    complain(path, "mutate takes files of up to %zu MiB; a small one makes better test input",
             DBMEND_MUTATE_LIMIT >> 20);
    return true;
}

/* One change does not make a damaged file valid, so its mutants start from its repair. */
static enum exit_code read_original(struct brood *brood, struct input *input,
                                    struct original *original)
{
    dbmend_plan *plan;
    enum exit_code code = EXIT_CLEAN;

    if (is_too_large(input->path, input->source))
        return EXIT_TROUBLE;
    dbmend_options_set_file_name(brood->options, input->path);

    dbmend_status status = dbmend_repair(input->source, brood->options, &plan);
    const dbmend_outcome *outcome = plan ? dbmend_plan_outcome(plan) : NULL;

    if (outcome && !outcome->result) {
        complain(input->path, "no database to start from: %s", outcome->failure);
        code = EXIT_DAMAGED;
    } else if (outcome && is_too_large(input->path, outcome->result)) {
        code = EXIT_TROUBLE;
    } else if (outcome) {
        if (outcome->verdict != DBMEND_UNCHANGED && !has_flag(brood->arguments, FLAG_QUIET))
            complain(input->path, "the file is damaged; its mutants start from its repair");
        status = keep_result(original, outcome);
    }
    dbmend_plan_free(plan);
    if (status == DBMEND_OK)
        return code;
    complain(input->path, "%s", input_failure(input, status));
    return EXIT_TROUBLE;
}

/* All of them first, so that a mistake in the last leaves nothing written. */
static enum exit_code read_originals(struct brood *brood)
{
    enum exit_code code = EXIT_CLEAN;

    for (size_t i = 0; i < brood->arguments->operand_count; i++) {
        struct original *original = &brood->originals[i];
        struct input input;

        original->path = brood->arguments->operands[i];

        int error = input_open(&input, original->path, INPUT_SEEK);

        if (!error)
            original->status = input.status;
        code = worse_exit(code, error ? trouble(original->path, error)
                                      : read_original(brood, &input, original));
        input_close(&input);
    }
    return code;
}

static const char *extension_of(const struct original *original)
{
    const char *dot = strrchr(original->path, '.');

    return dot && !strchr(dot, '/') ? dot : original->format->extension;
}

static bool is_an_original(const struct brood *brood, const char *path)
{
    struct stat present;

    if (stat(path, &present) != 0)
        return false;
    for (size_t i = 0; i < brood->arguments->operand_count; i++)
        if (is_same_file(&present, &brood->originals[i].status))
            return true;
    return false;
}

/* A mutant can be made again, and to sync each would take far longer than to make it. */
static int write_new_file(const char *path, const dbmend_mutant *mutant, bool replace)
{
    if (replace && unlink(path) != 0 && errno != ENOENT)
        return errno;

    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);

    if (fd < 0)
        return errno;

    int error = write_all_at(fd, 0, mutant->data, mutant->size);

    if (close(fd) != 0 && !error)
        error = errno;
    if (error)
        (void)unlink(path);
    return error;
}

static enum exit_code write_mutant(const struct brood *brood, const char *name,
                                   const dbmend_mutant *mutant)
{
    char path[PATH_MAX];

    if (snprintf(path, sizeof path, "%s/%s", brood->arguments->output, name) >= (int)sizeof path)
        return trouble(brood->arguments->output, ENAMETOOLONG);
    if (is_an_original(brood, path)) {
        complain(path, "that is an input; name another folder with -o");
        return EXIT_TROUBLE;
    }

    int error = write_new_file(path, mutant, has_flag(brood->arguments, FLAG_FORCE));

    return error ? trouble(path, error) : EXIT_CLEAN;
}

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

/* `number` counts the mutants of this original. */
static enum exit_code add_mutant(struct brood *brood, const struct original *original,
                                 uint64_t number)
{
    enum mutant_kind kind = brood->written % 2 ? MUTANT_SUBTLE : MUTANT_VALID;
    struct found_mutant found;
    char name[PATH_MAX];

    snprintf(name, sizeof name, "%06" PRIu64 "%s", brood->written, extension_of(original));
    dbmend_options_set_file_name(brood->options, name);

    dbmend_status status = mutant_search_next(&brood->search, number % 5 == 4 ? MUTANT_ANY : kind,
                                              brood->options, &found);

    if (status == DBMEND_STOPPED) {
        complain(original->path, "it has too few distinct mutants; lower --count");
        return EXIT_TROUBLE;
    }
    if (status != DBMEND_OK || interrupted())
        return trouble(original->path, status != DBMEND_OK ? ENOMEM : EINTR);
    list_mutant(&brood->manifest.out, name, original, &found);
    brood->written++;
    brood->valid += found.errors == 0;
    return write_mutant(brood, name, &found.mutant);
}

static enum exit_code add_mutants(struct brood *brood)
{
    size_t files = brood->arguments->operand_count;
    enum exit_code code = EXIT_CLEAN;

    for (size_t i = 0; i < files && code == EXIT_CLEAN; i++) {
        const struct original *original = &brood->originals[i];
        uint64_t share = (brood->arguments->count + files - 1 - i) / files;

        if (mutant_search_load(&brood->search, original->data, original->size, original->format)
            != DBMEND_OK)
            return trouble(original->path, ENOMEM);
        for (uint64_t number = 0; number < share && code == EXIT_CLEAN; number++)
            code = add_mutant(brood, original, number);
    }
    return code;
}

/* The manifest appears last, so a folder that has one is complete. */
static enum exit_code fill_folder(struct brood *brood)
{
    const char *folder = brood->arguments->output;
    char path[PATH_MAX];
    int error = snprintf(path, sizeof path, "%s/" MANIFEST, folder) < (int)sizeof path
                    ? make_parents(path)
                    : ENAMETOOLONG;

    if (error)
        return trouble(folder, error);
    error = safe_file_open(&brood->manifest, path, has_flag(brood->arguments, FLAG_FORCE), NULL);

    enum exit_code code = error ? EXIT_TROUBLE : add_mutants(brood);

    if (code == EXIT_CLEAN)
        error = safe_file_commit(&brood->manifest);
    safe_file_close(&brood->manifest);
    return error ? trouble(path, error) : code;
}

static void summarise(const struct brood *brood, struct output *out)
{
    output_terminal_text(out, brood->arguments->output);
    output_text(out, ": wrote ");
    output_count(out, brood->written, "mutant");
    output_format(out, " (%" PRIu64 " valid, %" PRIu64 " invalid) and " MANIFEST "\n", brood->valid,
                  brood->written - brood->valid);
}

static enum exit_code run_mutate(const struct arguments *arguments, struct output *out)
{
    if (!arguments->output || !*arguments->output || is_standard_stream(arguments->output)) {
        complain(NULL, "mutate needs -o DIR, the folder to write");
        return EXIT_TROUBLE;
    }

    size_t files = arguments->operand_count;
    struct brood brood = {.arguments = arguments,
                          .originals = calloc(files, sizeof *brood.originals),
                          .options = options_from_arguments(arguments)};
    bool has_memory =
        mutant_search_open(&brood.search, arguments->seed, files + (size_t)arguments->count)
        && brood.originals && brood.options;
    enum exit_code code = has_memory ? read_originals(&brood) : trouble(NULL, ENOMEM);

    if (has_memory && code == EXIT_CLEAN)
        code = fill_folder(&brood);
    if (code == EXIT_CLEAN && !has_flag(arguments, FLAG_QUIET))
        summarise(&brood, out);
    for (size_t i = 0; brood.originals && i < files; i++)
        free(brood.originals[i].data);
    free(brood.originals);
    mutant_search_close(&brood.search);
    dbmend_options_free(brood.options);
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
    .run = run_mutate,
};
