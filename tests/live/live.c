/* Runs the tests that play telephones, which are in Python. They spend their time waiting for the
 * switch, so two files run side by side. To run one case: python3 tests/live/calls.py WORD. */
#include "tests/support/test.h"

static void run_side_by_side(const char *prefix, const char *first, const char *second)
{
    g_autoptr(Result) result = shell("run() { %s /usr/bin/python3 -B '%s'/$1; }; "
                                     "run %s & run %s; second=$?; wait $! && exit $second",
                                     prefix, SOURCE("tests/live"), first, second);
    assert_status(result, 0);
    ck_assert_str_eq(result->err, "");
}

TEST(telephones_call_answer_and_transfer)
{
    run_side_by_side("", "calls.py", "transfers.py");
}

NETWORK_TEST(sipp_and_baresip_work_and_nothing_goes_astray)
{
    run_side_by_side(IN_OWN_NETWORK, "peers.py", "safety.py");
}
