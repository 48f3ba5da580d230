/* One object a line, one line a file. */
#include <errno.h>

#include "cli/reports/report.h"
#include "cli/text/escape.h"

/* Edits come close together, and each read of a long plan's result is a search on the disk. */
struct result_block {
    const dbmend_source *source;
    uint64_t offset;
    size_t size;
    char bytes[1024];
};

struct list {
    struct output *out;
    struct result_block *result;
    uint64_t items;
    uint64_t edits; /* of the current fix */
    const struct file_report *file;
};

static void put_key(struct output *out, const char *key)
{
    output_text(out, ",\"");
    output_text(out, key);
    output_text(out, "\":");
}

static void put_text(struct output *out, const char *key, const char *text)
{
    put_key(out, key);
    output_json_text(out, text);
}

static void put_optional(struct output *out, const char *key, const char *text)
{
    if (text)
        put_text(out, key, text);
}

static void put_number(struct output *out, const char *key, uint64_t number)
{
    put_key(out, key);
    output_u64(out, number);
}

static void put_flag(struct output *out, const char *key, bool flag)
{
    put_key(out, key);
    output_text(out, flag ? "true" : "false");
}

static bool put_finding(void *context, const dbmend_finding *finding)
{
    struct list *list = context;
    struct output *out = list->out;

    output_text(out, list->items++ ? ",{\"code\":" : "{\"code\":");
    output_json_text(out, finding->code->name);
    put_text(out, "severity", severity_name(finding->code->severity));
    put_number(out, "offset", finding->offset);
    put_number(out, "length", finding->length);
    put_text(out, "where", finding->where);
    if (finding->name) {
        put_key(out, "name");
        output_json(out, finding->name->as.bytes.data, finding->name->as.bytes.size);
    }
    put_text(out, "message", finding->message);
    put_text(out, "expected", finding->expected);
    put_text(out, "found", finding->found);
    output_char(out, '}');
    return !out->error;
}

static bool put_fix(void *context, const dbmend_fix *fix)
{
    struct list *list = context;
    struct output *out = list->out;

    output_text(out, list->items++ ? "]},{\"code\":" : "{\"code\":");
    output_json_text(out, fix->code->name);
    put_text(out, "confidence", confidence_name(fix->confidence));
    put_flag(out, "loses_data", fix->loses_data);
    put_number(out, "offset", fix->offset);
    put_number(out, "length", fix->length);
    put_text(out, "message", fix->message);
    put_optional(out, "copy", lender_of(list->file, fix));
    output_text(out, ",\"edits\":[");
    list->edits = 0;
    return !out->error;
}

static bool put_inserted(struct output *out, struct result_block *block, uint64_t at, uint64_t end)
{
    for (size_t count; at < end; at += count) {
        if (at < block->offset || at - block->offset >= block->size) {
            uint64_t left = dbmend_source_size(block->source) - at;

            block->offset = at;
            block->size = left < sizeof block->bytes ? (size_t)left : sizeof block->bytes;
            if (dbmend_source_read(block->source, at, block->bytes, block->size) != DBMEND_OK)
                return false;
        }

        size_t skip = (size_t)(at - block->offset);

        count = end - at < block->size - skip ? (size_t)(end - at) : block->size - skip;
        output_hex(out, block->bytes + skip, count);
    }
    return true;
}

static bool put_edit(void *context, const dbmend_edit *edit)
{
    struct list *list = context;
    struct output *out = list->out;

    output_text(out, list->edits++ ? ",{\"offset\":" : "{\"offset\":");
    output_u64(out, edit->offset);
    put_number(out, "remove", edit->remove);
    output_text(out, ",\"insert\":\"");
    if (!put_inserted(out, list->result, edit->result_offset, edit->result_offset + edit->insert))
        return false;
    output_char(out, '"');
    if (edit->zeros)
        put_number(out, "zeros", edit->zeros);
    output_char(out, '}');
    return !out->error;
}

