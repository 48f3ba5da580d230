/* dbmend build: the reverse of dump. */
#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/edit/dump_text.h"
#include "cli/escape.h"
#include "cli/input.h"
#include "cli/interrupt.h"
#include "cli/io.h"
#include "cli/safe_file.h"

static bool read_text(void *context, void *buffer, size_t size, size_t *got)
{
    struct input *input = context;

    input->error = interrupted() ? EINTR : read_some(input->fd, buffer, size, got);
    return !input->error;
}

static void tell_mistake(const char *path, const struct build_result *result)
{
    struct output errors;

    output_open(&errors, STDERR_FILENO);
    output_terminal_text(&errors, path);
    output_format(&errors, ":%" PRIu64 ":", result->line);
    if (result->column)
        output_format(&errors, "%" PRIu64 ":", result->column);
    output_text(&errors, " error: ");
    if (result->key[0]) {
        output_terminal_text(&errors, result->key);
        output_text(&errors, ": ");
    }
    output_terminal_text(&errors, result->reason);
    output_char(&errors, '\n');
    (void)output_close(&errors);
    complain(NULL, "nothing was written, because of line %" PRIu64, result->line);
}

static enum exit_code write_database(const struct arguments *arguments,
                                     const struct build_result *result, struct output *out)
{
    struct safe_file file;

    if (is_standard_stream(arguments->output)) {
        output_bytes(out, result->data, result->size);
        return EXIT_CLEAN;
    }

    int error = safe_file_open(&file, arguments->output, has_flag(arguments, FLAG_FORCE), NULL);

    if (!error) {
        output_bytes(&file.out, result->data, result->size);
        error = safe_file_commit(&file);
    }
    safe_file_close(&file);
    if (error) {
        complain(arguments->output, "%s",
                 error == EEXIST ? "it exists; --force overwrites it" : error_text(error));
        return EXIT_TROUBLE;
    }
    if (!has_flag(arguments, FLAG_QUIET)) {
        output_terminal_text(out, arguments->output);
        output_text(out, ": wrote ");
        output_count(out, result->records, "record");
        output_format(out, " in %zu bytes\n", result->size);
    }
    return EXIT_CLEAN;
}

static enum exit_code build_input(const struct arguments *arguments, struct input *input,
                                  struct output *out)
{
    dbmend_builder *builder = dbmend_builder_new();
    struct build_result result;
    dbmend_status status =
        builder ? build_from_stream(builder, read_text, input, &result) : DBMEND_NO_MEMORY;
    enum exit_code code = EXIT_TROUBLE;

    if (status == DBMEND_OK) {
        code = write_database(arguments, &result, out);
    } else if (status == DBMEND_BAD_RECORD) {
        tell_mistake(input->path, &result);
        code = result.is_past_limit ? EXIT_TROUBLE : EXIT_DAMAGED;
    } else {
        complain(input->path, "%s", input_failure(input, status));
    }
    dbmend_builder_free(builder);
    return code;
}

static bool is_fit_output(const char *path, const struct input *input)
{
    struct stat present;

    if (is_standard_stream(path) && isatty(STDOUT_FILENO))
        complain(NULL, "a database is not for a terminal; name a file with -o");
    else if (!is_standard_stream(path) && stat(path, &present) == 0
             && is_same_file(&present, &input->status))
        complain(path, "that is the input; name another file with -o");
    else
        return true;
    return false;
}

static enum exit_code run_build(const struct arguments *arguments, struct output *out)
{
    struct input input;
    enum exit_code code = EXIT_TROUBLE;

    if (!arguments->output) {
        complain(NULL, "build needs -o OUT, the database to write");
        return EXIT_TROUBLE;
    }

    int error = input_open(&input, arguments->operands[0], INPUT_STREAM);

    if (error)
        complain(arguments->operands[0], "%s", error_text(error));
    else if (is_fit_output(arguments->output, &input))
        code = build_input(arguments, &input, out);
    input_close(&input);
    return code;
}

const struct command build_command = {
    .name = "build",
    .summary = "write a database from the lines that dump prints",
    .usage = "FILE -o OUT",
    .about = "Works out sizes, offsets, order, the ring index and the checksum, so records\n"
             "can be edited, added and removed. A first line of {\"format\":\"nabladb\"} starts\n"
             "a new database. FILE and OUT may be - for standard input and output.\n"
             "A mistake is told with its line, key and reason; then nothing is written, and\n"
             "the exit code is 1.\n",
    .examples = "  dbmend dump config.ndb > config.jsonl\n"
                "  dbmend build config.jsonl -o edited.ndb\n"
                "  dbmend dump cdb.db | grep -v python2 | dbmend build - -o smaller.cdb\n",
    .flags = FLAG_OUTPUT | FLAG_FORCE | FLAG_QUIET,
    .least_operands = 1,
    .most_operands = 1,
    .run = run_build,
};
