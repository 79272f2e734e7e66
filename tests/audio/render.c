/* `audio render`, checked with dtmf2num and sox, and against the times in the traces. */
#include <math.h>

#include "tests/audio/sound.h"

#define BASIC "'" SOURCE("data/traces/basic-call.trace") "'"
#define TRANSFER "'" SOURCE("data/traces/selective-transfer.trace") "'"
#define RENDER "e911sim audio render "
#define HEAD "e911sim-trace 1\noffice " SOURCE("data/traces/office.yaml") "\n"

/* Of the first channel, in dBm0. A full-scale sine is +3.14 dBm0, and sox calls it -3.01 dB. */
static double level(const char *effects)
{
    g_autoptr(Result) result =
        shell("sox out.wav -n remix 1 %s stats 2>&1 | sed -n 's/^RMS lev dB *//p'", effects);
    ck_assert_str_ne(result->out, "");
    return g_ascii_strtod(result->out, NULL) + 3.01 + 3.14;
}

TEST(dtmf2num_reads_the_mf_and_the_keys)
{
    /* It writes KP as * and ST as #. It also takes MF 4 for the key 2, so the keys are cut out. */
    g_autoptr(Result) mf = shell(RENDER TRANSFER " --port 101.1 --out a.wav && dtmf2num a.wav");
    assert_contains(mf->out, "MF numbers:    *911#*05551234#\n");
    g_autoptr(Result) keys =
        shell(RENDER TRANSFER " --port 201.1 --from 10s --out b.wav && dtmf2num b.wav");
    assert_contains(keys->out, "DTMF numbers:  *11\n");
}

TEST(mf_has_the_documents_timing_and_ends_when_the_trace_says)
{
    /* KP 911 ST ends at 1.05 s. It is 120 ms, and then four times 60 off and 60 on (AT&T 3.75). */
    must_run(RENDER TRANSFER " --port 101.1 --out out.wav");
    const double two_tones = -7 + 3.01;
    ck_assert(isinf(level("trim 0 0.45")));
    ck_assert_double_eq_tol(level("trim 0.45 0.12"), two_tones, 0.1);
    for (int i = 0; i < 4; i++) {
        g_autofree char *gap = g_strdup_printf("trim %ds 480s", 8 * (570 + 120 * i));
        g_autofree char *tone = g_strdup_printf("trim %ds 480s", 8 * (630 + 120 * i));
        ck_assert(isinf(level(gap)));
        ck_assert_double_eq_tol(level(tone), two_tones, 0.1);
    }
    /* The PSAP rings from 4.15 s until it answers at 8.15 s: 2 s on at -19 dBm0, and then off. */
    ck_assert_double_eq_tol(level("trim 4.15 2"), -19 + 3.01, 0.1);
    ck_assert(isinf(level("trim 6.15 10")));
}

TEST(hook_states_are_markers_and_labels)
{
    must_run(RENDER TRANSFER " --port 201.1 --out out.wav --labels out.txt");
    g_autofree char *labels = read_file("out.txt");
    assert_contains(labels, "2.45\t2.45\tswitch: off-hook\n2.7\t2.95\tfar end: wink\n");
    assert_contains(labels, "18.15\t18.15\tfar end: on-hook\n18.65\t18.65\tfar end: off-hook\n");
    /* This walks the chunks, and prints each cue point's sample and label. */
    write_file("cues.py",
               "import struct\n"
               "def chunks(data):\n"
               "    while data:\n"
               "        name, size = struct.unpack_from('<4sI', data)\n"
               "        yield name, data[8:8 + size]\n"
               "        data = data[8 + size + size % 2:]\n"
               "(_, riff), = chunks(open('out.wav', 'rb').read())\n"
               "wav = dict(chunks(riff[4:]))\n"
               "at = {cue[0]: cue[5] for cue in struct.iter_unpack('<6I', wav[b'cue '][4:])}\n"
               "for name, body in chunks(wav[b'LIST'][4:]):\n"
               "    if name == b'labl':\n"
               "        print(at[struct.unpack_from('<I', body)[0]], body[4:-1].decode())\n");
    g_autoptr(Result) cues = shell("/usr/bin/python3 cues.py");
    assert_contains(cues->out, "19600 switch: off-hook\n21600 far end: wink\n");
}

TEST(stereo_has_the_far_end_on_the_left_and_the_switch_on_the_right)
{
    must_run(RENDER TRANSFER " --port 201.1 --stereo --out - | cat >both.wav && "
                             "sox both.wav left.wav remix 1 && sox both.wav right.wav remix 2");
    assert_heard("left.wav", "ringing, dtmf *11");
    assert_heard("right.wav", "mf KP 0 5551234 ST, dial-tone, ringing");
}

static const char *const supervisions[] = {"loop", "e-and-m", "operator"};

/* AT&T 3.75(d). */
TEST_EACH(a_psap_returns_ringing_whatever_its_supervision, supervisions)
{
    g_autofree char *command =
        g_strconcat(RENDER BASIC " --to 10s --stereo --set office.psaps.police-a.supervision=",
                    supervisions[_i], NULL);
    g_autofree char *caller =
        g_strconcat(command, " --port 101.1 --out - | sox - caller.wav remix 2", NULL);
    g_autofree char *psap =
        g_strconcat(command, " --port 201.1 --out - | sox - psap.wav remix 1", NULL);
    must_run(caller);
    must_run(psap);
    assert_heard("caller.wav", "ringing");
    assert_heard("psap.wav", "ringing");
}

