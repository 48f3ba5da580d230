/* Prices a record by what the file's sound records are like. */
#ifndef REPAIR_STREAM_RECORD_MODEL_H
#define REPAIR_STREAM_RECORD_MODEL_H

#include "core/stream/syntax.h"
#include "repair/plan/plan.h"
#include "repair/search/model.h"

enum {
    /* The contexts that count_text takes up. */
    TEXT_CONTEXTS = 32,
    /* And count_value. */
    VALUE_CONTEXTS = 8
};

/* Takes what a well-formed record says, without what its layout only repeats. */
struct content {
    struct model *model;
    bool learns;
    struct bytes record;
    struct stretch changed;
    cost total;
    cost surprise;
    size_t symbols;
    size_t payload;
    /* The least that noise costs more than the record, if it reaches from the changed bytes into
     * content. */
    cost reach;
};

typedef void content_fn(struct content *content, const struct dialect *dialect);

/* A type, a count or a length. */
void count_number(struct content *content, size_t context, uint64_t number);

/* The runs are parts of the record. So is a mark, which is one of the numbers from 1 to `choices`.
 */
void count_mark(struct content *content, size_t context, const uint8_t *mark, unsigned choices);
void count_text(struct content *content, size_t first_context, struct bytes text);
void count_value(struct content *content, size_t first_context, struct bytes value);

/* A value that may hold anything, other records included, and so is never unusual. */
void count_payload(struct content *content, struct bytes value);

struct record_model {
    struct model bytes;
    content_fn *list_content;
    uint64_t wanted; /* no more than there are, so that the damage behind the last is not read */
    uint64_t records;
    uint64_t size; /* of those, without payloads */
    cost total;
    cost usual_byte;
    size_t longest;
};

/* Learns from the first sound records of the plan's top. Close its `bytes` afterwards. */
void record_model_learn(struct record_model *model, dbmend_plan *plan, size_t contexts,
                        content_fn *list_content);

struct record_price {
    cost excess;   /* over as many bytes of usual records; it may be negative */
    cost surprise; /* what its most unusual bytes cost more than noise */
    cost reach;
};

struct record_price record_model_price(struct record_model *model, struct bytes record,
                                       const struct dialect *dialect, struct stretch changed);

#endif
