/* One pass over a source: what the formats' decoders read from, and report to. */
#ifndef CORE_DECODER_H
#define CORE_DECODER_H

#include "core/emitter.h"
#include "core/fault.h"
#include "core/format.h"
#include "core/options.h"
#include "core/window.h"

struct dialect;

/* How repair follows a pass. Either function may be NULL. */
struct observer {
    void (*fault)(void *context, const struct decoder *decoder, const struct fault *fault);
    /* Is given each of the records that follow one another. False stops the pass. */
    bool (*record)(void *context, struct bytes record, const struct dialect *dialect);
    void *context;
};

/* What a pass found. */
struct summary {
    dbmend_report report; /* its dialect is set only when it is handed out */
    const struct format *format;
    char dialect[64];
    uint64_t start;     /* where the database starts */
    uint64_t data_end;  /* where a NablaDB header says that it ends */
    uint64_t documents; /* in a format that joins several */
    bool headless;
    bool seen[CODE_COUNT];
    enum code first_error;
    uint64_t first_error_at;
    uint64_t faulty_bytes; /* that the findings span, added up */
};

struct decoder {
    const dbmend_options *options;
    struct observer observer;
    struct window window; /* its status is that of the pass */
    struct summary summary;
    /* Where the first replacement character is, in a file that looks saved as text. */
    uint64_t replacement_at;
    bool abandoned; /* it has turned out not to be a database */
};

/* `observer` may be NULL. */
dbmend_status decode(const dbmend_source *source, const dbmend_options *options,
                     const struct observer *observer, struct summary *summary);

static inline bool decoder_running(const struct decoder *decoder)
{
    return decoder->window.status == DBMEND_OK && !decoder->abandoned;
}

static inline bool are_records_wanted(const struct decoder *decoder)
{
    return decoder->observer.record || decoder->options->on_record;
}

void decoder_fail(struct decoder *decoder, dbmend_status status);
void decoder_report(struct decoder *decoder, struct fault fault);

/* Reports it as it is, without looking for a cause outside the database. */
void decoder_publish(struct decoder *decoder, const struct fault *fault);

/* Reports why the source is not a database, and ends the pass. */
void decoder_abandon(struct decoder *decoder, struct fault fault);

void decoder_field(struct decoder *decoder, uint64_t offset, uint64_t length, struct place place,
                   dbmend_value value, const char *note);
void decoder_record(struct decoder *decoder, const struct record *record);

/* Hands out the header, with its format and dialect. `describe` adds the rest, and may be NULL. */
void decoder_header(struct decoder *decoder, uint64_t length, describe_fn *describe,
                    const void *context);

/* Reports a magic at `offset` that is not `magic`. */
void expect_magic(struct decoder *decoder, uint64_t offset, struct bytes magic);

/* The `size` bytes of the header at the database's start. If there are fewer, it reports that. */
bool take_header(struct decoder *decoder, size_t size, struct bytes *header);

/* Reads a number of the header, which starts at `base` of the source, and shows it as a field. */
uint64_t header_number(struct decoder *decoder, uint64_t base, size_t at, size_t width,
                       const char *field);

#endif
