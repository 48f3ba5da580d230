#include "cli/args/help.h"

#include "cli/args/flags.h"

enum {
    HELP_COLUMN = 25
};

void print_version(struct output *out)
{
    output_format(out, "dbmend %s\n", dbmend_version());
}

void print_overview(struct output *out, const struct command *const *commands)
{
    output_text(out, "dbmend checks and repairs binary databases.\n\n"
                     "Usage: dbmend COMMAND [FLAGS] [ARGUMENTS]\n\nCommands:\n");
    for (size_t i = 0; commands[i]; i++)
        output_format(out, "  %-9s%s\n", commands[i]->name, commands[i]->summary);
    output_text(out, "\nFormats:\n");
    for (size_t i = 0; dbmend_format_at(i); i++) {
        const dbmend_format *format = dbmend_format_at(i);

        output_format(out, "  %-9s%s (%s)\n", format->name, format->title, format->extension);
    }
    output_text(out, "\nExamples:\n"
                     "  dbmend check backups/\n"
                     "  dbmend repair table.cydb -o mended.cydb\n\n"
                     "'dbmend COMMAND --help' gives a command's flags and more examples.\n"
                     "'dbmend --version' gives the version.\n");
}

static void print_flag(struct output *out, const struct command *command, const struct flag *flag)
{
    uint64_t start = output_size(out);
    char choices[CHOICES_SIZE];

    if (flag->letter)
        output_format(out, "  -%c, --%s", flag->letter, flag->name);
    else
        output_format(out, "      --%s", flag->name);
    if (flag->value_name)
        output_format(out, flag->implied ? "[=%s]" : " %s", flag->value_name);

    uint64_t width = output_size(out) - start;

    output_repeat(out, ' ', width < HELP_COLUMN ? HELP_COLUMN - (size_t)width : 1);
    output_text(out, flag->help);
    if (choices_of(command, flag))
        output_format(out, ": %s", list_choices(command, flag, choices));
    output_char(out, '\n');
}

void print_command_help(struct output *out, const struct command *command)
{
    output_format(out, "Usage: dbmend %s %s\n\n%s\nFlags:\n", command->name, command->usage,
                  command->about);
    for (size_t i = 0; i < FLAG_TOTAL; i++)
        if (command_takes(command, flags[i].bit))
            print_flag(out, command, &flags[i]);
    output_format(out, "\nExamples:\n%s", command->examples);
}
