/* The test harness: Check, with tests that register themselves, and the usual fixtures.
 *
 * Each test runs in a process of its own, in a fresh scratch folder that is removed afterwards. */
#pragma once

#include <check.h>
#include <glib.h>
#include <json-glib/json-glib.h>
#include <stdbool.h>
#include <string.h>

#include "network/simulation.h"
#include "scenario/scenario.h"

/* A test is skipped if the machine lacks what it needs. */
typedef enum { NEEDS_NOTHING, NEEDS_SHARED, NEEDS_OWN_NETWORK } TestNeed;

typedef struct Registration Registration;
struct Registration {
    const TTest *const *test;
    int rounds;
    TestNeed need;
    Registration *next;
};

void test_register(Registration *registration);

#define REGISTERED_TEST(name, rounds, need)                                                        \
    static const TTest *name;                                                                      \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        static Registration registration = {&name, rounds, need, NULL};                            \
        test_register(&registration);                                                              \
    }                                                                                              \
    START_TEST(name)

#define TEST(name) REGISTERED_TEST(name, 1, NEEDS_NOTHING)
/* Runs once for each element of a table, with `_i` as its index. */
#define TEST_EACH(name, table) REGISTERED_TEST(name, G_N_ELEMENTS(table), NEEDS_NOTHING)
/* Needs the cases and outside data in ../shared, and is skipped where there is no such folder. */
#define SHARED_TEST(name) REGISTERED_TEST(name, 1, NEEDS_SHARED)
/* Needs a network namespace, which some containers do not allow. IN_OWN_NETWORK goes in front of a
 * command, and gives it one that has only loopback. */
#define NETWORK_TEST(name) REGISTERED_TEST(name, 1, NEEDS_OWN_NETWORK)
#define IN_OWN_NETWORK                                                                             \
    "unshare --map-root-user --net sh -c '/bin/ip link set lo up && exec \"$@\"' - "

/* Absolute paths, for use in string concatenation: SOURCE("data/x.yaml"). */
#define SOURCE(path) SOURCE_ROOT "/" path
#define SHARED(path) SOURCE_ROOT "/../shared/" path
/* The office that most tests use. */
#define TWO_TOWNS SOURCE("tests/fixtures/two-towns.yaml")
/* A mated pair of tandems. */
#define LINKED SOURCE("tests/fixtures/linked.yaml")

void write_file(const char *path, const char *text);
char *read_file(const char *path);

typedef struct {
    int status;
    char *out, *err;
} Result;

void result_free(Result *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Result, result_free)

/* Runs a line of bash in which `e911sim` is the program under test. A sanitizer's report fails. */
Result *shell(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* The same, for a command that must exit 0 and print JSON. */
JsonNode *shell_json(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* The number at a path such as "groups/101/offered", which must exist. */
double json_number(JsonNode *root, const char *path);
const char *json_string(JsonNode *root, const char *path);

#define assert_status(result, expected)                                                            \
    ck_assert_msg((result)->status == (expected), "exit %d, not %d:\n%.1500s%.1500s",              \
                  (result)->status, (expected), (result)->err, (result)->out)
#define assert_contains(text, part)                                                                \
    ck_assert_msg(strstr((text), (part)), "no '%s' in:\n%.3000s", (part), (text))

/* Loads a scenario that must be valid. `settings` are PATH=VALUE, one to a line; or NULL. */
Scenario *load_scenario(const char *path, const char *settings);
/* Checks the switch's invariants after every event from now on. `listener` must outlast it. */
typedef struct {
    Listener listener;
    Tandem *tandem;
} Auditor;

void audit_every_event(Auditor *auditor, Tandem *tandem);
