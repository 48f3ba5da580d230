/* What a command says of itself, for the parser and for --help. */
#ifndef CLI_ARGS_COMMAND_H
#define CLI_ARGS_COMMAND_H

#include "cli/args/arguments.h"
#include "cli/files/output.h"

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
    flag_set flags;       /* --help, --version and --color need no mention */
    size_t least_operands, most_operands;
    name_at_fn *report_at; /* the kinds of --report, if it takes that flag */
    bool enters_sandbox;   /* itself, once it knows where it writes; the others write no file */
    bool takes_program;    /* what follows -- is a program and its arguments, and not operands */

    /* `out` is standard output. The caller flushes it, and reports its failure. */
    enum exit_code (*run)(const struct arguments *arguments, struct output *out);
};

bool command_takes(const struct command *command, flag_set flag);

/* The one that wins, in the order 2, 1, 3, 0. */
enum exit_code worse_exit(enum exit_code a, enum exit_code b);

#endif
