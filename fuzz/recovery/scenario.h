/* The input of a recovery target: lines of text, an empty line, and a valid file.
 *
 *   put AT REMOVE [HEX]         these bytes take the place of REMOVE bytes at AT
 *   zeros AT REMOVE SIZE        zeros do
 *   copy AT REMOVE SIZE FROM    bytes from elsewhere in the file do
 *   unread AT SIZE              zeros, which the repair is told were never read
 *   crlf | utf-8 N | utf-16 N   then the file is converted; N chooses the variant
 *   backup                      the repair gets a copy, whose accidents are on the lines below
 *   window SIZE                 it reads so much at a time, and keeps its plan in scratch space
 *   rules                       it is also held to the rules that take a second repair to test
 *
 * Offsets are the valid file's. A line that does not parse or fit is passed over. */
#ifndef FUZZ_RECOVERY_SCENARIO_H
#define FUZZ_RECOVERY_SCENARIO_H

#include "tests/support/trial.h"

enum {
    LARGEST_FILE = 4096
};

enum conversion {
    UNCONVERTED,
    CRLF,
    UTF_8,
    UTF_16,
    CONVERSIONS
};

struct scenario {
    struct specimen specimen;
    struct wreck wreck; /* only the accidents of these two are set */
    struct wreck backup;
    bool has_backup;
    enum conversion conversion;
    size_t variant;
    size_t window;
    bool tests_rules;
};

/* False unless the input holds a valid file of this family. */
bool read_scenario(struct bytes input, enum family family, struct scenario *scenario);
struct bytes scenario_text(const struct scenario *scenario);

/* False if it overlaps another, or there are too many. */
bool add_accident(struct wreck *wreck, struct accident accident);

struct trial trial_for(const struct scenario *scenario);

#endif
