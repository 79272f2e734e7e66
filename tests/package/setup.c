/* A user's first steps: tools/e911sim on a bare system, and Meson without the tests' libraries. */
#include <glib/gstdio.h>

#include "tests/support/test.h"

static void mock_command(const char *name, const char *script)
{
    g_autofree char *path = g_build_filename("mocks", name, NULL);
    g_autofree char *text = g_strconcat("#!/bin/sh\n", script, "\n", NULL);
    write_file(path, text);
    ck_assert_int_eq(g_chmod(path, 0755), 0);
}

/* Copies the scripts, and mocks a system that lacks two packages, and whose tools are all noisy. */
static void mock_a_new_system(void)
{
    g_autoptr(Result) result =
        shell("mkdir mocks tools && cp " SOURCE("tools/{e911sim,setup.sh,packages.txt}") " tools");
    assert_status(result, 0);
    mock_command("id", "echo 1000");
    mock_command("sudo", "exec \"$@\"");
    mock_command("dpkg-query", "shift 2; for package; do case $package in "
                               "meson | tzdata) [ -f installed ] || continue; esac; "
                               "echo $package installed; done");
    mock_command("apt-get", "echo noise; echo noise >&2; "
                            "case $* in *' install '*' meson tzdata') touch installed; esac");
    mock_command("meson", "echo noise; touch build/release/build.ninja");
    mock_command("ninja",
                 "echo noise; [ -e $2/e911sim ] && exit; "
                 "echo '[1/2] Compiling'; echo '[2/2] Linking'; ln -s /bin/echo $2/e911sim");
}

static Result *run_from_the_checkout(void)
{
    return shell("PATH=$PWD/mocks:$PATH tools/e911sim the output");
}

TEST(the_first_run_prints_a_line_for_each_step_and_the_second_prints_none)
{
    mock_a_new_system();
    g_autoptr(Result) first = run_from_the_checkout();
    assert_status(first, 0);
    ck_assert_str_eq(first->out, "the output\n");
    ck_assert_str_eq(first->err,
                     "Updating the package lists, in order to install: meson tzdata\n"
                     "Installing the packages\n"
                     "Configuring the build in build/release/\n"
                     "Compiling in build/release/; a full build takes about a minute\n");
    g_autoptr(Result) second = run_from_the_checkout();
    assert_status(second, 0);
    ck_assert_str_eq(second->out, "the output\n");
    ck_assert_str_eq(second->err, "");
}

TEST(a_feature_is_installed_and_built_when_its_command_is_first_run)
{
    mock_a_new_system();
    mock_command("dpkg-query", "shift 2; for package; do case $package in "
                               "libsofia*) [ -f status ] || continue; esac; "
                               "echo $package installed; done");
    mock_command("apt-get", "case $* in *' install '*) touch status; esac");
    mock_command("meson", "rules=build/release/build.ninja; echo $2 >>configured; "
                          "if [ -f status ]; then echo >$rules; else "
                          "echo liboptional.a.p/tools_live_left_out.c.o >$rules; "
                          "touch -d yesterday $rules; fi");
    g_autoptr(Result) result =
        shell("export PATH=$PWD/mocks:$PATH DPKG_ADMINDIR=$PWD; "
              "for command in run live live; do tools/e911sim $command 2>&1; done; cat configured");
    assert_status(result, 0);
    ck_assert_str_eq(result->out,
                     "Configuring the build in build/release/\n"
                     "Compiling in build/release/; a full build takes about a minute\n"
                     "run\n"
                     "Updating the package lists, in order to install: libsofia-sip-ua-glib-dev\n"
                     "Installing the packages\n"
                     "live\nlive\n-Dtests=false\n--reconfigure\n");
}

static const char *const steps[] = {"apt-get", "meson", "ninja"};

TEST_EACH(a_step_that_fails_shows_its_log_and_no_other, steps)
{
    mock_a_new_system();
    mock_command(steps[_i], "echo the story; echo the cause >&2; exit 1");
    g_autoptr(Result) result = run_from_the_checkout();
    assert_status(result, 3);
    ck_assert_str_eq(result->out, "");
    assert_contains(result->err, "the story\nthe cause\n");
    ck_assert_ptr_null(strstr(result->err, "noise"));
}

TEST(a_failed_update_does_not_stop_the_install)
{
    mock_a_new_system();
    mock_command("apt-get", "case $* in *update) exit 100; esac");
    g_autoptr(Result) result = run_from_the_checkout();
    assert_status(result, 0);
}

static const struct {
    const char *hidden, *option;
    int status;
    const char *message;
} configurations[] = {
    {"check", "", 0, "The tests are skipped, because the library check is missing"},
    {"json-glib-1.0", "-Dtests=true", 1, "install the package libjson-glib-dev"},
    {"check", "-Dtests=false", 0, "Build targets in project"},
};

TEST_EACH(meson_needs_the_tests_libraries_only_if_the_tests_are_asked_for, configurations)
{
    g_autoptr(Result) result =
        shell("mkdir pc; for folder in $(pkg-config --variable pc_path pkg-config | tr : ' ') "
              "${PKG_CONFIG_PATH//:/ }; do cp -fs $folder/*.pc pc 2>/dev/null; done; rm pc/%s.pc; "
              "PKG_CONFIG_PATH= PKG_CONFIG_LIBDIR=$PWD/pc meson setup %s build '" SOURCE_ROOT "' | "
              "tail -n 20",
              configurations[_i].hidden, configurations[_i].option);
    assert_status(result, configurations[_i].status);
    assert_contains(result->out, configurations[_i].message);
    if (result->status == 0) {
        g_autofree char *targets = read_file("build/meson-info/intro-targets.json");
        assert_contains(targets, "\"e911sim\"");
        ck_assert_ptr_null(strstr(targets, "e911sim-tests"));
    }
}
