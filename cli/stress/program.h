/* The words of the user's command, in which @@ stands for the path of an input. */
#ifndef CLI_STRESS_PROGRAM_H
#define CLI_STRESS_PROGRAM_H

#include "cli/files/output.h"

/* Otherwise it gets its input on standard input. */
bool takes_a_path(char *const *program);

/* Replaces this process, or returns an error number. */
int execute_program(char *const *program, const char *path);

/* A line for a shell that runs it on `path`. */
void output_program(struct output *out, char *const *program, const char *path);

#endif
