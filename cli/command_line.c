#include "cli/command_line.h"

#include <unistd.h>

#include "cli/args/help.h"
#include "cli/args/suggest.h"
#include "cli/files/io.h"
#include "cli/linux/sandbox.h"
#include "cli/text/escape.h"

#define COMMAND(name) extern const struct command name##_command;
#include "cli/command_list.h"
#undef COMMAND

const struct command *const all_commands[] = {
#define COMMAND(name) &name##_command,
#include "cli/command_list.h"
#undef COMMAND
    NULL};

/* What other programs call the same job. */
static const char *synonym_of(const char *word)
{
    static const char *const synonyms[][2] = {
        {"verify", "check"}, {"validate", "check"}, {"audit", "check"},    {"scan", "check"},
        {"fix", "repair"},   {"mend", "repair"},    {"recover", "repair"}, {"export", "dump"},
        {"import", "build"}, {"show", "inspect"},   {"fuzz", "stress"},    {"-v", "--version"},
        {"-V", "--version"}};

    for (size_t i = 0; i < sizeof synonyms / sizeof *synonyms; i++)
        if (strcmp(synonyms[i][0], word) == 0)
            return synonyms[i][1];
    return NULL;
}

static const struct command *find_command(const char *name)
{
    struct suggestion suggestion = {.typed = name + strspn(name, "-")};

    for (size_t i = 0; all_commands[i]; i++) {
        if (strcmp(all_commands[i]->name, name) == 0)
            return all_commands[i];
        suggestion_offer(&suggestion, all_commands[i]->name);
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

static enum exit_code run_confined(const struct command *command, const struct arguments *arguments,
                                   struct output *out)
{
    if (!command->enters_sandbox)
        sandbox_enter();
    return command->run(arguments, out);
}

static enum exit_code run_command(int argc, char **argv, struct output *out)
{
    const struct command *command = find_command(argv[0]);
    struct arguments arguments;

    if (!command || !parse_arguments(all_commands, command, argc, argv, &arguments))
        return EXIT_TROUBLE;
    if (has_flag(&arguments, FLAG_HELP))
        print_command_help(out, command);
    else if (has_flag(&arguments, FLAG_VERSION))
        print_version(out);
    else
        return has_its_operands(command, &arguments) ? run_confined(command, &arguments, out)
                                                     : EXIT_TROUBLE;
    return EXIT_CLEAN;
}

static enum exit_code dispatch(int argc, char **argv, struct output *out)
{
    if (argc < 2) {
        out->fd = STDERR_FILENO;
        print_overview(out, all_commands);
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
        print_overview(out, all_commands);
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
