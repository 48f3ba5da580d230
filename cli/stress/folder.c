#include "cli/stress/folder.h"

#include <dirent.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/files/folders.h"
#include "cli/files/io.h"
#include "cli/mutate/store.h"
#include "cli/text/escape.h"

/* As "crash-2.ndb". */
static bool is_result(const char *name)
{
    for (enum failure_kind kind = 0; kind < FAILURE_KINDS; kind++) {
        size_t length = strlen(failure_name(kind));

        if (strncmp(name, failure_name(kind), length) == 0 && name[length++] == '-') {
            size_t digits = strspn(name + length, "0123456789");

            return digits >= 1 && digits <= 2 && name[length + digits] == '.';
        }
    }
    return false;
}

/* One that was left would pass for a result of this run. */
static enum exit_code clear_old_results(const struct campaign *campaign, bool is_dry_run)
{
    const struct arguments *arguments = campaign->arguments;
    DIR *folder = opendir(arguments->output);
    enum exit_code code = EXIT_CLEAN;
    char path[PATH_MAX];

    if (!folder)
        return trouble_with(arguments->output, errno);
    for (const struct dirent *entry; code == EXIT_CLEAN && (entry = readdir(folder)) != NULL;) {
        if (!is_result(entry->d_name))
            continue;
        code = path_for_mutant(arguments, &campaign->series.originals, entry->d_name, path);
        if (code == EXIT_CLEAN && !has_flag(arguments, FLAG_FORCE)) {
            complain(arguments->output,
                     "it holds the results of another run; --force replaces them");
            code = EXIT_TROUBLE;
        } else if (code == EXIT_CLEAN && !is_dry_run && unlink(path) != 0) {
            code = trouble_with(path, errno);
        }
    }
    (void)closedir(folder);
    return code;
}

enum exit_code prepare_folder(const struct campaign *campaign)
{
    const char *folder = campaign->arguments->output;
    char path[PATH_MAX];
    int error = snprintf(path, sizeof path, "%s/result", folder) < (int)sizeof path
                    ? make_parents(path, NULL, 0)
                    : ENAMETOOLONG;

    if (!error)
        error = errno_if(access(folder, W_OK) != 0);
    return error ? trouble_with(folder, error) : clear_old_results(campaign, true);
}

/* Escaped, since it will be shown with cat. */
static void output_lines(struct output *out, const char *text)
{
    while (*text) {
        size_t length = strcspn(text, "\t\n");

        output_terminal(out, text, length);
        text += length;
        output_char(out, (char)(*text ? *text : '\n'));
        text += *text != '\0';
    }
}

static enum exit_code save_log(const struct failure *failure, mode_t mode)
{
    char path[PATH_MAX + sizeof LOG_EXTENSION];
    struct output log;

    (void)snprintf(path, sizeof path, "%s" LOG_EXTENSION, failure->path);
    output_hold(&log);
    output_lines(&log, failure->trial.result.output.text);
    output_lines(&log, failure->trial.result.errors.text);

    /* Two captures are too small to leave the memory of a held output. */
    int error = log.error ? log.error : write_new_file(path, log.data, log.used, mode, false);

    (void)output_close(&log);
    return error ? trouble_with(path, error) : EXIT_CLEAN;
}

static enum exit_code save_failure(const struct campaign *campaign, struct failure *failure,
                                   unsigned number)
{
    const struct trial *trial = &failure->trial;
    mode_t mode = mode_for_product(&trial->original->model, campaign->arguments->output);
    char name[PATH_MAX];

    (void)snprintf(name, sizeof name, "%s-%u%s", failure_name(trial->cause.kind), number,
                   trial->original->extension);
    if (path_for_mutant(campaign->arguments, &campaign->series.originals, name, failure->path)
        != EXIT_CLEAN)
        return EXIT_TROUBLE;

    int error = write_new_file(failure->path, trial->data, trial->size, mode, false);

    return error ? trouble_with(failure->path, error) : save_log(failure, mode);
}

enum exit_code save_failures(struct campaign *campaign)
{
    unsigned saved[FAILURE_KINDS] = {0};
    enum exit_code code = clear_old_results(campaign, false);

    for (size_t i = 0; i < campaign->failures.count && code == EXIT_CLEAN; i++) {
        struct failure *failure = campaign->failures.items[i];

        code = save_failure(campaign, failure, ++saved[failure->trial.cause.kind]);
    }
    return code;
}
