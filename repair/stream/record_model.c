#include "repair/stream/record_model.h"

/* What it takes to say that a record is like none of the others. */
#define UNUSUAL_RECORD BITS(4)
#define FURTHER_ZERO BITS(2)

enum {
    ANY_BYTE = 256,
    ANY_ASCII = 128,
    SAMPLE_RECORDS = 256,
    SAMPLE_BYTES = 256 << 10
};

/* The model spreads the chance of something new over all bytes, of which only `choices` can come.
 * Where those are fewer, FF is not among them, so its chance is that of anything new. */
static cost count_symbol(struct content *content, size_t context, uint8_t symbol, unsigned choices)
{
    uint32_t spare = model_chance(content->model, context, UINT8_MAX) * (ANY_BYTE / choices - 1);
    cost price = dearer(0, cost_of_chance(model_chance(content->model, context, symbol) + spare));

    if (content->learns)
        model_learn(content->model, context, symbol);
    content->total += price;
    content->surprise += dearer(0, price - NOISE_BYTE - UNUSUAL_RECORD / 2);
    content->symbols++;
    return price;
}

static void note_reach(struct content *content, const uint8_t *byte, cost price)
{
    uint64_t at = (uint64_t)(byte - content->record.data);
    struct stretch changed = content->changed;

    if (at < changed.start || at >= changed.end) {
        uint64_t distance = at < changed.start ? changed.start - at : at + 1 - changed.end;

        content->reach = cheaper(content->reach, NOISE_BYTE * (cost)distance - price);
    }
}

void count_number(struct content *content, size_t context, uint64_t number)
{
    (void)count_symbol(content, context, (uint8_t)min_u64(number, UINT8_MAX), ANY_BYTE);
}

void count_mark(struct content *content, size_t context, const uint8_t *mark, unsigned choices)
{
    note_reach(content, mark, count_symbol(content, context, *mark, choices));
}

void count_text(struct content *content, size_t first_context, struct bytes text)
{
    for (size_t i = 0; i < text.size; i++) {
        size_t context = first_context + (i ? text.data[i - 1] % TEXT_CONTEXTS : 0);
        unsigned choices = text.data[i] < ANY_ASCII ? ANY_ASCII : ANY_BYTE;

        note_reach(content, text.data + i, count_symbol(content, context, text.data[i], choices));
    }
}

void count_value(struct content *content, size_t first_context, struct bytes value)
{
    for (size_t i = 0; i < value.size; i++) {
        cost price =
            count_symbol(content, first_context + i % VALUE_CONTEXTS, value.data[i], ANY_BYTE);

        note_reach(content, value.data + i, price);
        /* Zeros come in runs, also in a type of which too few values have been seen to learn that.
         */
        if (i && !value.data[i] && !value.data[i - 1])
            content->total -= dearer(0, price - FURTHER_ZERO);
    }
}

void count_payload(struct content *content, struct bytes value)
{
    /* A number must not be cheaper for being read as a payload. */
    size_t priced = (size_t)min_u64(value.size, VALUE_CONTEXTS);

    content->total += NOISE_BYTE * (cost)priced;
    content->symbols += priced;
    content->payload += value.size - priced;
    if (value.size) {
        note_reach(content, value.data, NOISE_BYTE);
        note_reach(content, value.data + value.size - 1, NOISE_BYTE);
    }
}

static cost total_of(const struct content *content)
{
    return cheaper(content->total, NOISE_BYTE * (cost)content->symbols + UNUSUAL_RECORD);
}

/* Each record is priced before it is learnt, which gives what an unseen one usually costs. */
static bool learn_record(void *context, struct bytes record, const struct dialect *dialect)
{
    struct record_model *model = context;
    struct content content = {.model = &model->bytes, .learns = true, .record = record};

    model->list_content(&content, dialect);
    model->total += total_of(&content);
    model->size += record.size - content.payload;
    model->longest = (size_t)max_u64(model->longest, record.size);
    return ++model->records < model->wanted && model->size < SAMPLE_BYTES;
}

void record_model_learn(struct record_model *model, dbmend_plan *plan, size_t contexts,
                        content_fn *list_content)
{
    dbmend_options options = plan->options;
    struct summary summary;

    *model =
        (struct record_model){.list_content = list_content,
                              .wanted = min_u64(SAMPLE_RECORDS, plan_check(plan)->report.records)};
    if (!model_open(&model->bytes, &plan->store, contexts))
        return;
    options.strict = false;

    dbmend_status status =
        !model->wanted
            ? DBMEND_OK
            : decode(plan_top(plan), &options,
                     &(struct observer){.record = learn_record, .context = model}, &summary);

    store_fail(&plan->store, status == DBMEND_STOPPED ? DBMEND_OK : status);
    model->usual_byte = model->size ? model->total / (cost)model->size : NOISE_BYTE / 2;
    /* Noise is always dearer than records, so that nothing is gained by dropping one. */
    model->usual_byte = cheaper(model->usual_byte, NOISE_BYTE - BITS(3));
}

struct record_price record_model_price(struct record_model *model, struct bytes record,
                                       const struct dialect *dialect, struct stretch changed)
{
    struct content content = {
        .model = &model->bytes, .record = record, .changed = changed, .reach = IMPOSSIBLE};

    model->list_content(&content, dialect);
    return (struct record_price){total_of(&content)
                                     - model->usual_byte * (cost)(record.size - content.payload),
                                 content.surprise, content.reach};
}