static void put_states(struct output *out, const dbmend_plan *plan)
{
    const char *joint = "";
    dbmend_state state;

    output_text(out, ",\"record_states\":[");
    for (uint64_t from = 0, count = 1; plan && count && !out->error; from += count) {
        if (dbmend_plan_state(plan, from, &state, &count) != DBMEND_OK) {
            output_fail(out, EIO);
        } else if (count && state != DBMEND_INTACT) {
            output_format(out, "%s{\"state\":\"%s\"", joint, state_name(state));
            put_number(out, "from", from);
            put_number(out, "count", count);
            output_char(out, '}');
            joint = ",";
        }
    }
    output_char(out, ']');
}

static void put_copies(struct output *out, const struct file_report *file)
{
    for (size_t i = 0; i < file->copy_count; i++) {
        output_text(out, i ? ",{\"path\":" : ",\"copies\":[{\"path\":");
        output_json_text(out, file->copies[i].path);
        put_number(out, "fixes", file->copies[i].places);
        put_flag(out, "missing", file->copies[i].is_missing);
        put_optional(out, "reason", file->copies[i].reason);
        output_text(out, i + 1 < file->copy_count ? "}" : "}]");
    }
}

static void put_repair(struct output *out, const struct file_report *file)
{
    static const dbmend_outcome nothing = {.verdict = DBMEND_FAILED};
    const dbmend_outcome *outcome = file->plan ? dbmend_plan_outcome(file->plan) : &nothing;
    struct result_block result = {.source = outcome->result};
    struct list fixes = {.out = out, .result = &result, .file = file};

    put_text(out, "output", file->output);
    put_optional(out, "original", file->backup);
    put_number(out, "records_kept", outcome->records_kept);
    put_number(out, "records_mended", outcome->records_mended);
    put_number(out, "records_borrowed", outcome->records_borrowed);
    put_number(out, "records_doubtful", outcome->records_doubtful);
    put_number(out, "records_lost", outcome->records_lost);
    put_number(out, "bytes_set_aside", outcome->bytes_set_aside);
    put_flag(out, "ends_early", outcome->ends_early);
    put_states(out, outcome->result ? file->plan : NULL);
    put_copies(out, file);
    output_text(out, ",\"fixes\":[");
    if (file->plan && dbmend_plan_walk(file->plan, put_fix, put_edit, &fixes) != DBMEND_OK)
        output_fail(out, EIO);
    output_text(out, fixes.items ? "]}]" : "]");
}

/* JSON has no way to say bytes that are not UTF-8. */
static void put_name(struct output *out, const char *hex_key, const char *name)
{
    output_json_text(out, name);
    if (!is_utf8(name, strlen(name))) {
        put_key(out, hex_key);
        output_char(out, '"');
        output_hex(out, name, strlen(name));
        output_char(out, '"');
    }
}

static void put_file(struct output *out, const struct run *run, const struct file_report *file)
{
    static const dbmend_report unread = {.dialect = ""};
    const dbmend_report *report = file->report ? file->report : &unread;
    struct list findings = {.out = out};

    output_text(out, "{\"path\":");
    put_name(out, "path_hex",
             file->image    ? file->image
             : file->member ? file->archive
                            : file->path);
    if (file->image) {
        put_number(out, "offset", file->offset);
        put_text(out, "output", file->output);
        put_optional(out, "mapfile", file->mapfile);
        put_optional(out, "next", file->next_step);
    } else if (file->member) {
        put_key(out, "member");
        put_name(out, "member_hex", file->member);
    }
    put_text(out, "format", report->format ? report->format->name : NULL);
    put_text(out, "dialect", report->format ? report->dialect : NULL);
    put_number(out, "size", report->size);
    put_text(out, "status", status_name(file->status));
    put_optional(out, "error", file->error);
    put_optional(out, "reason", file->skip_reason);
    put_number(out, "records", report->records);
    put_number(out, "omitted", file->findings->omitted);
    output_text(out, ",\"findings\":[");
    output_fail(out, findings_walk(file->findings, put_finding, &findings));
    output_char(out, ']');
    if (run->is_repair)
        put_repair(out, file);
    output_text(out, "}\n");
}

const struct reporter json_reporter = {.name = "json", .file = put_file};
