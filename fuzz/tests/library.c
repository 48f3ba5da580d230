/* The mutator's library, called as AFL++ and libFuzzer call it. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <libdeflate.h>
#include <stdio.h>

#include "core/bytes.h"
#include "fuzz/mutator/engines.h"

enum {
    MUTANTS = 500,
    ROOM = 16 << 10
};

struct file {
    uint8_t data[ROOM];
    size_t size;
};

static const char *const seeds[] = {"nabladb/8-records.ndb", "cdb/8-records.cdb",
                                    "cydb/8-records.cydb", "dr4/8-records.dr4"};

static struct file read_seed(const char *name)
{
    char path[4096];
    struct file file;

    snprintf(path, sizeof path, "%s/corpus/seeds/%s", DBMEND_SOURCE_DIR, name);

    FILE *in = fopen(path, "rb");

    assert_non_null(in);
    file.size = fread(file.data, 1, sizeof file.data, in);
    assert_int_equal(fclose(in), 0);
    return file;
}

static bool is_valid(struct bytes file)
{
    dbmend_source *source = dbmend_source_from_buffer(file.data, file.size);
    dbmend_report *report;

    assert_int_equal(dbmend_check(source, NULL, &report), DBMEND_OK);

    bool has_errors = report->errors > 0;

    dbmend_report_free(report);
    dbmend_source_free(source);
    return !has_errors;
}

static bool has_right_crc(struct bytes file)
{
    if (file.size < 16 || load_u32(file.data + 8) > file.size - 16)
        return false;

    uint32_t head = libdeflate_crc32(libdeflate_crc32(0, file.data, 12), "\0\0\0", 4);

    return libdeflate_crc32(head, file.data + 16, load_u32(file.data + 8))
           == load_u32(file.data + 12);
}

static struct bytes afl_mutant(void *mutator, struct file *original, size_t max_size)
{
    struct bytes mutant;

    mutant.size =
        afl_custom_fuzz(mutator, original->data, original->size, &mutant.data, NULL, 0, max_size);
    assert_true(mutant.size <= max_size);
    return mutant;
}

static void afl_gets_valid_and_invalid_mutants_of_every_format(void **state)
{
    void *mutator = afl_custom_init(NULL, 1);

    (void)state;
    for (size_t i = 0; i < COUNT_OF(seeds); i++) {
        struct file original = read_seed(seeds[i]);
        size_t valid = 0;

        for (size_t n = 0; n < MUTANTS; n++) {
            struct bytes mutant = afl_mutant(mutator, &original, ROOM);

            assert_false(mutant.size == original.size
                         && memcmp(mutant.data, original.data, mutant.size) == 0);
            valid += is_valid(mutant);
        }
        assert_in_range(valid, MUTANTS / 5, MUTANTS * 4 / 5);
    }
    afl_custom_deinit(mutator);
}

static void afl_gets_mostly_right_checksums(void **state)
{
    void *mutator = afl_custom_init(NULL, 2);
    struct file original = read_seed(seeds[0]);
    size_t right = 0;

    (void)state;
    for (size_t n = 0; n < MUTANTS; n++)
        right += has_right_crc(afl_mutant(mutator, &original, ROOM));
    assert_in_range(right, MUTANTS * 4 / 5, MUTANTS - 1);
    afl_custom_deinit(mutator);
}

static void afl_gets_the_same_mutants_for_the_same_seed(void **state)
{
    void *first = afl_custom_init(NULL, 3);
    void *second = afl_custom_init(NULL, 3);
    struct file original = read_seed(seeds[3]);

    (void)state;
    for (size_t n = 0; n < MUTANTS; n++) {
        struct bytes one = afl_mutant(first, &original, n);
        struct bytes other = afl_mutant(second, &original, n);

        assert_int_equal(one.size, other.size);
        assert_memory_equal(one.data, other.data, one.size);
    }
    afl_custom_deinit(first);
    afl_custom_deinit(second);
}

static size_t blind_mutations;

/* Like libFuzzer's own, it knows nothing of checksums. */
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size)
{
    (void)max_size;
    data[16 + blind_mutations++ % (size - 16)] ^= 1;
    return size;
}

static void libfuzzer_has_most_of_its_own_mutants_sealed(void **state)
{
    const struct file original = read_seed(seeds[0]);
    size_t right = 0;

    (void)state;
    for (unsigned seed = 0; seed < MUTANTS; seed++) {
        struct file file = original;

        file.size = LLVMFuzzerCustomMutator(file.data, file.size, original.size + 8, seed);
        assert_in_range(file.size, 1, original.size + 8);
        right += has_right_crc((struct bytes){file.data, file.size});
    }
    assert_in_range(blind_mutations, MUTANTS / 2, MUTANTS * 3 / 4);
    assert_in_range(right, MUTANTS * 4 / 5, MUTANTS - 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(afl_gets_valid_and_invalid_mutants_of_every_format),
        cmocka_unit_test(afl_gets_mostly_right_checksums),
        cmocka_unit_test(afl_gets_the_same_mutants_for_the_same_seed),
        cmocka_unit_test(libfuzzer_has_most_of_its_own_mutants_sealed),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
