/* Runs the registered tests, shared out over one worker for each processor. */
#include <ftw.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/test.h"

enum { TIMEOUT_SECONDS = 180 };

/* In memory that all the workers share. */
typedef struct {
    int next, passed, failed, skipped;
} Score;

static Registration *registrations;

void test_register(Registration *registration)
{
    registration->next = registrations;
    registrations = registration;
}

/* FOLDER/FILE/NAME */
static char *full_name(const TTest *test)
{
    const char *path = g_strrstr(test->file, "tests/") + strlen("tests/");
    return g_strdup_printf("%.*s/%s", (int)(strlen(path) - strlen(".c")), path, test->name);
}

static bool is_wanted(const char *name, char **patterns)
{
    for (char **pattern = patterns; *pattern; pattern++) {
        if (strstr(name, *pattern))
            return true;
    }
    return !*patterns;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static bool run_round(const char *name, const TTest *test, int round)
{
    g_autofree char *scratch = g_dir_make_tmp("e911sim-test-XXXXXX", NULL);
    if (!scratch || chdir(scratch) != 0)
        return false;
    Suite *suite = suite_create(name);
    TCase *tcase = tcase_create(name);
    tcase_set_timeout(tcase, TIMEOUT_SECONDS);
    tcase_add_loop_test(tcase, test, round, round + 1);
    suite_add_tcase(suite, tcase);
    SRunner *runner = srunner_create(suite);
    const gint64 started = g_get_monotonic_time();
    srunner_run_all(runner, CK_SILENT);
    const double seconds = (double)(g_get_monotonic_time() - started) / G_USEC_PER_SEC;
    const bool passed = srunner_ntests_run(runner) == 1 && srunner_ntests_failed(runner) == 0;
    TestResult **failures = srunner_failures(runner);
    if (srunner_ntests_failed(runner) > 0)
        printf("FAIL %s [%d]\n%s:%d: %s\n", name, round, tr_lfile(failures[0]), tr_lno(failures[0]),
               tr_msg(failures[0]));
    else if (seconds > 5)
        printf("slow %s [%d]: %.0f s\n", name, round, seconds);
    fflush(stdout);
    free(failures);
    srunner_free(runner);
    return chdir("/") == 0 && nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS) == 0 && passed;
}

static bool is_available(TestNeed need)
{
    if (need == NEEDS_SHARED)
        return g_file_test(SHARED("cases"), G_FILE_TEST_IS_DIR);
    if (need == NEEDS_NOTHING)
        return true;
    int status = 0;
    return g_spawn_command_line_sync(IN_OWN_NETWORK "true", NULL, NULL, &status, NULL) &&
           status == 0;
}

static void work(Score *score, char **patterns)
{
    int index = 0, mine = g_atomic_int_add(&score->next, 1);
    for (const Registration *each = registrations; each; each = each->next) {
        g_autofree char *name = full_name(*each->test);
        for (int round = 0; is_wanted(name, patterns) && round < each->rounds; round++) {
            if (index++ != mine)
                continue;
            if (!is_available(each->need))
                g_atomic_int_inc(&score->skipped);
            else if (run_round(name, *each->test, round))
                g_atomic_int_inc(&score->passed);
            else
                g_atomic_int_inc(&score->failed);
            mine = g_atomic_int_add(&score->next, 1);
        }
    }
}

int main(int argc, char **argv)
{
    (void)argc;
    g_autofree char *path = g_strconcat(PROGRAM_FOLDER ":", g_getenv("PATH"), NULL);
    g_setenv("PATH", path, TRUE);
    Score *score =
        mmap(NULL, sizeof *score, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    for (guint worker = 0; worker < g_get_num_processors(); worker++) {
        if (fork() == 0) {
            work(score, argv + 1);
            _exit(0);
        }
    }
    for (int status = 0; wait(&status) > 0;)
        score->failed += status != 0;
    printf("%d passed, %d failed", score->passed, score->failed);
    if (score->skipped)
        printf(", %d skipped", score->skipped);
    putchar('\n');
    return score->failed > 0 || score->passed + score->skipped == 0;
}
