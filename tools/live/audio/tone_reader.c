/* Gathers bursts into call-progress tones, which it names by their frequencies and cadence.
 * The documents give no tolerance for either, so the limits here are our own. */
#include <math.h>

#include "tools/live/audio/readers.h"

enum {
    WINDOW = 100,           /* ms: it separates the 440 and 480 Hz of ringing */
    LOWEST = 300,           /* Hz */
    SHORTEST_BURST = 150,   /* ms */
    LONGEST_VOWEL = 400,    /* ms: a low voice can hold the two frequencies of a tone for less */
    SHORTEST_WHISTLE = 800, /* ms, of a milliwatt tone; a voice can hold one frequency for less */
    LONGEST_BREAK = 500,    /* ms, in a steady tone; a key can hide it for so long */
    NO_THIRD = -25,         /* dB: a voice has other harmonics that are stronger than this */
    MOST_TWIST = 10,        /* dB */
};

#define FREQUENCY_LIMIT 0.02
#define CADENCE_LIMIT 0.2

typedef struct {
    Reader reader;
    Tone tone; /* TONE_NONE between tones; reorder is TONE_BUSY until its cadence is known */
    unsigned bursts;
    Burst first, last;
    double longest;     /* burst, in milliseconds */
    double first_pause; /* between the first two bursts */
} ToneReader;

static Tone tone_of(const Burst *burst)
{
    const bool is_single = burst->high == 0;
    if (burst_length(burst) < SHORTEST_BURST || burst->wander > 0.004 || burst->third > -10)
        return TONE_NONE;
    if (!is_single && fabs(burst->twist) > MOST_TWIST)
        return TONE_NONE;
    for (Tone tone = TONE_DIAL; tone <= TONE_MILLIWATT; tone++) {
        if (burst_error(burst, tone_plan_spec(tone)->hertz) < FREQUENCY_LIMIT)
            return tone;
    }
    return TONE_NONE;
}

static bool is_near(double measured, double nominal)
{
    return fabs(measured - nominal) <= CADENCE_LIMIT * nominal;
}

/* Whether the bursts so far are a tone, or only something that has its frequency. */
static bool is_convincing(const ToneReader *tones)
{
    const ToneSpec *spec = tone_plan_spec(tones->tone);
    if (tones->tone == TONE_MILLIWATT)
        return tones->longest >= SHORTEST_WHISTLE;
    if (tones->tone == TONE_HIGH)
        return tones->bursts > 1 && is_near(tones->longest, (double)spec->on) &&
               is_near(tones->first_pause, (double)spec->off);
    if (tones->tone == TONE_DIAL || tones->tone == TONE_RINGING)
        return tones->longest >= LONGEST_VOWEL || tones->first.third < NO_THIRD;
    return true;
}

static void doubt_cadence(const ToneReader *tones, Finding *finding)
{
    const ToneSpec *spec = tone_plan_spec(finding->signal.tone);
    if (spec->on == 0)
        return;
    const double on = (double)spec->on, off = (double)spec->off;
    /* The first and the last burst may be cut short, so it takes three to show a short cadence. */
    const bool has_wrong_burst =
        !is_near(tones->longest, on) && (tones->longest > on || tones->bursts > 2);
    const bool has_wrong_pause = tones->bursts > 1 && !is_near(tones->first_pause, off);
    if (has_wrong_burst || has_wrong_pause)
        sentences_add(finding->doubts,
                      "It has the frequencies of %s, but not the cadence of %.2g s "
                      "on and %.2g s off.",
                      finding_kind(finding), on / SECOND, off / SECOND);
    else if (finding->signal.tone == TONE_REORDER && tones->bursts == 1)
        sentences_add(finding->doubts, "One short burst may be reorder, or a part of busy tone.");
}

static void end_tone(ToneReader *tones)
{
    if (tones->tone != TONE_NONE && is_convincing(tones)) {
        Finding *finding = finding_new(SIGNAL_TONE);
        finding->signal.tone = tones->tone;
        const Msec between = (tone_plan_spec(TONE_BUSY)->on + tone_plan_spec(TONE_REORDER)->on) / 2;
        if (tones->tone == TONE_BUSY && fmax(tones->longest, tones->first_pause) < (double)between)
            finding->signal.tone = TONE_REORDER;
        finding->from = tones->first.from;
        finding->to = tones->last.to;
        finding->level = tones->first.level;
        doubt_cadence(tones, finding);
        g_queue_push_tail(&tones->reader.findings, finding);
    }
    tones->tone = TONE_NONE;
}

/* A burst that begins later than this is not part of the present tone. */
static double deadline(const ToneReader *tones)
{
    const double off = (double)tone_plan_spec(tones->tone)->off;
    return tones->last.to + fmax(off * (1 + CADENCE_LIMIT), LONGEST_BREAK);
}

static bool carries_on(const ToneReader *tones, Tone tone, const Burst *burst)
{
    if (tone != tones->tone || burst->from > deadline(tones))
        return false;
    /* A change of cadence is a new tone, such as reorder after busy. */
    if (tone_plan_spec(tone)->on > 0 && tones->bursts > 1)
        return is_near(burst->from - tones->last.to, tones->first_pause) &&
               burst_length(burst) < 1.5 * fmax(tones->longest, tones->first_pause);
    return true;
}

static void on_burst(void *owner, const Burst *burst)
{
    ToneReader *tones = owner;
    const Tone tone = tone_of(burst);
    if (tone == TONE_NONE)
        return;
    if (!carries_on(tones, tone, burst)) {
        end_tone(tones);
        *tones = (ToneReader){.reader = tones->reader, .tone = tone, .first = *burst};
    }
    if (tones->bursts == 1)
        tones->first_pause = burst->from - tones->last.to;
    tones->bursts++;
    tones->last = *burst;
    tones->longest = fmax(tones->longest, burst_length(burst));
}

static double settle(Reader *reader, double horizon)
{
    ToneReader *tones = CONTAINER_OF(reader, ToneReader, reader);
    if (tones->tone != TONE_NONE && horizon > deadline(tones))
        end_tone(tones);
    return tones->tone == TONE_NONE ? horizon : tones->first.from;
}

Reader *tone_reader_new(double recording_end)
{
    ToneReader *tones = g_new0(ToneReader, 1);
    const BurstSearch search = {
        .window = WINDOW, .lowest = LOWEST, .found = on_burst, .owner = tones};
    tones->reader = (Reader){
        .finder = burst_finder_new(&search), .recording_end = recording_end, .settle = settle};
    return &tones->reader;
}
