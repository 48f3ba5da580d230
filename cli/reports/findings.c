#include "cli/reports/findings.h"

enum part {
    WHERE,
    MESSAGE,
    EXPECTED,
    FOUND,
    NAME,
    PARTS
};

enum {
    LONGEST_PART = 1024
};

/* Each is followed by its parts. A size counts a final NUL, so an absent part has size 0. */
struct stored_finding {
    const dbmend_code *code;
    uint64_t offset;
    uint64_t length;
    size_t sizes[PARTS];
};

void findings_open(struct findings *findings, uint64_t most)
{
    findings->most = most;
    findings->listed = findings->omitted = 0;
    findings->kinds = 0;
    output_hold(&findings->held);
}

void findings_close(struct findings *findings)
{
    (void)output_close(&findings->held);
}

static void count_code(struct findings *findings, const dbmend_code *code)
{
    size_t i = 0;

    while (i < findings->kinds && findings->counts[i].code != code)
        i++;
    if (i < findings->kinds)
        findings->counts[i].count++;
    else if (i < MOST_CODES)
        findings->counts[findings->kinds++] = (struct code_count){code, 1};
}

static void store(struct output *held, const dbmend_finding *finding)
{
    const char *parts[PARTS] = {finding->where, finding->message, finding->expected, finding->found,
                                finding->name ? finding->name->as.bytes.data : NULL};
    struct stored_finding stored;

    /* Its padding may go to a file too. */
    memset(&stored, 0, sizeof stored);
    stored.code = finding->code;
    stored.offset = finding->offset;
    stored.length = finding->length;
    for (size_t i = 0; i < PARTS; i++) {
        if (parts[i]) {
            size_t size = i == NAME ? finding->name->as.bytes.size : strlen(parts[i]);

            stored.sizes[i] = size < LONGEST_PART ? size + 1 : LONGEST_PART;
        }
    }
    output_bytes(held, &stored, sizeof stored);
    for (size_t i = 0; i < PARTS; i++) {
        if (parts[i]) {
            output_bytes(held, parts[i], stored.sizes[i] - 1);
            output_char(held, '\0');
        }
    }
}

bool findings_add(void *context, const dbmend_finding *finding)
{
    struct findings *findings = context;

    count_code(findings, finding->code);
    if (findings->most && findings->listed == findings->most) {
        findings->omitted++;
    } else {
        findings->listed++;
        store(&findings->held, finding);
    }
    return !findings->held.error;
}

/* Returns the bytes that the finding takes up. */
static size_t load(const char *bytes, dbmend_finding *finding, dbmend_value *name)
{
    struct stored_finding stored;
    const char *parts[PARTS];
    size_t size = sizeof stored;

    memcpy(&stored, bytes, sizeof stored);
    for (size_t i = 0; i < PARTS; i++) {
        parts[i] = stored.sizes[i] ? bytes + size : NULL;
        size += stored.sizes[i];
    }
    *name = (dbmend_value){.kind = DBMEND_TEXT, .as.bytes = {parts[NAME], stored.sizes[NAME] - 1}};
    *finding =
        (dbmend_finding){stored.code,    stored.offset,   stored.length, parts[WHERE],
                         parts[MESSAGE], parts[EXPECTED], parts[FOUND],  parts[NAME] ? name : NULL};
    return size;
}

int findings_walk(const struct findings *findings, dbmend_finding_fn *visit, void *context)
{
    const size_t largest = sizeof(struct stored_finding) + (size_t)PARTS * LONGEST_PART;
    char buffer[32 << 10];

    for (uint64_t offset = 0, left; (left = output_size(&findings->held) - offset) != 0;) {
        size_t size = left < sizeof buffer ? (size_t)left : sizeof buffer;
        size_t surely_whole = size == left ? size : size - largest;
        size_t at = 0;
        int error = output_read_back(&findings->held, offset, buffer, size);

        if (error)
            return error;
        while (at < surely_whole) {
            dbmend_finding finding;
            dbmend_value name;

            at += load(buffer + at, &finding, &name);
            if (!visit(context, &finding))
                return 0;
        }
        offset += at;
    }
    return findings->held.error;
}
