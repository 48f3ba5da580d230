/* Encoding what was decoded gives the same records, and the same bytes where there were no
 * findings. Whatever else the encoder accepts, it makes a valid file of. */
#include "fuzz/mutator/shaper.h"
#include "fuzz/oracles/rebuild.h"

static void require_faithful(struct setup *setup, const struct observation *original)
{
    const struct shaper *shaper = shaper_of(original->report.format);
    struct rebuilt rebuilt = rebuild(setup->input, setup->options, NULL);

    REQUIRE(!shaper->keeps_rules || shaper->keeps_rules(setup->input));
    REQUIRE(rebuilt.status == DBMEND_OK);
    if (!same_bytes(rebuilt.file, setup->input)) {
        struct observation copy = observe_bytes(rebuilt.file, setup->options, SEE_RECORDS);

        REQUIRE(original->report.warnings > 0);
        REQUIRE(copy.status == DBMEND_OK && copy.report.errors == 0);
        REQUIRE(copy.contents == original->contents);
    }
    dbmend_builder_free(rebuilt.builder);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct setup setup = setup_of(data, size, FUZZ_FORMAT);
    struct observation original = observe_bytes(setup.input, setup.options, SEE_RECORDS);
    bool is_valid = original.report.errors == 0;

    if (!original.report.format)
        return 0;
    if (is_valid)
        require_faithful(&setup, &original);
    if (!one_in(&setup.dice, is_valid ? 2 : 4))
        return 0;

    struct rebuilt rebuilt = rebuild(setup.input, setup.options, is_valid ? &setup.dice : NULL);

    if (rebuilt.status == DBMEND_OK)
        require_well_built(rebuilt.file);
    else
        REQUIRE(rebuilt.status == DBMEND_BAD_RECORD);
    dbmend_builder_free(rebuilt.builder);
    return 0;
}
