/* Lays out a Command as its --help: usage, description, subcommands, options and examples. */
#include "tools/cli/help.h"

#include <string.h>

enum { USUAL_OPTION_WIDTH = 20 };

static void print_subcommands(const Command *command, FILE *stream)
{
    if (!command->subcommands)
        return;
    fputs("\nCommands:\n", stream);
    for (const Command *const *each = command->subcommands; *each; each++)
        fprintf(stream, "  %-10s %s\n", (*each)->name, (*each)->summary);
}

static Label option_form(const Option *option)
{
    return label_printf("--%s %s", option->name, option->value ? option->value : "");
}

static void print_options(const Command *command, FILE *stream)
{
    int width = USUAL_OPTION_WIDTH;
    for (const Option *option = command->options; option && option->name; option++)
        width = MAX(width, (int)strlen(option_form(option).text));
    fputs("\nOptions:\n", stream);
    for (const Option *option = command->options; option && option->name; option++)
        fprintf(stream, "  %-*s %s\n", width, option_form(option).text, option->help);
    fprintf(stream, "  %-*s %s\n", width, "--help", "show this help");
}

static void print_examples(const Command *command, FILE *stream)
{
    g_auto(GStrv) lines = g_strsplit(command->example, "\n", -1);
    fprintf(stream, "\nExample%s:\n", words_plural(g_strv_length(lines)));
    for (size_t i = 0; lines[i]; i++)
        fprintf(stream, "  %s\n", lines[i]);
}

void help_print(const Command *command, const char *path, FILE *stream)
{
    fprintf(stream, "Usage: %s %s", path, command->arguments);
    if (command->options)
        fputs(" [OPTION]...", stream);
    fprintf(stream, "\n\n%s\n", command->summary);
    if (command->details)
        fprintf(stream, "\n%s\n", command->details);
    print_subcommands(command, stream);
    print_options(command, stream);
    print_examples(command, stream);
}
