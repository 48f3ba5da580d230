#include "cli/command.h"

#include <unistd.h>

#include "cli/args/help.h"
#include "cli/escape.h"
#include "cli/io.h"
#include "cli/suggest.h"

const struct command *command_at(size_t index)
{
    static const struct command *const commands[] = {
#define COMMAND(name) &name##_command,
#include "cli/command_list.h"
#undef COMMAND
        NULL};

    return commands[index];
}

bool command_takes(const struct command *command, enum flag_bit flag)
{
    return ((command->flags | FLAG_COLOR | FLAG_HELP | FLAG_VERSION) & (unsigned)flag) != 0;
}

enum exit_code worse_exit(enum exit_code a, enum exit_code b)
{
    static const int rank[] = {
        [EXIT_CLEAN] = 0, [EXIT_SALVAGED] = 1, [EXIT_DAMAGED] = 2, [EXIT_TROUBLE] = 3};

    return rank[a] >= rank[b] ? a : b;
}

/* What other programs call the same job. */
static const char *synonym_of(const char *word)
{
    static const char *const synonyms[][2] = {
        {"verify", "check"}, {"validate", "check"}, {"audit", "check"},    {"scan", "check"},
        {"fix", "repair"},   {"mend", "repair"},    {"recover", "repair"}, {"export", "dump"},
        {"import", "build"}, {"show", "inspect"},   {"fuzz", "mutate"},    {"-v", "--version"},
        {"-V", "--version"}};

    for (size_t i = 0; i < sizeof synonyms / sizeof *synonyms; i++)
        if (strcmp(synonyms[i][0], word) == 0)
            return synonyms[i][1];
    return NULL;
}

static const struct command *find_command(const char *name)
{
    struct suggestion suggestion = {.typed = name + strspn(name, "-")};

    for (size_t i = 0; command_at(i); i++) {
        if (strcmp(command_at(i)->name, name) == 0)
            return command_at(i);
        suggestion_offer(&suggestion, command_at(i)->name);
    }
    suggestion_offer(&suggestion, "--help");
    suggestion_offer(&suggestion, "--version");
    if (synonym_of(name))
        suggestion.best = synonym_of(name);
    if (suggestion.best)
        complain(NULL, "no command '%s'; did you mean '%s'?", name, suggestion.best);
    else if (name[0] == '-')
        complain(NULL, "the command comes before '%s'; see 'dbmend --help'", name);
    else if (access(name, F_OK) == 0)
        complain(name, "a command comes before the path, as in 'dbmend check PATH'");
    else
        complain(NULL, "no command '%s'; see 'dbmend --help'", name);
    return NULL;
}

static bool has_its_operands(const struct command *command, const struct arguments *arguments)
{
    if (arguments->operand_count > command->most_operands)
        complain(NULL, "'%s' is one argument too many; usage: dbmend %s %s",
                 arguments->operands[command->most_operands], command->name, command->usage);
    else if (arguments->operand_count < command->least_operands && !arguments->files_from)
        complain(NULL, "%s needs a file; usage: dbmend %s %s", command->name, command->name,
                 command->usage);
    else
        return true;
    return false;
}

static enum exit_code run_command(int argc, char **argv, struct output *out)
{
    const struct command *command = find_command(argv[0]);
    struct arguments arguments;

    if (!command || !parse_arguments(command, argc, argv, &arguments))
        return EXIT_TROUBLE;
    if (has_flag(&arguments, FLAG_HELP))
        print_command_help(out, command);
    else if (has_flag(&arguments, FLAG_VERSION))
        print_version(out);
    else
        return has_its_operands(command, &arguments) ? command->run(&arguments, out) : EXIT_TROUBLE;
    return EXIT_CLEAN;
}

static enum exit_code dispatch(int argc, char **argv, struct output *out)
{
    if (argc < 2) {
        out->fd = STDERR_FILENO;
        print_overview(out);
        return EXIT_TROUBLE;
    }
    if (strcmp(argv[1], "--version") == 0) {
        print_version(out);
        return EXIT_CLEAN;
    }
    if (strcmp(argv[1], "help") != 0 && strcmp(argv[1], "--help") != 0
        && strcmp(argv[1], "-h") != 0)
        return run_command(argc - 1, argv + 1, out);
    if (argc == 2) {
        print_overview(out);
        return EXIT_CLEAN;
    }

    const struct command *command = find_command(argv[2]);

    if (command)
        print_command_help(out, command);
    return command ? EXIT_CLEAN : EXIT_TROUBLE;
}

enum exit_code run_command_line(int argc, char **argv)
{
    struct output out;

    output_open(&out, STDOUT_FILENO);

    enum exit_code code = dispatch(argc, argv, &out);

    if (output_close(&out) == 0)
        return code;
    complain("standard output", "%s", error_text(out.error));
    return EXIT_TROUBLE;
}
