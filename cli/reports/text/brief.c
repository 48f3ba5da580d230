/* --report brief: a line for each file that needs attention or was carved, and one of totals. */
#include "cli/reports/text/headline.h"
#include "cli/reports/text/summary.h"

static void print_file(struct output *out, const struct run *run, const struct file_report *file)
{
    if (file->image || (file->status != FILE_VALID && file->status != FILE_UNCHANGED))
        print_headline(out, run, file);
    if (file->next_step)
        output_format(out, "  next: %s\n", file->next_step);
}

const struct reporter brief_reporter = {.name = "brief",
                                        .previews_repair = true,
                                        .has_summary = true,
                                        .file = print_file,
                                        .end = print_totals};
