#include "cli/mutate/originals.h"

#include <dbmend/mutate.h>
#include <stdlib.h>

#include "cli/files/input.h"
#include "cli/files/io.h"
#include "cli/files/paths.h"
#include "cli/mutate/store.h"
#include "cli/text/escape.h"

static dbmend_status keep_result(struct original *original, const dbmend_outcome *outcome)
{
    const char *dot = strrchr(last_name(original->path), '.');

    original->format = outcome->input->format;
    original->extension = dot ? dot : original->format->extension;
    original->size = (size_t)dbmend_source_size(outcome->result);
    original->data = malloc(original->size);
    return original->data ? dbmend_source_read(outcome->result, 0, original->data, original->size)
                          : DBMEND_NO_MEMORY;
}

static bool is_too_large(const char *path, const dbmend_source *source)
{
    if (dbmend_source_size(source) <= DBMEND_MUTATE_LIMIT)
        return false;
    complain(path,
             "mutants are made of files of up to %zu MiB; a small one makes better test input",
             DBMEND_MUTATE_LIMIT >> 20);
    return true;
}

/* One change does not make a damaged file valid, so its mutants start from its repair. */
static enum exit_code read_original(const struct arguments *arguments, dbmend_options *options,
                                    struct input *input, struct original *original)
{
    dbmend_plan *plan;
    enum exit_code code = EXIT_CLEAN;

    if (is_too_large(input->path, input->source))
        return EXIT_TROUBLE;
    dbmend_options_set_file_name(options, input->path);

    dbmend_status status = dbmend_repair(input->source, options, &plan);
    const dbmend_outcome *outcome = plan ? dbmend_plan_outcome(plan) : NULL;

    if (outcome && !outcome->result) {
        complain(input->path, "no database to start from: %s", outcome->failure);
        code = EXIT_DAMAGED;
    } else if (outcome && is_too_large(input->path, outcome->result)) {
        code = EXIT_TROUBLE;
    } else if (outcome) {
        if (outcome->verdict != DBMEND_UNCHANGED && !has_flag(arguments, FLAG_QUIET))
            complain(input->path, "the file is damaged; its mutants start from its repair");
        status = keep_result(original, outcome);
    }
    dbmend_plan_free(plan);
    if (status == DBMEND_OK)
        return code;
    complain(input->path, "%s", input_failure(input, status));
    return EXIT_TROUBLE;
}

enum exit_code originals_read(struct originals *originals, const struct arguments *arguments,
                              dbmend_options *options)
{
    enum exit_code code = EXIT_CLEAN;

    *originals = (struct originals){calloc(arguments->operand_count, sizeof *originals->items), 0};
    if (!originals->items)
        return trouble_with(NULL, ENOMEM);
    originals->count = arguments->operand_count;
    for (size_t i = 0; i < originals->count; i++) {
        struct original *original = &originals->items[i];
        struct input input;

        original->path = arguments->operands[i];

        int error = input_open(&input, original->path, INPUT_SEEK);

        if (!error)
            original->model = input_model(&input);
        original->model.fd = -1;
        code = worse_exit(code, error ? trouble_with(original->path, error)
                                      : read_original(arguments, options, &input, original));
        input_close(&input);
    }
    return code;
}

void originals_free(struct originals *originals)
{
    for (size_t i = 0; i < originals->count; i++)
        free(originals->items[i].data);
    free(originals->items);
}

bool is_an_original(const struct originals *originals, const char *path)
{
    struct stat present;

    if (stat(path, &present) != 0)
        return false;
    for (size_t i = 0; i < originals->count; i++)
        if (is_same_file(&present, &originals->items[i].model.status))
            return true;
    return false;
}
