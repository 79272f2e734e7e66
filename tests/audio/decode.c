/* `audio decode`, on recordings that sox and eSpeak make. */
#include "tests/audio/sound.h"

#define ANI "K05551234S"
#define GOOD_ANI "mf KP 0 5551234 ST"
/* This is said only of keys about which there is no other doubt. */
#define NOT_WHOLE "not 911, a whole number or a transfer code"

/* Each turns in.wav into out.wav. */
static const char *const copies[] = {
    "cp in.wav out.wav",
    "sox in.wav -e mu-law out.wav",
    "sox in.wav -e a-law out.wav",
    "sox in.wav -e ima-adpcm out.wav",
    "sox in.wav -r 11025 -b 8 out.wav",
    "sox in.wav -r 16000 -B out.wav",
    "sox in.wav -r 44100 -c 2 out.wav",
    "sox in.wav -r 48000 -e float out.wav",
    "sox in.wav -r 96000 -b 24 -c 2 out.wav",
    "sox in.wav out.wav remix 0 1",
    "sox in.wav out.wav remix 1 1v-1", /* a mix of these two would be silent */
    "sox in.wav out.wav gain -50",
    "sox in.wav out.wav dcshift 0.3",
    "sox in.wav out.wav gain 15", /* clips */
    "sox in.wav out.wav speed 1.014 pad 0.007",
    "sox -R in.wav n.wav synth whitenoise vol 0.08; sox -m in.wav n.wav out.wav",
    "sox in.wav n.wav synth sine 60 vol 0.2; sox -m in.wav n.wav out.wav",
    "sox in.wav n.wav synth sine 180 vol 0.4; sox -m in.wav n.wav out.wav", /* louder than MF */
};

TEST_EACH(a_string_is_read_however_it_was_recorded, copies)
{
    make_string("in.wav", (String){.mf = ANI});
    must_run(copies[_i]);
    assert_heard("out.wav", GOOD_ANI);
    g_autoptr(Result) result = shell("e911sim audio decode - <out.wav");
    assert_contains(result->out, "The caller is 555-1234.");
    ck_assert_msg(!strstr(result->out, "Timing"), "%s", result->out);
    ck_assert_str_eq(result->err, "");
    g_autoptr(JsonNode) root = shell_json("cat out.wav | e911sim audio decode - --format json");
    ck_assert_double_eq_tol(json_number(root, "signals/0/at"), 0.5, 0.0025);
}

