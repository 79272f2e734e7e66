/* What `meson install` gives. tests/install tries the archive, the .deb and a git URL. */
#include "tests/support/test.h"
#include "tools/cli/program.h"

/* Leaves the installed prefix at ./prefix. */
static void install(void)
{
    g_autoptr(Result) result =
        shell("meson install -C '" PROGRAM_FOLDER "' --no-rebuild --destdir \"$PWD/root\" && "
              "ln -s \"$(dirname \"$(find root -name bin)\")\" prefix");
    assert_status(result, 0);
}

typedef void CommandCheck(const Command *command, const char *path);

static void check_from(const Command *command, const char *path, CommandCheck *check)
{
    check(command, path);
    for (const Command *const *each = command->subcommands; each && *each; each++) {
        g_autofree char *below = g_strjoin(" ", path, (*each)->name, NULL);
        check_from(*each, below, check);
    }
}

static void check_every_command(CommandCheck *check)
{
    g_autoptr(Program) program = program_new();
    check_from(&program->command, "e911sim", check);
}

/* The words offered for the end of `line`, each between spaces. */
static char *completions(const char *line)
{
    g_autoptr(Result) result =
        shell("set -u; source prefix/share/bash-completion/completions/e911sim; "
              "read -ra COMP_WORDS <<<'%s.'; COMP_WORDS[-1]=${COMP_WORDS[-1]%%.}; "
              "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _e911sim; echo -n \" ${COMPREPLY[*]} \"",
              line);
    assert_status(result, 0);
    ck_assert_str_eq(result->err, "");
    return g_steal_pointer(&result->out);
}

TEST(the_installed_program_runs_the_installed_data)
{
    install();
    g_autoptr(Result) result =
        shell("PATH=$PWD/prefix/bin:$PATH; cp -r prefix/share/e911sim/data . && "
              "e911sim example two-towns > t.yaml && e911sim run t.yaml && "
              "e911sim replay data/traces && e911sim check data/town/office.yaml && "
              "diff -r data " SOURCE("data") " && diff -r prefix/share/doc/e911sim/docs " SOURCE(
                  "docs") " && test -f prefix/share/doc/e911sim/README.md");
    assert_status(result, 0);
    assert_contains(result->out, "Calls offered");
}

static void check_man_page(const Command *command, const char *path)
{
    g_autofree char *name = g_strdelimit(g_strdup(path), " ", '-');
    g_autoptr(Result) page =
        shell("groff -man -ww -Tutf8 -P-cbou -rLL=300n prefix/share/man/man1/%s.1", name);
    assert_status(page, 0);
    ck_assert_str_eq(page->err, "");
    assert_contains(page->out, command->summary);
    g_auto(GStrv) examples = g_strsplit(command->example, "\n", -1);
    for (size_t i = 0; examples[i]; i++)
        assert_contains(page->out, examples[i]);
    for (const Option *option = command->options; option && option->name; option++) {
        g_autofree char *flag = g_strconcat("--", option->name, NULL);
        assert_contains(page->out, flag);
        assert_contains(page->out, option->help);
    }
    for (const Command *const *each = command->subcommands; each && *each; each++) {
        g_autofree char *reference = g_strdup_printf("%s-%s(1)", name, (*each)->name);
        assert_contains(page->out, reference);
    }
}

TEST(every_command_has_a_man_page_that_says_what_its_help_does)
{
    install();
    check_every_command(check_man_page);
}

static void check_completion(const Command *command, const char *path)
{
    g_autofree char *line = g_strconcat(path, " ", NULL), *words = completions(line);
    for (const Command *const *each = command->subcommands; each && *each; each++) {
        g_autofree char *word = g_strdup_printf(" %s ", (*each)->name);
        assert_contains(words, word);
    }
    g_autofree char *dashed = g_strconcat(path, " --", NULL), *options = completions(dashed);
    assert_contains(options, " --help ");
    for (const Option *option = command->options; option && option->name; option++) {
        g_autofree char *word = g_strdup_printf(" --%s ", option->name);
        assert_contains(options, word);
    }
}

TEST(bash_completes_every_command_and_option)
{
    install();
    check_every_command(check_completion);
}

TEST(bash_completes_values_and_leaves_file_names_to_the_shell)
{
    static const char *const cases[][2] = {
        {"e911sim db im", " import "},
        {"e911sim help rou", " route "},
        {"e911sim erlang e", " extended-b engset "},
        {"e911sim route t.yaml --format ", " text json csv "},
        {"e911sim route t.yaml --format = j", " json "},
        {"e911sim route t.yaml --format =", " text json csv "},
        {"e911sim route --format csv t.yaml --fr", " --from "},
        {"e911sim console --drill 1-", " 1-first-call "},
        {"e911sim console --drills --sc", " --script "},
        {"e911sim example two-t", " two-towns "},
        {"e911sim example two-towns ", "  "},
        {"e911sim run ", "  "},
        {"e911sim run t.yaml --calls -", "  "},
    };
    install();
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *words = completions(cases[i][0]);
        ck_assert_msg(strcmp(words, cases[i][1]) == 0, "'%s' offers '%s'", cases[i][0], words);
    }
}
