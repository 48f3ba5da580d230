/* The library takes an argument just where its header says so, and a refusal changes nothing. */
#include <dbmend/carve.h>
#include <dbmend/repair.h>

#include "fuzz/oracles/feed.h"

enum {
    NUMBERS = 4,
    FILE_SIZE = 64
};

struct call {
    dbmend_options options;
    uint64_t numbers[NUMBERS];
    const dbmend_source *file;
    const dbmend_source *stream;
};

/* Each makes its call, and says whether that has to succeed. */
typedef dbmend_status call_fn(struct call *call, bool *is_valid);

static dbmend_status set_number(struct call *call, bool *is_valid)
{
    dbmend_option option = (dbmend_option)(call->numbers[0] % 8);
    uint64_t value = call->numbers[1];
    bool is_switch = option == DBMEND_OPTION_STRICT || option == DBMEND_OPTION_KNOWN_ONLY
                     || option == DBMEND_OPTION_RESEAL;

    *is_valid = (is_switch && value <= 1) || (option == DBMEND_OPTION_THREADS && value)
                || (option == DBMEND_OPTION_MAX_RECORD && value >= 1 << 10 && value <= 1 << 30)
                || option == DBMEND_OPTION_MAX_GROWTH;
    return dbmend_options_set(&call->options, option, value);
}

static dbmend_status set_format(struct call *call, bool *is_valid)
{
    char name[sizeof *call->numbers + 1] = "";

    store_uint((uint8_t *)name, sizeof *call->numbers, call->numbers[0]);
    for (size_t i = 0; dbmend_format_at(i); i++)
        *is_valid |= strcmp(dbmend_format_at(i)->name, name) == 0;
    return dbmend_options_set_format(&call->options, name);
}

static dbmend_status set_unread(struct call *call, bool *is_valid)
{
    const uint64_t *numbers = call->numbers;
    dbmend_range ranges[] = {{numbers[0], numbers[1]}, {numbers[2], numbers[3]}};

    *is_valid = numbers[0] < numbers[0] + numbers[1] && numbers[0] + numbers[1] <= numbers[2]
                && numbers[2] < numbers[2] + numbers[3];
    return dbmend_options_set_unread(&call->options, ranges, COUNT_OF(ranges));
}

static dbmend_status set_copies(struct call *call, bool *is_valid)
{
    const dbmend_source *copies[DBMEND_MOST_COPIES + 1];
    size_t count = (size_t)min_u64(call->numbers[0], COUNT_OF(copies));

    for (size_t i = 0; i < count; i++)
        copies[i] = i == call->numbers[1] ? call->stream : call->file;
    *is_valid = count <= DBMEND_MOST_COPIES && call->numbers[1] >= count;
    return dbmend_options_set_copies(&call->options, copies, count);
}

static dbmend_status read_source(struct call *call, bool *is_valid)
{
    uint8_t buffer[FILE_SIZE];
    uint64_t offset = call->numbers[0];
    size_t size = (size_t)min_u64(call->numbers[1], sizeof buffer);
    bool is_stream = call->numbers[2] % 2;

    *is_valid = !is_stream && offset <= FILE_SIZE - size;
    return dbmend_source_read(is_stream ? call->stream : call->file, offset, buffer, size);
}

static bool take_find(void *context, const dbmend_find *find)
{
    (void)context;
    return find != NULL;
}

/* Both go back and forth in their input. */
static dbmend_status search_source(struct call *call, bool *is_valid)
{
    const dbmend_source *source = call->numbers[0] % 2 ? call->stream : call->file;
    dbmend_plan *plan = NULL;
    dbmend_status status = call->numbers[1] % 2 ? dbmend_carve(source, NULL, take_find, NULL, NULL)
                                                : dbmend_repair(source, NULL, &plan);

    *is_valid = source == call->file;
    dbmend_plan_free(plan);
    return status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static call_fn *const calls[] = {set_number, set_format,  set_unread,
                                     set_copies, read_source, search_source};
    static const uint8_t zeros[FILE_SIZE];
    struct bytes input = {size ? data : zeros, size};
    dbmend_source file = source_of_bytes((struct bytes){zeros, sizeof zeros});
    struct feed feed;

    feed_open(&feed, FEED_STREAM, input, 0);

    struct call call = {options_or_defaults(NULL), .file = &file, .stream = feed.source};
    uint8_t before[sizeof call.options];
    bool is_valid = false;

    for (size_t i = 0; i < NUMBERS; i++)
        call.numbers[i] = load_uint(slice(input, 1 + 8 * i, 8));
    memcpy(before, &call.options, sizeof before);

    dbmend_status status = calls[load_uint(slice(input, 0, 1)) % COUNT_OF(calls)](&call, &is_valid);

    REQUIRE(status == (is_valid ? DBMEND_OK : DBMEND_BAD_ARGUMENT));
    REQUIRE(is_valid || memcmp(before, (const uint8_t *)&call.options, sizeof before) == 0);
    REQUIRE(*dbmend_status_text((dbmend_status)(call.numbers[0] % 16)));
    feed_close(&feed);
    return 0;
}
