/* Fast paths that are denied memory, a thread or a read. The linker sends those calls here. */
#include <errno.h>
#include <pthread.h>

#include "tests/fast/samples.h"

/* The call that takes it to 0 fails. A sanitizer makes calls of its own on each new thread. */
static _Thread_local size_t countdown;

static bool fails_now(void)
{
    return countdown && --countdown == 0;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker sets these names. */
typedef void *malloc_fn(size_t size);
typedef void *calloc_fn(size_t count, size_t size);
typedef int attr_init_fn(pthread_attr_t *attributes);
typedef int create_fn(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *),
                      void *context);

malloc_fn __real_malloc, __wrap_malloc;
calloc_fn __real_calloc, __wrap_calloc;
attr_init_fn __real_pthread_attr_init, __wrap_pthread_attr_init;
create_fn __real_pthread_create, __wrap_pthread_create;

void *__wrap_malloc(size_t size)
{
    return fails_now() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return fails_now() ? NULL : __real_calloc(count, size);
}

int __wrap_pthread_attr_init(pthread_attr_t *attributes)
{
    return fails_now() ? ENOMEM : __real_pthread_attr_init(attributes);
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*body)(void *), void *context)
{
    return fails_now() ? EAGAIN : __real_pthread_create(thread, attributes, body, context);
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* Fails each call in turn. Returns how many of those failures the check got over. */
static size_t fail_each_call(struct bytes content, enum code_path path)
{
    dbmend_source source = source_of_bytes(content);
    dbmend_options options = small_options(path, 3);
    struct checked expected = CHECK(content);

    for (size_t call = 1, survived = 0;; call++) {
        dbmend_report *report;

        countdown = call;

        dbmend_status status = dbmend_check(&source, &options, &report);
        bool has_failed = countdown == 0;

        countdown = 0;
        if (status != DBMEND_NO_MEMORY || !has_failed) {
            assert_int_equal(status, DBMEND_OK);
            assert_int_equal(report->records, expected.report.records);
            assert_int_equal(report->errors, 0);
            dbmend_report_free(report);
        }
        if (!has_failed)
            return survived;
        survived += status == DBMEND_OK;
    }
}

TEST(a_check_goes_on_without_its_threads)
{
    /* Their buffers, their attributes, and each of the two. */
    assert_int_equal(fail_each_call(nabladb_sample(&(struct maker){0}, 12000), PATH_BEST), 4);
}

TEST(a_slot_skimmer_without_memory_fails_the_check)
{
    for (enum code_path path = PATH_PORTABLE; path <= PATH_BEST; path++)
        assert_int_equal(fail_each_call(cydb_sample(&(struct maker){0}, 2000), path), 0);
}

TEST(a_read_that_fails_on_another_thread_fails_the_check)
{
    struct shared_file file = {.content = cdb_sample(&(struct maker){0}, PAST_DETECTION)};

    for (file.unreadable = 500; file.unreadable < file.content.size; file.unreadable += 9000)
        assert_string_equal(transcript(source_of_shared(&file), small_options(PATH_BEST, 3)),
                            dbmend_status_text(DBMEND_READ_FAILED));
}
