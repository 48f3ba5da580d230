/* Finds the command that a command line names, and runs it. */
#ifndef CLI_COMMAND_LINE_H
#define CLI_COMMAND_LINE_H

#include "cli/args/command.h"

/* Ends with NULL. A new command is a file in commands/, and a line in command_list.h. */
extern const struct command *const all_commands[];

enum exit_code run_command_line(int argc, char **argv);

#endif
