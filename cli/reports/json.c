/* One object a line, one line a file. */
#include <errno.h>

#include "cli/escape.h"
#include "cli/report.h"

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

static void put_repair(struct output *out, const struct file_report *file)
{
    static const dbmend_outcome nothing = {.verdict = DBMEND_FAILED};
    const dbmend_outcome *outcome = file->plan ? dbmend_plan_outcome(file->plan) : &nothing;
    struct result_block result = {.source = outcome->result};
    struct list fixes = {.out = out, .result = &result};

    put_text(out, "output", file->output);
    put_optional(out, "original", file->backup);
    put_number(out, "records_kept", outcome->records_kept);
    put_number(out, "records_mended", outcome->records_mended);
    put_number(out, "records_lost", outcome->records_lost);
    put_number(out, "bytes_set_aside", outcome->bytes_set_aside);
    put_flag(out, "ends_early", outcome->ends_early);
    output_text(out, ",\"fixes\":[");
    if (file->plan && dbmend_plan_walk(file->plan, put_fix, put_edit, &fixes) != DBMEND_OK)
        output_fail(out, EIO);
    output_text(out, fixes.items ? "]}]" : "]");
}

static void put_file(struct output *out, const struct run *run, const struct file_report *file)
{
    static const dbmend_report unread = {.dialect = ""};
    const dbmend_report *report = file->report ? file->report : &unread;
    struct list findings = {.out = out};

    output_text(out, "{\"path\":");
    output_json_text(out, file->path);
    if (!is_utf8(file->path, strlen(file->path))) {
        output_text(out, ",\"path_hex\":\"");
        output_hex(out, file->path, strlen(file->path));
        output_char(out, '"');
    }
    put_text(out, "format", report->format ? report->format->name : NULL);
    put_text(out, "dialect", report->format ? report->dialect : NULL);
    put_number(out, "size", report->size);
    put_text(out, "status", status_name(file->status));
    put_optional(out, "error", file->error);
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
