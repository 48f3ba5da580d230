#include <inttypes.h>
#include <stdlib.h>

#include "cli/batch/batch.h"
#include "cli/batch/judge.h"
#include "cli/batch/printer.h"
#include "cli/carve/names.h"
#include "cli/carve/save.h"
#include "cli/carve/scan.h"
#include "cli/files/interrupt.h"
#include "cli/files/io.h"
#include "cli/linux/sandbox.h"
#include "cli/mapfile/load.h"
#include "cli/reports/text/advice.h"
#include "cli/text/escape.h"

struct carving {
    struct run run;
    struct input image;
    struct mapfile map;
    struct scan_progress progress;
    struct saver saver;
    struct printer *printer;
    uint64_t finds;
    struct job job;
};

static void report_find(struct carving *carving)
{
    struct job *job = &carving->job;
    struct output step;

    output_hold(&step);
    if (!job->file.is_trouble) {
        print_next_step(&step, job->run, &job->file);
        output_char(&step, '\0');
        job->file.next_step = step.error ? NULL : step.data;
    }
    if (job->exit_code == EXIT_DAMAGED)
        job->exit_code = EXIT_SALVAGED;
    /* A find that a signal cut short has nothing wrong with it. */
    if (!job->file.is_trouble || !interrupted())
        printer_add(carving->printer, job);
    (void)output_close(&step);
}

/* It is saved before it is judged, since a limit may keep a check from its end. */
static bool take_find(void *context, const dbmend_find *find)
{
    struct carving *carving = context;
    struct job *job = &carving->job;
    char name[FIND_NAME_ROOM];

    if (!printer_wait(carving->printer, carving->finds))
        return false;
    name_find(name, find);
    if (job_open_find(job, carving->finds++, &carving->image, &carving->map, find, name)
        && save_find(&carving->saver, job, name))
        judge_file(job);
    else
        job->file.status = FILE_FAILED;
    report_find(carving);
    job_close(job);
    return !carving->saver.must_stop && !interrupted();
}

static void complain_of_scan(struct carving *carving, dbmend_status status)
{
    const char *hint = carving->image.error == EIO
                           ? "; copy a failing disk with GNU ddrescue, and carve that copy with "
                             "--mapfile"
                           : "";

    if (!interrupted())
        complain(carving->image.path, "the scan stopped near offset %" PRIu64 "%s%s%s",
                 (uint64_t)carving->progress.offset, status == DBMEND_STOPPED ? "" : ": ",
                 status == DBMEND_STOPPED ? "" : input_failure(&carving->image, status), hint);
}

static enum exit_code scan_and_report(struct carving *carving, struct output *out)
{
    dbmend_options *options = options_from_arguments(carving->run.arguments);

    carving->printer = options ? printer_open(&carving->run, out) : NULL;
    if (!carving->printer) {
        dbmend_options_free(options);
        complain(NULL, "%s", error_text(ENOMEM));
        return EXIT_TROUBLE;
    }
    (void)dbmend_options_set_unread(options, carving->map.unread, carving->map.count);

    dbmend_status status =
        scan_image(&carving->image, options, &carving->progress, take_find, carving);

    carving->printer->totals.is_incomplete = status != DBMEND_OK;

    enum exit_code code = printer_close(carving->printer);

    dbmend_options_free(options);
    if (status == DBMEND_OK)
        return carving->finds ? code : EXIT_DAMAGED;
    if (!output_flush(out))
        complain_of_scan(carving, status);
    return EXIT_TROUBLE;
}

static bool open_image(struct carving *carving, const struct arguments *arguments)
{
    const char *path = arguments->operands[0];
    int error = input_open(&carving->image, path, INPUT_REGULAR | INPUT_DEVICE);

    if (error) {
        complain(path, "%s",
                 error == ERROR_NOT_REGULAR ? "neither a regular file nor a block device"
                                            : error_text(error));
        return false;
    }
    carving->progress.size = dbmend_source_size(carving->image.source);
    if (!arguments->mapfile)
        return true;
    if (!mapfile_load(&carving->map, arguments->mapfile, carving->progress.size)) {
        complain(arguments->mapfile, "%s", carving->map.error);
        return false;
    }
    mapfile_warn_if_short(&carving->map, arguments->mapfile, carving->progress.size);
    carving->progress.has_unread =
        carving->map.count && carving->map.unread[0].offset < carving->progress.size;
    return true;
}

static enum exit_code run_carve(const struct arguments *arguments, struct output *out)
{
    bool is_dry = has_flag(arguments, FLAG_DRY_RUN);

    if (!arguments->output && !is_dry) {
        complain(NULL, "carve needs to know where the databases go: -o DIR or --dry-run");
        return EXIT_TROUBLE;
    }

    struct carving *carving = calloc(1, sizeof *carving);
    enum exit_code code = EXIT_TROUBLE;

    if (!carving) {
        complain(NULL, "%s", error_text(ENOMEM));
        return code;
    }
    carving->run = run_of(arguments, false);
    carving->run.is_many = true;
    carving->run.scan = &carving->progress;
    carving->job.run = &carving->run;
    if (!is_dry)
        sandbox_allow_folder(arguments->output);
    sandbox_enter();
    if (open_image(carving, arguments) && saver_open(&carving->saver, &carving->image, arguments))
        code = scan_and_report(carving, out);
    input_close(&carving->image);
    mapfile_free(&carving->map);
    free(carving);
    return code;
}

const struct command carve_command = {
    .name = "carve",
    .summary = "copy the databases out of a disk image or a device",
    .usage = "IMAGE (-o DIR | --dry-run)",
    .about = "Finds databases at any offset of an image or a block device, which it only\n"
             "reads: deleted files, a wrecked file system, a memory dump. Each is copied to\n"
             "DIR as it lies, under its offset, and checked. It cannot join the pieces of a\n"
             "fragmented file, or find one that has lost its magic or has no records.\n\n"
             "Exit codes: 0 all that was found is valid; 3 some of it is damaged; 1 nothing\n"
             "was found; 2 usage, I/O or a limit.\n",
    .examples = "  dbmend carve card.img -o found\n"
                "  dbmend carve card.img --mapfile card.map -o found\n"
                "  dbmend carve /dev/sdb1 --dry-run --format cydb --report brief\n",
    .flags = FLAG_OUTPUT | FLAG_DRY_RUN | FLAG_FORCE | FLAG_MAPFILE | FLAG_FORMAT | FLAG_REPORT
             | FLAG_MAX_FINDINGS | FLAG_MAX_RECORD | FLAG_MAX_OUTPUT | FLAG_QUIET,
    .least_operands = 1,
    .most_operands = 1,
    .report_at = report_name_at,
    .enters_sandbox = true,
    .run = run_carve,
};
