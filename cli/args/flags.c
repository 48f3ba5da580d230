#include "cli/args/flags.h"

#include <stdio.h>

static const char *format_name_at(size_t index)
{
    return dbmend_format_at(index) ? dbmend_format_at(index)->name : NULL;
}

static const char *color_name_at(size_t index)
{
    static const char *const names[] = {"auto", "always", "never", NULL};

    return names[index];
}

#define SWITCH .value_name = NULL
#define VALUE(name, place) .value_name = (name), .member = offsetof(struct arguments, place)

const struct flag flags[FLAG_TOTAL] = {
    {FLAG_OUTPUT, "output", "where to write", VALUE("OUT", output), .letter = 'o'},
    {FLAG_IN_PLACE, "in-place", "replace each file, and keep the original as FILE.orig", SWITCH},
    {FLAG_DRY_RUN, "dry-run", "report and exit as a real run would, but write nothing", SWITCH},
    {FLAG_SAFE, "safe", "write only if nothing is lost and nothing guessed", SWITCH},
    {FLAG_STRICT, "strict", "treat warnings as errors, and look for names used twice", SWITCH},
    {FLAG_RESEAL, "reseal", "keep content edited on purpose; recompute size and CRC", SWITCH},
    {FLAG_REFERENCE, "reference", "borrow the header of a sibling CYDB table",
     VALUE("FILE", reference)},
    {FLAG_FILL_FROM, "fill-from", "fill the damage from another copy; up to 8 times",
     VALUE("COPY", copies), .is_list = true},
    {FLAG_MAPFILE, "mapfile", "GNU ddrescue's map of which bytes were read",
     VALUE("FILE", mapfile)},
    {FLAG_LIKE, "like", "read CSV, with the header and types of this database",
     VALUE("DATABASE", like)},
    {FLAG_FORCE, "force", "overwrite an existing output", SWITCH},
    {FLAG_CSV, "csv", "print a table for a spreadsheet", SWITCH},
    {FLAG_STATES, "states", "add to that table how far each record can be trusted", SWITCH},
    {FLAG_OFFSET, "offset", "start at this byte", VALUE("N", offset), .most = UINT64_MAX},
    {FLAG_LENGTH, "length", "show this many bytes", VALUE("N", length), .most = UINT64_MAX},
    {FLAG_COUNT, "count", "how many mutants (default 100)", VALUE("N", count), .least = 1,
     .most = UINT32_MAX},
    {FLAG_SEED, "seed", "the same seed gives the same files (default 0)", VALUE("N", seed),
     .most = UINT64_MAX},
    {FLAG_TIMEOUT, "timeout", "a longer run counts as a hang (default 5)",
     VALUE("SECONDS", timeout), .is_time = true},
    {FLAG_JOBS, "jobs", "threads to use (default: one for each core)", VALUE("N", jobs), .least = 1,
     .most = MOST_JOBS, .letter = 'j'},
    {FLAG_FILES_FROM, "files-from", "read paths from FILE, one a line; - is standard input",
     VALUE("FILE", files_from)},
    {FLAG_NULL, "null", "the paths in that list end with a NUL byte", SWITCH, .letter = '0'},
    {FLAG_ALL, "all", "in a folder, read files of any name and content", SWITCH},
    {FLAG_LIST_SKIPPED, "list-skipped", "name each file that is skipped, and why", SWITCH},
    {FLAG_ARCHIVES, "archives", "read inside gzip, xz, zstd, bzip2, tar, zip and cpio", SWITCH},
    {FLAG_FORMAT, "format", "do not detect the format", VALUE("NAME", format),
     .choice_at = format_name_at},
    {FLAG_REPORT, "report", "the kind of report", VALUE("KIND", report)},
    {FLAG_MAX_FINDINGS, "max-findings", "findings listed for a file (default 100; 0 for all)",
     VALUE("N", max_findings), .most = UINT64_MAX},
    {FLAG_MAX_RECORD, "max-record", "the largest record, from 1K to 1G (default 16M)",
     VALUE("SIZE", max_record), .least = 1 << 10, .most = 1 << 30},
    {FLAG_MAX_GROWTH, "max-growth", "the most that a repair may add (default 64M)",
     VALUE("SIZE", max_growth), .most = UINT64_MAX},
    {FLAG_MAX_MEMBERS, "max-members", "the most members of an archive (default 100000)",
     VALUE("N", max_members), .least = 1, .most = UINT64_MAX},
    {FLAG_MAX_EXPAND, "max-expand", "the most an archive may expand to (default 1G or 100 x)",
     VALUE("SIZE", max_expand), .least = 1, .most = UINT64_MAX},
    {FLAG_MAX_OUTPUT, "max-output", "the most to write (default the image's size + 64M)",
     VALUE("SIZE", max_output), .most = UINT64_MAX},
    {FLAG_QUIET, "quiet", "no text report and no progress; see the exit code", SWITCH,
     .letter = 'q'},
    {FLAG_COLOR, "color", "when to use colour", VALUE("WHEN", color), .choice_at = color_name_at,
     .implied = "always"},
    {FLAG_HELP, "help", "show this help", SWITCH, .letter = 'h'},
    {FLAG_VERSION, "version", "show the version", SWITCH},
};

name_at_fn *choices_of(const struct command *command, const struct flag *flag)
{
    return flag->bit == FLAG_REPORT ? command->report_at : flag->choice_at;
}

bool is_choice(const struct command *command, const struct flag *flag, const char *text)
{
    name_at_fn *choice_at = choices_of(command, flag);

    for (size_t i = 0; choice_at && choice_at(i); i++)
        if (strcmp(choice_at(i), text) == 0)
            return true;
    return false;
}

const char *list_choices(const struct command *command, const struct flag *flag,
                         char text[CHOICES_SIZE])
{
    name_at_fn *choice_at = choices_of(command, flag);

    text[0] = '\0';
    for (size_t i = 0; choice_at(i); i++) {
        const char *joint = choice_at(i + 1) ? ", " : " or ";
        size_t used = strlen(text);

        (void)snprintf(text + used, CHOICES_SIZE - used, "%s%s", i ? joint : "", choice_at(i));
    }
    return text;
}
