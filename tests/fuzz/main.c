/* Picks the target that FUZZ_TARGET names, and keeps it inside a scratch folder. */
#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/byte_source.h"
#include "base/error.h"
#include "base/outputs.h"
#include "tests/fuzz/fuzz.h"
#include "translators/dms/dms.h"

/* An import tells a file's kind from its content, so three targets differ only in their seeds. */
static const struct {
    const char *name;
    FuzzTarget *take;
} targets[] = {{"values", fuzz_values},     {"scenario", fuzz_scenario},
               {"settings", fuzz_settings}, {"log", fuzz_log},
               {"routing", fuzz_routing},   {"trace", fuzz_trace},
               {"messages", fuzz_messages}, {"csv", fuzz_import},
               {"fts", fuzz_import},        {"nena", fuzz_import},
               {"3780", fuzz_3780},         {"ali", fuzz_ali},
               {"archive", fuzz_archive},   {"workbook", fuzz_workbook},
               {"console", fuzz_console},   {"drill", fuzz_drill},
               {"shard", fuzz_shard},       {"wav", fuzz_wav},
               {"init", fuzz_init},         {"classroom", fuzz_classroom},
               {"sdp", fuzz_sdp},           {"rtp", fuzz_rtp}};

static const char *const examples[] = {"data/traces/office.yaml", "data/scenarios/mated-pair.yaml",
                                       "data/town/msag.csv",      "data/town/subscribers.csv",
                                       "data/town/pbx-load.fts",  "tests/fixtures/linked.yaml"};

static FuzzTarget *target;
static char *scratch;

const char *scratch_path(const char *name)
{
    g_autofree char *path = g_build_filename(scratch, name, NULL);
    return g_intern_string(path);
}

const char *scratch_write(const char *name, const char *bytes, size_t size)
{
    const char *path = scratch_path(name);
    /* Some file systems flush a file that is overwritten, but not a new one. */
    g_unlink(path);
    g_assert_true(
        g_file_set_contents_full(path, bytes, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    return path;
}

static void remove_scratch(void)
{
    g_autoptr(GDir) folder = g_dir_open(scratch, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));)
        g_unlink(scratch_path(name));
    g_rmdir(scratch);
}

static bool is_in_scratch(const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    return strcmp(folder, scratch) == 0 || fail_input(error, "outside the scratch folder");
}

/* An input can name any file. The linker sends every way of opening one through here. */
__typeof__(byte_source_open) __real_byte_source_open, __wrap_byte_source_open;
__typeof__(dms_open) __real_dms_open, __wrap_dms_open;
__typeof__(outputs_open) __real_outputs_open, __wrap_outputs_open;

ByteSource *__wrap_byte_source_open(const char *path, GError **error)
{
    return is_in_scratch(path, error) ? __real_byte_source_open(path, error) : NULL;
}

Dms *__wrap_dms_open(const char *path, DmsAccess access, GError **error)
{
    return is_in_scratch(path, error) ? __real_dms_open(path, access, error) : NULL;
}

/* Whatever file is named, this one is written. */
FILE *__wrap_outputs_open(Outputs *outputs, const char *path, GError **error)
{
    (void)path;
    return __real_outputs_open(outputs, scratch_path("output"), error);
}

void check_switch(const Tandem *tandem)
{
    g_autofree char *fault = tandem_audit(tandem);
    g_assert_cmpstr(fault, ==, NULL);
}

void check_problems(Problems *problems)
{
    g_autofree char *text = g_strdelimit(problems_text(problems), "\n", ' ');
    g_autofree char *safe = words_printable(text);
    g_assert_cmpstr(text, ==, safe);
}

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc, (void)argv;
    for (size_t i = 0; i < G_N_ELEMENTS(targets); i++) {
        if (g_strcmp0(g_getenv("FUZZ_TARGET"), targets[i].name) == 0)
            target = targets[i].take;
    }
    if (!target) {
        fputs("FUZZ_TARGET must name one of the targets that tests/fuzz/run lists\n", stderr);
        exit(2);
    }
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    /* Not g_get_tmp_dir, which would go on giving its first answer. */
    scratch = g_build_filename(g_getenv("TMPDIR") ? g_getenv("TMPDIR") : "/tmp",
                               "e911sim-fuzz-XXXXXX", NULL);
    g_assert_nonnull(g_mkdtemp(scratch));
    atexit(remove_scratch);
    /* The libraries put their temporary files, and look for time zones, there as well. */
    g_setenv("TMPDIR", scratch, TRUE);
    g_setenv("TZDIR", scratch_path("zones"), TRUE);
    for (size_t i = 0; i < G_N_ELEMENTS(examples); i++) {
        g_autofree char *path = g_build_filename(SOURCE_ROOT, examples[i], NULL);
        g_autofree char *text = NULL;
        gsize size = 0;
        g_assert_true(g_file_get_contents(path, &text, &size, NULL));
        scratch_write(strrchr(examples[i], '/') + 1, text, size);
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *bytes = g_malloc0(size + 1);
    memcpy(bytes, data, size);
    target(bytes, size);
    return 0;
}
