#ifndef CLI_ARGS_HELP_H
#define CLI_ARGS_HELP_H

#include "cli/args/command.h"

void print_version(struct output *out);
void print_overview(struct output *out, const struct command *const *commands);
void print_command_help(struct output *out, const struct command *command);

#endif
