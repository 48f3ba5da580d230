/* A file's findings, kept for its report in bounded memory. */
#ifndef CLI_REPORTS_FINDINGS_H
#define CLI_REPORTS_FINDINGS_H

#include <dbmend/core.h>

#include "cli/files/output.h"

enum {
    MOST_CODES = 256
};

struct findings {
    uint64_t most; /* 0 for all */
    uint64_t listed;
    uint64_t omitted;
    struct output held;
    size_t kinds;
    struct code_count {
        const dbmend_code *code;
        uint64_t count; /* the omitted ones too */
    } counts[MOST_CODES];
};

void findings_open(struct findings *findings, uint64_t most);
void findings_close(struct findings *findings);

/* A dbmend_finding_fn whose context is a struct findings. It stops only for `held.error`. */
bool findings_add(void *context, const dbmend_finding *finding);

/* Calls `visit` for each listed finding until it returns false. Returns 0 or an error number. */
int findings_walk(const struct findings *findings, dbmend_finding_fn *visit, void *context);

#endif
