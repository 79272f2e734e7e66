/* A build without the libraries of the optional features. */
#include "tests/support/test.h"

static const struct {
    const char *command, *package, *option;
} features[] = {
    {"audio decode a.wav", "libsndfile1-dev", "-Daudio=enabled"},
    {"audio render a.trace --port 101.1 --out a.wav", "libspandsp-dev", "-Daudio=enabled"},
    {"classroom", "libsoup-3.0-dev", "-Dclassroom=enabled"},
    {"live a.yaml", "libsofia-sip-ua-glib-dev", "-Dlive=enabled"},
};

TEST_EACH(a_command_that_is_left_out_says_how_to_get_it, features)
{
    g_autoptr(Result) result = shell(
        "'" PROGRAM_FOLDER "/tests/package/e911sim-without-features' %s", features[_i].command);
    assert_status(result, 3);
    assert_contains(result->err, features[_i].package);
    assert_contains(result->err, features[_i].option);
}
