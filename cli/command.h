/* The commands. A new one is a file that defines its struct, and a line in command_list.h. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "cli/args/arguments.h"
#include "cli/output.h"

enum exit_code {
    EXIT_CLEAN = 0,
    EXIT_DAMAGED = 1,
    EXIT_TROUBLE = 2, /* usage, I/O or a limit */
    EXIT_SALVAGED = 3
};

struct command {
    const char *name;
    const char *summary;  /* a phrase, for the list of commands */
    const char *usage;    /* what follows "dbmend NAME" */
    const char *about;    /* lines of at most 80 columns, each with its newline */
    const char *examples; /* the same, indented by two spaces */
    unsigned flags;       /* a set of flag_bit; --help, --version and --color need no mention */
    size_t least_operands, most_operands;

    /* `out` is standard output. The caller flushes it, and reports its failure. */
    enum exit_code (*run)(const struct arguments *arguments, struct output *out);
};

#define COMMAND(name) extern const struct command name##_command;
#include "cli/command_list.h"
#undef COMMAND

/* The commands, counted from 0; NULL past the last. */
const struct command *command_at(size_t index);

bool command_takes(const struct command *command, enum flag_bit flag);

/* The one that wins, in the order 2, 1, 3, 0. */
enum exit_code worse_exit(enum exit_code a, enum exit_code b);

enum exit_code run_command_line(int argc, char **argv);

#endif
