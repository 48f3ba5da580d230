/* What every target uses: its entry point, its assertion, and choices that follow from its input.
 */
#ifndef FUZZ_ORACLES_REQUIRE_H
#define FUZZ_ORACLES_REQUIRE_H

#include <dbmend/core.h>

#include "core/options.h"
#include "fuzz/mutator/dice.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition) \
    ((condition) ? (void)0 : requirement_failed(#condition, __FILE__, __LINE__))

_Noreturn void requirement_failed(const char *condition, const char *file, int line);

/* Words that a failure prints, for what a target did that its input does not show. */
void set_failure_note(const char *note);

/* An input is a plain file, so that any of them can be given to the program. What else a target
 * varies comes from a hash of it. */
struct setup {
    struct bytes input;
    struct dice dice;
    dbmend_options options;
    /* Whether it may have comparisons that take further passes: the larger it is, the more seldom.
     */
    bool gets_dear_checks;
};

/* `format` is a name, or NULL for any. The setup's options name it in one of the user's ways. */
struct setup setup_of(const uint8_t *data, size_t size, const char *format);

/* Calls a few ranges of the input unread, until the next call. */
void use_unread(struct setup *setup);

/* Gives an input of this size to two threads, in a few spans. */
void use_threads(dbmend_options *options, size_t size);

void set_option(dbmend_options *options, dbmend_option option, uint64_t value);

const dbmend_format *format_named(const char *name);

/* Requires printable ASCII. NULL is allowed. */
uint64_t mix_message(uint64_t hash, const char *text);

#endif
