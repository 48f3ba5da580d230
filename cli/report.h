/* What check and repair tell a reporter. A new one is a file, and a line in reporter_list.h. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include <dbmend/repair.h>

#include "cli/args/arguments.h"
#include "cli/findings.h"

enum file_status {
    FILE_VALID,
    FILE_DAMAGED,
    FILE_UNKNOWN,
    FILE_UNREADABLE,
    FILE_UNCHANGED, /* these four are repair's */
    FILE_REPAIRED,
    FILE_SALVAGED,
    FILE_FAILED,
    FILE_STATUSES
};

enum {
    MOST_FORMATS = 16
};

struct run {
    const struct arguments *arguments;
    bool is_repair;
    bool is_many; /* a folder, a list or several paths */
    bool color;
};

struct file_report {
    const char *path;
    uint64_t number; /* unique in the run, whatever the number of threads */
    enum file_status status;
    const char *error; /* why it is unreadable or failed; otherwise NULL */
    bool is_trouble;   /* the error is one of I/O or a limit, and goes to standard error */
    const dbmend_report *report;     /* NULL if it could not be read to its end */
    const dbmend_source *source;     /* NULL if its bytes cannot be read again */
    const struct findings *findings; /* never NULL */
    const dbmend_plan *plan;         /* repair's, or in check a preview; or NULL */
    const char *output;              /* the file that was written, or NULL */
    const char *backup;              /* where --in-place kept the original, or NULL */
    const char *caveat;              /* what --in-place could not keep; or NULL */
    bool is_piped;                   /* no later command can open it by its path */
};

struct totals {
    uint64_t files; /* without the skipped ones */
    uint64_t skipped;
    uint64_t bytes;
    uint64_t errors;
    uint64_t warnings;
    uint64_t records_kept, records_mended, records_lost; /* of repaired and salvaged files */
    uint64_t by_status[FILE_STATUSES];
    uint64_t by_format[MOST_FORMATS][FILE_STATUSES]; /* in the order of dbmend_format_at */
    struct {
        uint64_t findings;
        uint64_t files;
    } by_code[MOST_CODES]; /* in the order of dbmend_code_at */
    bool interrupted;
};

/* `file` runs on any thread, and its pieces are joined in the files' order, so a reporter keeps no
 * state. It passes a failure of its own to output_fail. All but `name` and `file` are optional. */
struct reporter {
    const char *name;
    bool previews_repair;  /* check makes a plan for each damaged file that it can read again */
    const char *separator; /* goes between the pieces that are not empty */
    void (*begin)(struct output *out, const struct run *run);
    void (*file)(struct output *out, const struct run *run, const struct file_report *file);
    void (*end)(struct output *out, const struct run *run, const struct totals *totals);
};

#define REPORTER(name) extern const struct reporter name##_reporter;
#include "cli/reporter_list.h"
#undef REPORTER

/* The reporters, counted from 0; NULL past the last. */
const struct reporter *reporter_at(size_t index);

/* By --report; NULL where -q turns the text report off. */
const struct reporter *chosen_reporter(const struct arguments *arguments);

const char *status_name(enum file_status status);
const char *severity_name(dbmend_severity severity);
const char *confidence_name(dbmend_confidence confidence);

/* The index for dbmend_code_at. */
size_t code_index(const dbmend_code *code);

void totals_add(struct totals *totals, const struct file_report *file);

#endif
