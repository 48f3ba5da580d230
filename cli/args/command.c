#include "cli/args/command.h"

bool command_takes(const struct command *command, flag_set flag)
{
    return ((command->flags | FLAG_COLOR | FLAG_HELP | FLAG_VERSION) & flag) != 0;
}

enum exit_code worse_exit(enum exit_code a, enum exit_code b)
{
    static const int rank[] = {
        [EXIT_CLEAN] = 0, [EXIT_SALVAGED] = 1, [EXIT_DAMAGED] = 2, [EXIT_TROUBLE] = 3};

    return rank[a] >= rank[b] ? a : b;
}
