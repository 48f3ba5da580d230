/* Complaints about a flag or its value, each with the likeliest way on. */
#ifndef CLI_ARGS_REFUSALS_H
#define CLI_ARGS_REFUSALS_H

#include "cli/args/flags.h"

void refuse_flag(const struct command *const *commands, const struct command *command,
                 const char *word);
void refuse_choice(const struct command *command, const struct flag *flag, const char *text);

#endif
