/* Runs out of memory at each allocation, and of room at each byte, while every frozen dump is
 * built. */
#include <glob.h>

#include "core/build/builder.h"
#include "tests/support/test.h"
#include "tests/views/dumps.h"

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap sets these names. */
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void *__real_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *memory, size_t size);
void *__wrap_malloc(size_t size);

static size_t countdown; /* to the allocation that fails; 0 for none */

static bool is_doomed(void)
{
    return countdown && --countdown == 0;
}

void *__wrap_calloc(size_t count, size_t size)
{
    return is_doomed() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *memory, size_t size)
{
    return is_doomed() ? NULL : __real_realloc(memory, size);
}

void *__wrap_malloc(size_t size)
{
    return is_doomed() ? NULL : __real_malloc(size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void for_each_dump(void (*test)(struct bytes dump))
{
    glob_t found;

    assert_int_equal(glob(DBMEND_SOURCE_DIR "/tests/views/frozen/*.jsonl", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        test(file_content(found.gl_pathv[i]));
    globfree(&found);
    /* These take paths that a complete header does not. */
    test(BYTES("{\"format\":\"dr4\"}\n{\"values\":[{\"type\":\"none\"},{\"type\":\"unxt\","
               "\"value\":1}]}"));
    test(BYTES(
        "{\"format\":\"cydb\",\"record_size\":1,\"fields\":[{\"name\":\"a\",\"type\":\"u8\"}]}"));
    test(BYTES("{\"format\":\"dr4\"}\n{\n\"values\":[{\"type\":\"rawb\",\"value\":\"\"}]\n}"));
}

static dbmend_status build_within(struct bytes dump, size_t limit, struct build_result *result)
{
    dbmend_builder *builder = dbmend_builder_new();

    if (!builder)
        return DBMEND_NO_MEMORY;
    builder->limit = limit;

    dbmend_status status = build_from_text(builder, dump.data, dump.size, result);

    dbmend_builder_free(builder);
    return status;
}

static void fail_each_allocation(struct bytes dump)
{
    struct build_result result;
    size_t doomed = 0;
    bool has_failed;

    do {
        countdown = ++doomed;

        dbmend_status status = build_within(dump, DEFAULT_BUILD_LIMIT, &result);

        has_failed = countdown == 0;
        countdown = 0;
        assert_int_equal(status, has_failed ? DBMEND_NO_MEMORY : DBMEND_OK);
    } while (has_failed);
    assert_true(doomed > 5);
}

static void fail_each_byte(struct bytes dump)
{
    struct build_result result = {0};

    assert_int_equal(build_within(dump, DEFAULT_BUILD_LIMIT, &result), DBMEND_OK);
    for (size_t limit = 0, size = result.size; limit < size; limit++) {
        assert_int_equal(build_within(dump, limit, &result), DBMEND_BAD_RECORD);
        assert_true(result.is_past_limit);
    }
}

TEST(running_out_of_memory_is_a_status)
{
    for_each_dump(fail_each_allocation);
}

TEST(nothing_grows_past_the_limit)
{
    for_each_dump(fail_each_byte);
}
