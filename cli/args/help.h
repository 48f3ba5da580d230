#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/command.h"

void print_version(struct output *out);
void print_overview(struct output *out);
void print_command_help(struct output *out, const struct command *command);

#endif