static const struct {
    String string;
    const char *heard, *said;
} strings[] = {
    /* Every symbol. MF 4 and 7 are close to the keys 2 and 3. */
    {{.mf = "K1234567890S~KP~KQ~KR"}, "mf KP 1234567890 ST, mf KP STP, mf KP ST2P, mf KP ST3P", ""},
    {{.keys = "1234567890*#"}, "dtmf 1234567890*# (doubtful)", NOT_WHOLE},
    {{.mf = "K4747S"}, "mf KP 4747 ST", ""},
    {{.keys = "2323232"}, "dtmf 2323232", "A call to 232-3232."},
    {{.keys = "3"}, "dtmf 3 (doubtful)", NOT_WHOLE},
    {{.keys = "333", .detune = 0.007}, "dtmf 333 (doubtful)", "fit MF and keys about equally"},
    {{.keys = "9~1~1", .tone = 300}, "dtmf 911", "An emergency call."},
    {{.keys = "*11"}, "dtmf *11", "transfer code"},
    /* What a string means: AT&T 3.60, 3.75 and 3.98, and BellSouth 2005 2.1(a). */
    {{.mf = "K911S" ANI}, "mf KP 911 ST, " GOOD_ANI, "As the called number: an emergency call"},
    {{.mf = "K1S"}, "mf KP 1 ST", "a multiparty line"},
    {{.mf = "K2S"}, "mf KP 2 ST", "an ANI failure"},
    {{.mf = "K8S"}, "mf KP 8 ST", "a test call"},
    {{.mf = "K0555123S"},
     "mf KP 0555123 ST",
     "reject it (ANF), because it has the information digit 0 and 6 more"},
    {{.mf = "K55551234S"}, "mf KP 5 5551234 ST", "NPD 1 and 555-1234, shown flashing"},
    {{.mf = "K09110012S"}, "mf KP 0 9110012 ST", "the tandem has no number"},
    {{.mf = "K402055551234P"}, "mf KP 40 2055551234 STP", "205-555-1234, shown steady"},
    {{.mf = "K002055551234SK2055110001S"},
     "mf KP 00 2055551234 ST KP 2055110001 ST",
     "the pseudo-ANI is 205-511-0001"},
    {{.mf = "K002055551234SK2055110001S"},
     "mf KP 00 2055551234 ST KP 2055110001 ST",
     "(ANF), because it has the information digit 0 and 11 more"},
    {{.mf = "K02057286603SK00012055551234S"},
     "mf KP 02057286603 ST KP 00012055551234 ST",
     "a call to 205-728-6603, with the ANI 205-555-1234."},
    /* The dialling plan: AT&T 2.01 and 3.86. */
    {{.keys = "12055551234"}, "dtmf 12055551234", "A call to 205-555-1234."},
    {{.keys = "*6601"}, "dtmf *6601", "transfer code"},
    {{.keys = "9911"}, "dtmf 9911", "dials 9 first: an emergency call."},
    {{.keys = "95551234"}, "dtmf 95551234", "dials 9 first: a call to 555-1234."},
    {{.keys = "9115551"}, "dtmf 9115551 (doubtful)", "first 3 keys count: a call to 911."},
    {{.keys = "55512345678"}, "dtmf 55512345678 (doubtful)", "7 keys count: a call to 555-1234."},
    /* At another speed, keys are other keys. 48,000 / 44,100 is 1.088. */
    {{.keys = "5551212"}, "dtmf 5551212", "A call to 555-1212."},
    {{.keys = "5551212", .detune = 0.1}, "dtmf 9995656 (doubtful)", "fast, the keys were 5551212"},
    {{.keys = "5551212", .detune = 0.09}, "dtmf 9995656 (doubtful)", "fast, the keys were 5551212"},
    {{.keys = "9995656", .detune = -0.1}, "dtmf 5551212 (doubtful)", "slow, the keys were 9995656"},
    {{.keys = "5551234", .detune = 0.005}, "dtmf 5551234", "A call to 555-1234."},
    /* Timing: AT&T 3.75 and 3.86. */
    {{.mf = ANI, .key_pulse = 100}, GOOD_ANI, "ms; AT&T 3.75 has 115 to 125"},
    {{.mf = ANI, .tone = 70}, GOOD_ANI, "Timing: Tone"},
    {{.mf = ANI, .tone = 50}, GOOD_ANI, "Timing: Tone"},
    {{.mf = ANI, .gap = 40}, GOOD_ANI, "Timing: The gap before tone"},
    {{.keys = "*11", .tone = 42}, "dtmf *11", "AT&T 3.86 has at least 50"},
    /* Damage. */
    {{.mf = ANI, .detune = 0.03}, GOOD_ANI " (doubtful)", "% off frequency"},
    {{.mf = ANI, .twist = -10}, GOOD_ANI " (doubtful)", "its twist is 10 dB"},
    {{.mf = "K0555_234S"}, "mf KP 0555234 ST (doubtful)", "before tone 6 is long enough"},
    {{.mf = "K0555!234S"}, "mf KP 0555 ? 234 ST (doubtful)", "Tone 6 is 700 Hz alone"},
    {{.keys = "!~1~1", .tone = 150}, "dtmf ?11 (doubtful)", "Tone 1 is 700 Hz alone"},
    {{.mf = "05551234S"}, "mf 0 5551234 ST (doubtful)", "If it was read right: As ANI"},
    {{.mf = "K05551234"}, "mf KP 0 5551234 (doubtful)", "the tandem would time out"},
    {{.mf = "K0000S", .detune = 0.055}, "mf ? ? ? ? ? ? (doubtful)", "which is no digit"},
};

TEST_EACH(a_string_is_read_and_explained_or_doubted, strings)
{
    make_string("in.wav", strings[_i].string);
    assert_heard("in.wav", strings[_i].heard);
    g_autoptr(Result) result = shell("e911sim audio decode in.wav");
    assert_status(result, 0);
    assert_contains(result->out, strings[_i].said);
}

static const String at_the_limits[] = {{.mf = ANI, .key_pulse = 115, .tone = 55, .gap = 65},
                                       {.mf = ANI, .key_pulse = 125, .tone = 65, .gap = 55},
                                       {.keys = "1234567890*#"}};

TEST_EACH(timing_at_the_limit_is_not_flagged, at_the_limits)
{
    make_string("in.wav", at_the_limits[_i]);
    g_autoptr(Result) result = shell("e911sim audio decode in.wav");
    assert_contains(result->out, "1234");
    ck_assert_msg(!strstr(result->out, "Timing"), "%s", result->out);
}

