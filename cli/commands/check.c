#include "cli/archives/methods.h"
#include "cli/batch/batch.h"
#include "cli/batch/judge.h"
#include "cli/text/escape.h"

static void check_file(const void *context, struct job *job)
{
    (void)context;
    judge_file(job);
}

static enum exit_code run_check(const struct arguments *arguments, struct output *out)
{
    struct run run = run_of(arguments, false);
    const char *missing = has_flag(arguments, FLAG_ARCHIVES) ? load_methods() : NULL;

    if (missing) {
        complain(NULL, "--archives needs %s", missing);
        return EXIT_TROUBLE;
    }
    return run_batch(&run, &(struct work){.examine = check_file}, out);
}

const struct command check_command = {
    .name = "check",
    .summary = "find the damage in files, folders or standard input",
    .usage = "PATH...",
    .about = "Reads each file to its end, and reports what a repair would give and each\n"
             "damaged place. A PATH is a file, a folder, or - for standard input. In a folder,\n"
             "files with neither a known magic nor a known name are skipped, and links are\n"
             "not followed. Compressed files and archives are read only with --archives.\n\n"
             "Exit codes: 0 no errors; 1 errors (with --strict, warnings too) or no known\n"
             "format; 2 usage, I/O or a limit.\n",
    .examples = "  dbmend check config.ndb\n"
                "  dbmend check backups/ --report brief\n"
                "  dbmend check backups/ --report html > audit.html\n"
                "  dbmend check backups/ --archives --list-skipped\n"
                "  dbmend check rescued.cydb --mapfile rescued.map\n"
                "  ssh host cat table.cydb | dbmend check -\n"
                "  find . -name '*.dr4' -print0 | dbmend check --files-from - -0 --report json\n",
    .flags = BATCH_FLAGS | FLAG_ARCHIVES | FLAG_MAX_MEMBERS | FLAG_MAX_EXPAND,
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .report_at = report_name_at,
    .enters_sandbox = true,
    .run = run_check,
};
