/* What check, repair and carve tell a reporter. A new one is a file, and a line in reporter_list.h.
 */
#ifndef CLI_REPORTS_REPORT_H
#define CLI_REPORTS_REPORT_H

#include <dbmend/repair.h>

#include "cli/args/arguments.h"
#include "cli/reports/copies.h"
#include "cli/reports/counts.h"
#include "cli/reports/findings.h"
#include "cli/text/words.h"

enum file_status {
    FILE_VALID,
    FILE_DAMAGED,
    FILE_UNKNOWN,
    FILE_UNREADABLE,
    FILE_UNCHANGED, /* these four are repair's */
    FILE_REPAIRED,
    FILE_SALVAGED,
    FILE_FAILED,
    FILE_SKIPPED,
    FILE_STATUSES
};

enum {
    MOST_FORMATS = 16,
    PLACE_ROOM = 64
};

/* How far carve has come. */
struct scan_progress {
    _Atomic uint64_t offset;
    uint64_t size;
    bool has_unread;
};

struct run {
    const struct arguments *arguments;
    const struct scan_progress *scan; /* NULL unless it carves */
    bool is_repair;
    bool is_many; /* a folder, a list or several paths */
    bool color;
};

struct file_report {
    const char *path;    /* of a member, "ARCHIVE(MEMBER)" */
    const char *archive; /* the two parts of that, or NULL */
    const char *member;
    uint64_t number; /* unique in the run, whatever the number of threads */
    enum file_status status;
    const char *error; /* why it is unreadable or failed; otherwise NULL */
    bool is_trouble;   /* the error is one of I/O or a limit, and goes to standard error */
    const dbmend_report *report;      /* NULL if it could not be read to its end */
    const dbmend_source *source;      /* NULL if its bytes cannot be read again */
    const struct findings *findings;  /* never NULL */
    const dbmend_plan *plan;          /* repair's, or in check a preview; or NULL */
    const char *output;               /* the file that was written, or NULL */
    const char *backup;               /* where --in-place kept the original, or NULL */
    const char *caveat;               /* for standard error, or NULL */
    const char *help;                 /* what to do with a file that is no database; or NULL */
    const char *skip_reason;          /* or NULL */
    bool is_archive;                  /* whose members were not read */
    bool is_piped;                    /* no later command can open it by its path */
    const char *mapfile;              /* of this file, or NULL */
    const struct copy_report *copies; /* as a fix counts them, then the missing ones */
    size_t copy_count;
    /* Of a find. Until it is saved, it is a member of its image. */
    const char *image;
    uint64_t offset;
    const char *unsaved_map; /* the name that its map would get, or NULL */
    const char *next_step;
};

struct totals {
    uint64_t files; /* without the skipped ones */
    uint64_t skipped;
    uint64_t archives; /* whose members were not read */
    uint64_t left_out; /* by a reporter that selects */
    uint64_t bytes;
    uint64_t errors;
    uint64_t warnings;
    uint64_t recovered;           /* files that a repair changes, or would */
    struct record_counts records; /* of those */
    uint64_t by_status[FILE_STATUSES];
    uint64_t by_format[MOST_FORMATS][FILE_STATUSES]; /* in the order of dbmend_format_at */
    struct {
        uint64_t findings;
        uint64_t files;
    } by_code[MOST_CODES]; /* in the order of dbmend_code_at */
    bool interrupted;
    bool is_incomplete; /* a scan stopped early */
};

/* `file` runs on any thread, and its pieces are joined in the files' order, so a reporter keeps no
 * state. It passes a failure of its own to output_fail. All but `name` and `file` are optional. */
struct reporter {
    const char *name;
    bool previews_repair; /* check makes a plan for each damaged file that it can read again */
    bool has_summary;     /* one for people, so that a terminal needs no other */
    void (*begin)(struct output *out, const struct run *run);
    void (*file)(struct output *out, const struct run *run, const struct file_report *file);
    /* Prints what it likes of all the pieces, which are held for it, and counts the rest. */
    uint64_t (*select)(struct output *out, const struct output *pieces);
    void (*end)(struct output *out, const struct run *run, const struct totals *totals);
};

#define REPORTER(name) extern const struct reporter name##_reporter;
#include "cli/reports/reporter_list.h"
#undef REPORTER

name_at_fn report_name_at;

/* By --report; NULL where -q turns the text report off. */
const struct reporter *chosen_reporter(const struct arguments *arguments);

const char *status_name(enum file_status status);

/* The index for dbmend_code_at. */
size_t code_index(const dbmend_code *code);

/* The outcome of a plan that changes the file, or would; otherwise NULL. */
const dbmend_outcome *recovery_of(const struct file_report *file);

/* A finding counts records in the input. Where repair removes some, that number would name another
 * record in the rest of the report, so this leaves it out. */
const char *place_of_finding(const struct file_report *file, const dbmend_finding *finding,
                             char room[PLACE_ROOM]);

/* The path of the copy that lent the bytes of a fix; or NULL. */
static inline const char *lender_of(const struct file_report *file, const dbmend_fix *fix)
{
    return fix->copy ? file->copies[fix->copy - 1].path : NULL;
}

/* Listing a loss, a loan or a guess matters more than keeping a report short. */
static inline bool needs_review(const dbmend_fix *fix)
{
    return fix->loses_data || fix->copy || fix->confidence == DBMEND_GUESSED;
}

/* "from 3 files, repair would give 20 of 21 records intact, 1 lost" */
void print_recovered(struct output *out, const struct run *run, const struct totals *totals);

/* "2 archives or compressed files were not opened; ..." */
void print_unopened(struct output *out, const struct totals *totals);

void totals_add(struct totals *totals, const struct file_report *file);

#endif