TEST(each_channel_is_read_by_itself)
{
    make_string("left.wav", (String){.mf = ANI});
    make_string("right.wav", (String){.keys = "_5550100"});
    must_run("sox -M left.wav right.wav both.wav");
    assert_heard("both.wav", GOOD_ANI ", dtmf 5550100");
    g_autoptr(JsonNode) root = shell_json("e911sim audio decode both.wav --format json");
    ck_assert_double_eq(json_number(root, "signals/0/channels/0"), 1);
    ck_assert_double_eq(json_number(root, "signals/1/channels/0"), 2);
}

TEST(keys_are_told_from_mf_in_one_recording_and_over_dial_tone)
{
    make_string("mf.wav", (String){.mf = ANI});
    make_string("keys.wav", (String){.keys = "3232323"});
    must_run(
        "sox -r 8000 -c 2 -n -c 1 -b 16 dial.wav synth 0.55 sine 350 sine 440 remix 1v0.1,2v0.1 && "
        "sox -m keys.wav dial.wav dialled.wav && sox mf.wav dialled.wav mf.wav all.wav");
    assert_heard("all.wav", GOOD_ANI ", dial-tone, dtmf 3232323, " GOOD_ANI);
}

static const char *const dialled[] = {"911", "*11", "*6601", "5551234"};

TEST_EACH(the_loss_of_any_key_is_doubted_even_at_the_pace_of_a_hand, dialled)
{
    for (size_t lost = 0; dialled[_i][lost]; lost++) {
        g_autofree char *keys = g_strdup(dialled[_i]);
        keys[lost] = '_';
        make_string("in.wav", (String){.keys = keys, .tone = 100, .gap = 200});
        g_autofree char *expected =
            g_strdup_printf("dtmf %.*s%s (doubtful)", (int)lost, keys, keys + lost + 1);
        assert_heard("in.wav", expected);
    }
}

TEST(a_strong_echo_of_keys_is_doubted)
{
    make_string("in.wav", (String){.keys = "911", .tone = 80, .gap = 200});
    must_run("sox in.wav out.wav echo 1 1 140 0.5");
    assert_heard("out.wav", "dtmf 991111 (doubtful)");
}

/* The digit 1 sounds from 1.16 s to 1.22 s. The last two cuts take 10 ms each from a tone and a
 * gap. */
static const char *const cuts[] = {"=1.14 =1.24", "=1.15 =1.29", "=1.09 =1.23"};

TEST_EACH(a_digit_that_was_spliced_out_is_doubted, cuts)
{
    make_string("in.wav", (String){.mf = ANI});
    g_autofree char *command = g_strconcat("sox in.wav out.wav trim 0 ", cuts[_i], NULL);
    must_run(command);
    assert_heard("out.wav", "mf KP 0555234 ST (doubtful)");
}

static const struct {
    const char *make;
    bool warns;
} endings[] = {
    {"(cat in.wav; tail -c +45 in.wav) >out.wav", true},
    {"(cat in.wav; head -c 128 /dev/zero) >out.wav", false},
    {"(cat in.wav; printf 'JUNK\\0\\4\\0\\0'; head -c 1024 /dev/zero) >out.wav", false},
};

TEST_EACH(sound_that_the_header_does_not_count_is_pointed_out, endings)
{
    make_string("in.wav", (String){.mf = ANI});
    must_run(endings[_i].make);
    g_autoptr(Result) result = shell("e911sim audio decode out.wav");
    assert_contains(result->out, GOOD_ANI);
    if (endings[_i].warns)
        assert_contains(result->err, "more bytes follow and were not read");
    else
        ck_assert_str_eq(result->err, "");
}

TEST(heavy_clipping_is_doubted)
{
    make_string("in.wav", (String){.mf = ANI});
    must_run("sox in.wav out.wav gain 40");
    assert_heard("out.wav", GOOD_ANI " (doubtful)");
}

TEST(a_string_longer_than_a_register_is_given_in_doubtful_parts)
{
    g_autofree char *ones = g_strnfill(63, '1');
    g_autofree char *keys = g_strconcat(ones, "911", NULL);
    make_string("in.wav", (String){.keys = keys});
    g_autofree char *expected = g_strdup_printf("dtmf %s (doubtful), dtmf 911 (doubtful)", ones);
    assert_heard("in.wav", expected);
}

TEST(a_file_that_is_cut_short_is_read_as_far_as_it_goes)
{
    make_string("in.wav", (String){.mf = ANI});
    /* The header, and 1.2 s: the fourth digit ends at 1.1 s, and the fifth at 1.22. */
    must_run("head -c $((44 + 2 * 9600)) in.wav >cut.wav");
    assert_heard("cut.wav", "mf KP 05551 (doubtful)");
    g_autoptr(Result) result = shell("e911sim audio decode cut.wav");
    assert_contains(result->out, "The recording ends here");
    assert_contains(result->err, "the sound ends at 1.200 s, but the header promises more");
    ck_assert_ptr_null(strstr(result->out, "Timing"));
}

