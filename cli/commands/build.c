/* dbmend build: the reverse of dump. */
#include <errno.h>
#include <unistd.h>

#include "cli/args/command.h"
#include "cli/build/csv/like.h"
#include "cli/build/json/dump.h"
#include "cli/build/messages.h"
#include "cli/files/input.h"
#include "cli/files/interrupt.h"
#include "cli/files/io.h"
#include "cli/files/safe_file.h"
#include "cli/formats/records.h"
#include "cli/linux/sandbox.h"
#include "cli/text/escape.h"

struct build {
    const struct arguments *arguments;
    struct input input;
    char head[BUILD_HEAD_SIZE]; /* the first bytes that were read */
    size_t head_size;

    /* Of --like. */
    struct input database;
    dbmend_plan *plan;
    struct header header;
    struct like like;
};

static bool read_text(void *context, void *buffer, size_t size, size_t *got)
{
    struct build *build = context;
    size_t room = sizeof build->head - build->head_size;

    build->input.error = interrupted() ? EINTR : read_some(build->input.fd, buffer, size, got);
    if (build->input.error)
        return false;
    memcpy(build->head + build->head_size, buffer, *got < room ? *got : room);
    build->head_size += *got < room ? *got : room;
    return true;
}

static mode_t mode_for_database(const struct build *build, const char *folder)
{
    struct model text = input_model(&build->input);
    struct model like = build->arguments->like ? input_model(&build->database) : text;

    return mode_for_product(&text, folder) & mode_for_product(&like, folder);
}

static enum exit_code write_database(const struct build *build, const struct build_result *result,
                                     struct output *out)
{
    const struct arguments *arguments = build->arguments;
    struct safe_file file;

    if (is_standard_stream(arguments->output)) {
        output_bytes(out, result->data, result->size);
        return EXIT_CLEAN;
    }

    int error =
        safe_file_aim(&file, arguments->output, has_flag(arguments, FLAG_FORCE) ? MAY_REPLACE : 0);

    if (!error)
        error = safe_file_create(&file, NULL, mode_for_database(build, file.folder));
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

static enum exit_code build_input(struct build *build, struct output *out)
{
    const struct arguments *arguments = build->arguments;
    const char *path = build->input.path;
    dbmend_builder *builder = dbmend_builder_new();
    struct build_result result;
    dbmend_status status = DBMEND_NO_MEMORY;
    enum exit_code code = EXIT_TROUBLE;

    if (builder && arguments->like)
        status = build_from_csv(builder, &build->like, read_text, build, &result);
    else if (builder)
        status = build_from_stream(builder, read_text, build, &result);
    if (status == DBMEND_OK && !has_flag(arguments, FLAG_QUIET))
        status =
            tell_warnings(path, arguments->output, wants_color(arguments, STDERR_FILENO), &result);
    if (status == DBMEND_OK) {
        code = write_database(build, &result, out);
    } else if (status == DBMEND_BAD_RECORD) {
        tell_mistake(path, (struct text_span){build->head, build->head_size}, &result);
        code = result.is_past_limit ? EXIT_TROUBLE : EXIT_DAMAGED;
    } else {
        struct input *failed = build->database.error ? &build->database : &build->input;

        complain(failed->path, "%s", input_failure(failed, status));
    }
    dbmend_builder_free(builder);
    return code;
}

/* Of a damaged database, dump printed what repair would keep, so that is what lends its header. */
static const char *read_like(struct build *build, dbmend_options *options)
{
    input_lend(&build->database, options);
    (void)dbmend_options_set(options, DBMEND_OPTION_MAX_RECORD, LARGEST_RECORD);

    dbmend_status status = dbmend_repair(build->database.source, options, &build->plan);

    if (status != DBMEND_OK)
        return input_failure(&build->database, status);

    const dbmend_outcome *outcome = dbmend_plan_outcome(build->plan);

    if (!outcome->input->format)
        return "--like needs the database that the CSV came from, and this is none";
    if (!csv_holds_records(schema_of(outcome->input->format)))
        return "the CSV of this format leaves out the types of values, so it cannot be built; edit "
               "the JSON that 'dbmend dump' prints, and build that without --like";
    if (!outcome->result)
        return "too damaged to lend its header; --like needs a sound database with the same fields";
    build->like = (struct like){outcome->result, &build->header};
    status = header_read(&build->header, outcome->result, outcome->input->format);
    return status == DBMEND_OK ? NULL : input_failure(&build->database, status);
}

static enum exit_code build_like(struct build *build, struct output *out)
{
    const char *path = build->arguments->like;
    dbmend_options *options = dbmend_options_new();
    int error = input_open(&build->database, path, INPUT_SEEK);
    const char *failure =
        error || !options ? error_text(error ? error : ENOMEM) : read_like(build, options);
    enum exit_code code = failure ? EXIT_TROUBLE : build_input(build, out);

    if (failure)
        complain(path, "%s", failure);
    header_free(&build->header);
    dbmend_plan_free(build->plan);
    dbmend_options_free(options);
    input_close(&build->database);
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
    const char *path = arguments->operands[0];
    struct build build = {.arguments = arguments};
    enum exit_code code = EXIT_TROUBLE;

    if (!arguments->output) {
        complain(NULL, "build needs -o OUT, the database to write");
        return EXIT_TROUBLE;
    }
    if (arguments->like && is_standard_stream(arguments->like) && is_standard_stream(path)) {
        complain(NULL, "standard input (-) can be read only once");
        return EXIT_TROUBLE;
    }
    if (!is_standard_stream(arguments->output))
        sandbox_allow_file(arguments->output);
    sandbox_enter();

    int error = input_open(&build.input, path, INPUT_STREAM);

    if (error)
        complain(path, "%s", error_text(error));
    else if (is_fit_output(arguments->output, &build.input))
        code = arguments->like ? build_like(&build, out) : build_input(&build, out);
    input_close(&build.input);
    return code;
}

const struct command build_command = {
    .name = "build",
    .summary = "write a database from the JSON or CSV that dump prints",
    .usage = "FILE -o OUT [--like DATABASE]",
    .about = "Works out sizes, offsets, order, the ring index and the checksum, so records\n"
             "can be edited, added and removed. A first line of {\"format\":\"nabladb\"} starts\n"
             "a new database. FILE and OUT may be - for standard input and output.\n"
             "With --like, FILE is the CSV of a CYDB or CDB database, as dump wrote it or a\n"
             "spreadsheet saved it. A mistake is told with its line and reason; then nothing\n"
             "is written, and the exit code is 1.\n",
    .examples = "  dbmend dump config.ndb > config.jsonl\n"
                "  dbmend build config.jsonl -o edited.ndb\n"
                "  dbmend build weather.csv --like weather.cydb -o edited.cydb\n"
                "  dbmend dump cdb.db | grep -v python2 | dbmend build - -o smaller.cdb\n",
    .flags = FLAG_OUTPUT | FLAG_LIKE | FLAG_FORCE | FLAG_QUIET,
    .least_operands = 1,
    .most_operands = 1,
    .enters_sandbox = true,
    .run = run_build,
};
