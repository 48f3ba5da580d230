#include "cli/args/flags.h"

#include <stdio.h>

#include "cli/report.h"

static const char *format_name_at(size_t index)
{
    return dbmend_format_at(index) ? dbmend_format_at(index)->name : NULL;
}

static const char *report_name_at(size_t index)
{
    return reporter_at(index) ? reporter_at(index)->name : NULL;
}

static const char *color_name_at(size_t index)
{
    static const char *const names[] = {"auto", "always", "never", NULL};

    return names[index];
}

#define SWITCH .value_name = NULL
#define VALUE(name, place) .value_name = (name), .member = offsetof(struct arguments, place)

const struct flag flags[FLAG_TOTAL] = {
    {FLAG_OUTPUT, 'o', "output", "where to write", VALUE("OUT", output)},
    {FLAG_IN_PLACE, 0, "in-place", "replace each file, and keep the original as FILE.orig", SWITCH},
    {FLAG_DRY_RUN, 0, "dry-run", "report and exit as a real run would, but write nothing", SWITCH},
    {FLAG_SAFE, 0, "safe", "write only if nothing is lost and nothing guessed", SWITCH},
    {FLAG_STRICT, 0, "strict", "treat warnings as errors, and look for names used twice", SWITCH},
    {FLAG_RESEAL, 0, "reseal", "keep content edited on purpose; recompute size and CRC", SWITCH},
    {FLAG_REFERENCE, 0, "reference", "borrow the header of a sibling CYDB table",
     VALUE("FILE", reference)},
    {FLAG_FORCE, 0, "force", "overwrite an existing output", SWITCH},
    {FLAG_CSV, 0, "csv", "print a table for a spreadsheet", SWITCH},
    {FLAG_OFFSET, 0, "offset", "start at this byte", VALUE("N", offset), .most = UINT64_MAX},
    {FLAG_LENGTH, 0, "length", "show this many bytes", VALUE("N", length), .most = UINT64_MAX},
    {FLAG_COUNT, 0, "count", "how many to write (default 100)", VALUE("N", count), .least = 1,
     .most = UINT32_MAX},
    {FLAG_SEED, 0, "seed", "the same seed gives the same files (default 0)", VALUE("N", seed),
     .most = UINT64_MAX},
    {FLAG_JOBS, 'j', "jobs", "threads to use (default: one for each core)", VALUE("N", jobs),
     .least = 1, .most = MOST_JOBS},
    {FLAG_FILES_FROM, 0, "files-from", "read paths from FILE, one a line; - is standard input",
     VALUE("FILE", files_from)},
    {FLAG_NULL, '0', "null", "the paths in that list end with a NUL byte", SWITCH},
    {FLAG_FORMAT, 0, "format", "do not detect the format", VALUE("NAME", format),
     .choice_at = format_name_at},
    {FLAG_REPORT, 0, "report", "the kind of report", VALUE("KIND", report),
     .choice_at = report_name_at},
    {FLAG_MAX_FINDINGS, 0, "max-findings", "findings listed for a file (default 100; 0 for all)",
     VALUE("N", max_findings), .most = UINT64_MAX},
    {FLAG_MAX_RECORD, 0, "max-record", "the largest record, from 1K to 1G (default 16M)",
     VALUE("SIZE", max_record), .least = 1 << 10, .most = 1 << 30},
    {FLAG_MAX_GROWTH, 0, "max-growth", "the most that a repair may add (default 64M)",
     VALUE("SIZE", max_growth), .most = UINT64_MAX},
    {FLAG_QUIET, 'q', "quiet", "no text report and no progress; see the exit code", SWITCH},
    {FLAG_COLOR, 0, "color", "when to use colour", VALUE("WHEN", color), .choice_at = color_name_at,
     .implied = "always"},
    {FLAG_HELP, 'h', "help", "show this help", SWITCH},
    {FLAG_VERSION, 0, "version", "show the version", SWITCH},
};

bool is_choice(const struct flag *flag, const char *text)
{
    for (size_t i = 0; flag->choice_at && flag->choice_at(i); i++)
        if (strcmp(flag->choice_at(i), text) == 0)
            return true;
    return false;
}

const char *list_choices(const struct flag *flag, char text[CHOICES_SIZE])
{
    text[0] = '\0';
    for (size_t i = 0; flag->choice_at(i); i++) {
        const char *joint = flag->choice_at(i + 1) ? ", " : " or ";
        size_t used = strlen(text);

        (void)snprintf(text + used, CHOICES_SIZE - used, "%s%s", i ? joint : "",
                       flag->choice_at(i));
    }
    return text;
}
