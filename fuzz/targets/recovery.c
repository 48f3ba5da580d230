/* Spared records come back, a record that is not called doubtful is the original's, and a repair
 * that claims to be whole is the original. The one way out is a result whose story is no dearer
 * than the true one: that is another original, which as likely gave the same bytes. */
#include <stdio.h>
#include <stdlib.h>

#include "fuzz/mutator/engines.h"
#include "fuzz/oracles/require.h"
#include "fuzz/recovery/measure.h"
#include "fuzz/recovery/mutate.h"
#include "fuzz/recovery/scenario.h"
#include "tests/support/rules.h"
#include "tests/support/score.h"

static enum family fuzzed_family(void)
{
    enum family family = CDB;

    while (strcmp(family_name(family), FUZZ_FORMAT) != 0)
        family++;
    return family;
}

/* Whoever looks into a failure needs the files that the program would be given. */
static void save(const char *variable, struct bytes file)
{
    const char *path = getenv(variable);
    FILE *out = path && file.data ? fopen(path, "wb") : NULL;

    if (out)
        REQUIRE(fwrite(file.data, 1, file.size, out) == file.size && fclose(out) == 0);
}

static void require_recovery(const struct trial *trial, const struct repaired *repaired)
{
    const char *complaint = shortfall(score_records(trial, repaired), repaired);

    if (!*complaint)
        return;

    struct prices prices = price_stories(trial, repaired);

    set_failure_note(formatted("%s; a story of %d for one of %d; %s; %s", complaint, prices.result,
                               prices.truth, repaired->claims, repaired->states));
    REQUIRE(prices.result <= prices.truth);
}

static void judge(const struct scenario *scenario)
{
    struct trial trial = trial_for(scenario);

    save("FUZZ_ORIGINAL", trial.specimen.file);
    save("FUZZ_DAMAGED", trial.job.input);
    save("FUZZ_COPY", trial.job.copies[0]);

    struct repaired repaired = run_repair(trial.job);

    set_failure_note(repaired.claims);
    /* Only a header can claim more than the limits allow. */
    REQUIRE(repaired.status == DBMEND_OK
            || (repaired.status == DBMEND_GROWTH_LIMIT && trial.job.reference.data));
    if (repaired.status != DBMEND_OK)
        return;
    require_recovery(&trial, &repaired);

    const char *broken = scenario->tests_rules ? broken_rule(&repaired) : "";

    set_failure_note(broken);
    REQUIRE(!*broken);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t mark = scrap_mark();
    struct scenario scenario;

    if (read_scenario(JOIN({data, size}), fuzzed_family(), &scenario))
        judge(&scenario);
    set_failure_note(NULL);
    scrap_release(mark);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
    size_t mark = scrap_mark();

    mark_as_written((struct bytes){data, size});
    size = mutate_scenario(fuzzed_family(), data, size, max_size, &(struct dice){.state = seed});
    scrap_release(mark);
    return size;
}