TEST(an_excerpt_is_the_same_sound_as_that_part_of_the_whole)
{
    must_run(RENDER TRANSFER " --port 201.1 --out whole.wav && " RENDER TRANSFER
                             " --port 201.1 --from 3333ms --to 19s --out part.wav && "
                             "sox whole.wav whole.raw trim 3.333 =19 && sox part.wav part.raw && "
                             "cmp whole.raw part.raw");
}

TEST(a_line_is_named_in_any_spelling_and_a_tone_at_the_end_is_heard)
{
    write_file("a.trace", HEAD "0 > line.2055550100 off-hook\n"
                               "1 = line.2055550100 hears dial-tone\n"
                               "2 > line.2055550100 dtmf 0\n"
                               "2 = line.2055550100 hears reorder\n");
    must_run(RENDER "a.trace --port line.555-0100 --out out.wav");
    assert_heard("out.wav", "dial-tone, dtmf 0 (doubtful), reorder");
}

TEST(a_test_call_is_answered_with_busy_tone)
{
    write_file("a.trace", HEAD "ignore 201.1 tty\n0 > 201.1 test\n1 > 201.1 wink\n"
                               "2 > 201.1 tone busy\n20 = 201.1 state idle\n");
    must_run(RENDER "a.trace --port 201.1 --out out.wav --labels out.txt");
    assert_heard("out.wav", "mf KP 8 ST, busy");
    /* The switch listens for 5 s (AT&T 3.98). */
    g_autofree char *labels = read_file("out.txt");
    assert_contains(labels, "2\t7\tfar end: tone busy\n");
}

/* 205-556 is routed from north to the county's PSAP, on south. */
#define OVER_LINK                                                                                  \
    "e911sim-trace 1\noffice " SOURCE(                                                             \
        "tests/fixtures/linked.yaml") "\nignore *\n"                                               \
                                      "0 > north/101.1 off-hook\n1 > north/101.1 mf KP 911 ST\n"   \
                                      "3 > north/101.1 mf KP 0 5561234 ST\n"

static const struct {
    const char *steps, *heard;
} beyond_link[] = {
    {"8 > south/202.1 wink\n12 > south/202.1 off-hook\n14 > south/202.1 dtmf 5551234\n"
     "15 = north/101.1 hears south/202.1\n",
     "ringing, dtmf 5551234"},
    {"3 > south/202.* fail\n15 = north/101.1 hears reorder\n", "reorder"},
};

TEST_EACH(tones_and_keys_are_heard_across_a_link_and_on_it, beyond_link)
{
    g_autofree char *trace = g_strconcat(OVER_LINK, beyond_link[_i].steps, NULL);
    write_file("a.trace", trace);
    must_run(RENDER
             "a.trace --port north/101.1 --stereo --out a.wav && sox a.wav caller.wav remix 2");
    assert_heard("caller.wav", beyond_link[_i].heard);
    must_run(RENDER
             "a.trace --port north/999.1 --stereo --out a.wav && sox a.wav north.wav remix 1");
    assert_heard("north.wav", beyond_link[_i].heard);
    must_run(RENDER
             "a.trace --port south/999.1 --stereo --out a.wav && sox a.wav south.wav remix 2");
    assert_heard("south.wav", beyond_link[_i].heard);
}

TEST(digits_that_the_trace_leaves_no_time_for_are_moved_with_a_warning)
{
    write_file("a.trace", HEAD "ignore 101.1 201.1\n0 > 101.1 off-hook\n0.3 > 101.1 mf KP 911 ST\n"
                               "0.4 > 101.1 mf KP 0 5551234 ST\n1 = count ANC 1\n");
    g_autoptr(Result) result = shell(RENDER "a.trace --port 101.1 --out out.wav");
    assert_status(result, 0);
    assert_contains(result->err, "too little time to send the digits that end at 0.3 s");
    assert_heard("out.wav", "mf KP 911 ST, mf KP 0 5551234 ST");
}

static const struct {
    const char *steps, *options;
    int status;
    const char *message;
} refusals[] = {
    {"", "--out out.wav", 2, "expected both --port"},
    {"", "--port 101.9 --out out.wav", 2, "group 101 has members 1 to"},
    {"", "--port 101.2 --out out.wav", 2, "found no signal on '101.2'"},
    {"", "--port tty --out out.wav", 2, "found no signal on 'tty'"},
    {"", "--port 101.1 --from 1h --out out.wav", 2, "where the sound ends"},
    {"", "--port 101.1 --out a.trace", 2, "a.trace"},
    {"2 > 101.1 on-hook\n30000 = count ANC 0\n", "--port 101.1 --out out.wav", 2,
     "with --from and --to"},
    {"2 < 101.1 off-hook\n", "--port 101.1 --out out.wav", 1, "the trace does not pass"},
    {"2 > 101.1 shout\n", "--port 101.1 --out out.wav", 2, "a.trace:6:"},
};

TEST_EACH(what_cannot_be_rendered_is_refused_and_nothing_is_written, refusals)
{
    g_autofree char *trace = g_strconcat(HEAD "ignore tty\n0 > 101.1 off-hook\n0..1 < 101.1 wink\n",
                                         refusals[_i].steps, NULL);
    write_file("a.trace", trace);
    g_autoptr(Result) result = shell(RENDER "a.trace %s", refusals[_i].options);
    assert_status(result, refusals[_i].status);
    assert_contains(result->err, refusals[_i].message);
    ck_assert(!g_file_test("out.wav", G_FILE_TEST_EXISTS));
    g_autofree char *after = read_file("a.trace");
    ck_assert_str_eq(after, trace);
}