TEST(samples_that_are_not_numbers_spoil_nothing_else)
{
    make_string("in.wav", (String){.mf = ANI});
    must_run("sox in.wav -r 16000 -e float out.wav && printf '\\377%.0s' {1..64} | "
             "dd of=out.wav bs=1 seek=1000 conv=notrunc");
    assert_heard("out.wav", GOOD_ANI);
    g_autoptr(Result) result = shell("e911sim audio decode out.wav");
    assert_contains(result->err, "found samples that are not numbers");
}

/* The precise tone plan. */
static const struct {
    const char *synth, *heard;
} tones[] = {
    {"2 sine 350 sine 440", "dial-tone"},
    {"0.2 sine 350 sine 440", "dial-tone"},
    {"2 sine 440 sine 480 pad 0 4 repeat 2", "ringing"},
    {"0.5 sine 480 sine 620 pad 0 0.5 repeat 3", "busy"},
    {"0.25 sine 480 sine 620 pad 0 0.25 repeat 5", "reorder"},
    {"0.25 sine 480 sine 480 pad 0 0.25 repeat 5", "high-tone"},
    {"2 sine 1004 sine 1004", "milliwatt"},
    {"0.25 sine 480 sine 620", "reorder (doubtful)"},
    {"3 sine 480 sine 620", "busy (doubtful)"},
    {"3 sine 480 sine 480", ""},
    {"0.2 sine 1400 sine 1400 pad 0 1 repeat 3", ""},
};

TEST_EACH(a_tone_is_named_by_its_frequencies_and_cadence, tones)
{
    g_autofree char *command =
        g_strdup_printf("sox -r 8000 -c 2 -n -c 1 -b 16 in.wav synth %s remix 1v0.1,2v0.1 pad 1 1",
                        tones[_i].synth);
    must_run(command);
    assert_heard("in.wav", tones[_i].heard);
}

TEST(a_low_vowel_is_not_dial_tone)
{
    /* The fourth to sixth harmonics of 88 Hz. */
    must_run("sox -r 8000 -c 3 -n -c 1 -b 16 in.wav synth 0.2 sine 352 sine 440 sine 528 "
             "remix 1v0.1,2v0.1,3v0.02 pad 1 1");
    assert_heard("in.wav", "");
}

#define WORDS                                                                                      \
    "yes 'Nine one one, where is your emergency? There is a fire at twelve Elm Street, and I "     \
    "can see smoke in the hall. Please stay on the line while I transfer you.' | head -n 8 | "

static const char *const no_signals[] = {
    "sox -R -r 8000 -n -b 16 in.wav synth 60 whitenoise vol 0.5",
    "sox -R -r 8000 -n -b 16 in.wav synth 60 pinknoise vol 0.01",
    "sox -R -r 8000 -n -e a-law in.wav trim 0 60",
    WORDS "espeak-ng -w in.wav",
    WORDS "espeak-ng -v en-us+f3 -w in.wav",
    WORDS "espeak-ng -v en+f5 -p 99 -w in.wav",
};

TEST_EACH(nothing_is_found_in_a_minute_of_noise_or_speech, no_signals)
{
    g_autoptr(Result) made = shell("%s; soxi -D in.wav", no_signals[_i]);
    ck_assert_double_ge(g_ascii_strtod(made->out, NULL), 60);
    assert_heard("in.wav", "");
}

static const struct {
    const char *make, *message;
} bad_files[] = {
    {"true", "cannot read 'in.wav'"},
    {": >in.wav", "in.wav: found an empty file"},
    {"echo 'KP 911 ST, as text' >in.wav", "in.wav: found no WAV header"},
    {"sox -n -t flac in.wav trim 0 1", "in.wav: found no WAV header"},
    {"sox -n a.wav trim 0 1; head -c 30 a.wav >in.wav", "in.wav: found a WAV file that is damaged"},
    {"sox -n in.wav trim 0 0", "counts no samples"},
    {"sox -n -r 2000 in.wav trim 0 1", "found 2000 samples a second"},
    {"sox -n -r 8000 -c 33 in.wav trim 0 0.1", "found 33 channels; the limit is 32"},
};

TEST_EACH(a_file_that_cannot_be_read_is_refused_with_the_reason, bad_files)
{
    must_run(bad_files[_i].make);
    g_autoptr(Result) result = shell("e911sim audio decode in.wav --format json");
    assert_status(result, 2);
    assert_contains(result->err, bad_files[_i].message);
    ck_assert_str_eq(result->out, "");
}
