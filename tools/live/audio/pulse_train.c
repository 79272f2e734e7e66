/* Judges a string. Each check makes at most one sentence, which names the worst tone or gap. */
#include "tools/live/audio/pulse_train.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tools/live/audio/meaning.h"

enum {
    MF_TOLERANCE = 5,    /* in ms, either way, for KP, the other tones and the gaps (AT&T 3.75) */
    MEASURING_ERROR = 2, /* in ms */
    SHORTEST_GAP = 25,   /* a shorter one may be a break in one tone; assumed */
    FASTEST_HAND = 220,  /* in ms from one key to the next; assumed */
    MF_UNEVEN = 2 * (MF_TOLERANCE + MEASURING_ERROR), /* more than one good sender's times differ */
    LEVEL_SPREAD = 10, /* in dB, within one sender's string; assumed */
    CLOSE_THIRD = -6,  /* in dB; assumed */
};

/* The other alphabet is ruled out if it fits worse by this much, on average. */
#define CLEAR_MARGIN 0.008
/* Keys that are all sharp or all flat by this share may have been moved by the recorder. */
#define COMMON_DRIFT 0.002

typedef struct {
    const PulseTrain *train;
    SignalKind kind;
    double recording_end;
    Finding *finding;
} Judge;

static double mean_error(const PulseTrain *train, SignalKind kind)
{
    double sum = 0;
    for (unsigned i = 0; i < train->count; i++)
        sum += pulse_as(&train->pulse[i], kind)->error;
    return sum / train->count;
}

SignalKind pulse_train_kind(const PulseTrain *train)
{
    return mean_error(train, SIGNAL_MF) <= mean_error(train, SIGNAL_DTMF) ? SIGNAL_MF : SIGNAL_DTMF;
}

static const Burst *burst_at(const Judge *judge, unsigned index)
{
    return &judge->train->pulse[index].burst;
}

static char symbol_at(const Judge *judge, unsigned index)
{
    return judge->finding->signal.digits.symbol[index];
}

static double gap_before(const Judge *judge, unsigned index)
{
    return fmax(burst_at(judge, index)->from - burst_at(judge, index - 1)->to, 0);
}

/* The tones or gaps that fail one check. */
typedef struct {
    unsigned count;
    unsigned worst; /* its index in the train */
    double excess;  /* by how much that one fails */
} Failures;

/* Counts a failure if `excess` is above zero. */
static void weigh(Failures *failures, unsigned index, double excess)
{
    if (excess <= 0)
        return;
    failures->count++;
    if (excess > failures->excess) {
        failures->excess = excess;
        failures->worst = index;
    }
}

/* Such as "tone 3" or "tone 3 (the worst of 4)". */
static Label culprit(const Failures *failures)
{
    if (failures->count == 1)
        return label_printf("%u", failures->worst + 1);
    return label_printf("%u (the worst of %u)", failures->worst + 1, failures->count);
}

static void doubt_unreadable(const Judge *judge, const Failures *failures)
{
    const Burst *burst = burst_at(judge, failures->worst);
    g_autoptr(GString) hertz = g_string_new(NULL);
    if (burst->high == 0)
        g_string_printf(hertz, "%.0f Hz alone", burst->low);
    else
        g_string_printf(hertz, "%.0f + %.0f Hz", burst->low, burst->high);
    sentences_add(judge->finding->doubts, "Tone %s is %s, which is no digit.",
                  culprit(failures).text, hertz->str);
}

/* Each tone is doubted for the first reason that applies to it. */
static void doubt_tones(const Judge *judge)
{
    Failures unreadable = {0}, mistuned = {0}, crowded = {0}, refused = {0};
    for (unsigned i = 0; i < judge->train->count; i++) {
        const Reading *reading = pulse_as(&judge->train->pulse[i], judge->kind);
        const Burst *burst = burst_at(judge, i);
        if (reading->symbol == UNREADABLE)
            weigh(&unreadable, i, burst_length(burst));
        else if (reading->error > FREQUENCY_TOLERANCE)
            weigh(&mistuned, i, reading->error);
        else if (burst->third > CLOSE_THIRD)
            weigh(&crowded, i, burst->third - CLOSE_THIRD);
        else if (!reading->received)
            weigh(&refused, i, 1 + fabs(burst->twist));
    }
    GPtrArray *doubts = judge->finding->doubts;
    if (unreadable.count > 0)
        doubt_unreadable(judge, &unreadable);
    if (mistuned.count > 0)
        sentences_add(doubts, "Tone %s is %.1f%% off frequency, and a receiver allows 1.5%%.",
                      culprit(&mistuned).text, 100 * mistuned.excess);
    if (crowded.count > 0)
        sentences_add(doubts,
                      "Tone %s has a third frequency that is nearly as strong, as from "
                      "clipping or crosstalk.",
                      culprit(&crowded).text);
    if (refused.count > 0) {
        const Burst *burst = burst_at(judge, refused.worst);
        sentences_add(doubts,
                      "A standard receiver refuses tone %s. It lasts %.0f ms, its twist is "
                      "%.0f dB, and %.0f%% of its power is noise or distortion.",
                      culprit(&refused).text, burst_length(burst), fabs(burst->twist),
                      100 * fmax(1 - burst->purity, 0));
    }
}

static void doubt_alphabet(const Judge *judge)
{
    const SignalKind other = judge->kind == SIGNAL_MF ? SIGNAL_DTMF : SIGNAL_MF;
    for (unsigned i = 0; i < judge->train->count; i++) {
        if (pulse_as(&judge->train->pulse[i], other)->symbol == UNREADABLE)
            return;
    }
    if (mean_error(judge->train, other) - mean_error(judge->train, judge->kind) < CLEAR_MARGIN)
        sentences_add(judge->finding->doubts, "The frequencies fit MF and keys about equally.");
}

static void doubt_levels(const Judge *judge)
{
    Failures faint = {0};
    for (unsigned i = 0; i < judge->train->count; i++)
        weigh(&faint, i, judge->finding->level - burst_at(judge, i)->level - LEVEL_SPREAD);
    if (faint.count > 0)
        sentences_add(judge->finding->doubts,
                      "Tone %s is %.0f dB under the loudest, so it may be an echo or crosstalk.",
                      culprit(&faint).text, faint.excess + LEVEL_SPREAD);
}

static int compare_reals(const void *a, const void *b)
{
    const double first = *(const double *)a, second = *(const double *)b;
    if (first == second)
        return 0;
    return first < second ? -1 : 1;
}

/* The lower median. It reorders the values. */
static double usual(double *values, unsigned count)
{
    qsort(values, count, sizeof *values, compare_reals);
    return values[(count - 1) / 2];
}

/* The usual length of a tone and of a gap, in a string of two tones or more. */
typedef struct {
    double length, gap;
} Rhythm;

static Rhythm rhythm_of(const Judge *judge)
{
    const unsigned count = judge->train->count;
    double lengths[MOST_DIGITS], gaps[MOST_DIGITS];
    for (unsigned i = 1; i < count; i++) {
        lengths[i - 1] = burst_length(burst_at(judge, i));
        gaps[i - 1] = gap_before(judge, i);
    }
    return (Rhythm){.length = usual(lengths, count - 1), .gap = usual(gaps, count - 1)};
}

/* A machine keeps time. So a break in its rhythm shows a tone that the recording has lost, split in
 * two or joined to the next, although every tone that remains is good. */
static void doubt_rhythm(const Judge *judge)
{
    const unsigned count = judge->train->count;
    if (count < 2)
        return;
    const Rhythm rhythm = rhythm_of(judge);
    const double length = rhythm.length, gap = rhythm.gap;
    const bool by_machine = judge->kind == SIGNAL_MF || gap + length < FASTEST_HAND;
    Failures split = {0}, lost = {0}, joined = {0};
    for (unsigned i = 0; i < count; i++) {
        if (i > 0 && symbol_at(judge, i) == symbol_at(judge, i - 1))
            weigh(&split, i, SHORTEST_GAP - gap_before(judge, i));
        if (!by_machine || symbol_at(judge, i) == MF_KP)
            continue;
        weigh(&joined, i, burst_length(burst_at(judge, i)) - (2 * length + gap / 2));
        if (i > 0)
            weigh(&lost, i, gap_before(judge, i) - (1.5 * gap + length));
    }
    GPtrArray *doubts = judge->finding->doubts;
    if (split.count > 0)
        sentences_add(doubts, "Tone %s may be the rest of the one before it, after a break.",
                      culprit(&split).text);
    if (lost.count > 0)
        sentences_add(doubts, "The gap before tone %s is long enough to have held another.",
                      culprit(&lost).text);
    if (joined.count > 0)
        sentences_add(doubts, "Tone %s is long enough to be two.", culprit(&joined).text);
}

/* A recorder that drops samples closes up the hole. A digit can go with them, and leave only one
 * tone or gap of an odd length. */
static void doubt_splice(const Judge *judge)
{
    if (judge->train->count < 2)
        return;
    const Rhythm rhythm = rhythm_of(judge);
    Failures uneven = {0};
    double of_previous = 0; /* each of these is a difference from the usual length */
    for (unsigned i = 1; i < judge->train->count; i++) {
        if (symbol_at(judge, i) == MF_KP)
            continue;
        const double of_tone = burst_length(burst_at(judge, i)) - rhythm.length;
        const double of_gap = gap_before(judge, i) - rhythm.gap;
        const double alone = fmax(fabs(of_tone), fabs(of_gap));
        /* A cut across an edge is shared between the gap and a tone next to it. */
        const double shared = fmax(fabs(of_gap + of_tone), fabs(of_gap + of_previous));
        weigh(&uneven, i, fmax(alone, shared) - MF_UNEVEN);
        of_previous = of_tone;
    }
    if (uneven.count > 0)
        sentences_add(judge->finding->doubts,
                      "Tone %s is %.0f ms out of step with the rest, so the recording may have "
                      "lost a piece there.",
                      culprit(&uneven).text, uneven.excess + MF_UNEVEN);
}

static void doubt_ends(const Judge *judge)
{
    Finding *finding = judge->finding;
    const bool is_mf = judge->kind == SIGNAL_MF;
    if (symbol_at(judge, 0) != MF_KP) {
        if (finding->from < MACHINE_PAUSE)
            sentences_add(finding->doubts,
                          "The recording begins here, so digits may have come before.");
        else if (is_mf)
            sentences_add(finding->doubts,
                          "No KP was heard, so this may be only part of a string.");
    }
    if (!mf_is_st(symbol_at(judge, judge->train->count - 1))) {
        if (finding->to > judge->recording_end - MACHINE_PAUSE)
            sentences_add(finding->doubts,
                          "The recording ends here, so more digits may have followed.");
        else if (is_mf)
            sentences_add(finding->doubts,
                          "No ST was heard, so this may be only part of a string.");
    }
    if (judge->train->continues)
        sentences_add(finding->doubts, "This is a part of a string of more than %d tones.",
                      MOST_DIGITS);
}

static void doubt_symbols(const Judge *judge)
{
    const Digits *digits = &judge->finding->signal.digits;
    g_autofree char *symbols = g_strndup(digits->symbol, digits->length);
    if (judge->kind == SIGNAL_DTMF && strpbrk(symbols, "ABCD"))
        sentences_add(judge->finding->doubts,
                      "A telephone has no keys A to D, so these may be other "
                      "tones, or the recording may play at the wrong speed.");
}

/* By what share the keys are sharp, on average. Every tone must be a key. */
static double mean_drift(const Judge *judge)
{
    const Alphabet *keypad = tone_plan_alphabet(SIGNAL_DTMF);
    double sum = 0;
    for (unsigned i = 0; i < judge->train->count; i++) {
        const char *key = strchr(keypad->symbols, symbol_at(judge, i));
        const TonePair pair = keypad->pairs[key - keypad->symbols];
        sum += (burst_at(judge, i)->low / pair.low + burst_at(judge, i)->high / pair.high) / 2 - 1;
    }
    return sum / judge->train->count;
}

/* Turns each key from one of `from` into its match in `to`. NULL if one is not in `from`. */
static char *translate_keys(const Digits *keys, const char *from, const char *to)
{
    g_autofree char *translated = g_strndup(keys->symbol, keys->length);
    for (char *key = translated; *key; key++) {
        const char *match = strchr(from, *key);
        if (!match)
            return NULL;
        *key = to[match - from];
    }
    return g_steal_pointer(&translated);
}

/* The keypad's rows are 10.5% apart, and so are its columns. So at about that much more speed each
 * key becomes the one below and to the right of it. The only trace is that all are off alike. */
static void doubt_speed(const Judge *judge)
{
    static const char lower[] = "124578", higher[] = "56890#";
    if (fabs(mean_drift(judge)) < COMMON_DRIFT)
        return;
    const Digits *keys = &judge->finding->signal.digits;
    g_autofree char *if_fast = translate_keys(keys, higher, lower);
    g_autofree char *if_slow = translate_keys(keys, lower, higher);
    if (if_fast)
        sentences_add(judge->finding->doubts,
                      "If the recording plays about 10%% fast, the keys were %s.", if_fast);
    if (if_slow)
        sentences_add(judge->finding->doubts,
                      "If the recording plays about 10%% slow, the keys were %s.", if_slow);
}

/* Keys have no KP and ST, and a hand has no rhythm. But one key more or less seldom leaves
 * anything that can be dialled, so the form shows a loss that has left no other trace. */
static void doubt_keys(const Judge *judge)
{
    if (!meaning_is_whole(&judge->finding->signal.digits))
        sentences_add(judge->finding->doubts,
                      "The keys are not 911, a whole number or a transfer code. They were "
                      "misdialled, or the recording has lost or gained some.");
    doubt_speed(judge);
}

/* By how much a time is outside the tolerance, beyond what we could have measured wrongly. Keys
 * have only a least time (AT&T 3.86). */
static double timing_excess(const Judge *judge, double measured, Msec nominal)
{
    if (judge->kind == SIGNAL_DTMF)
        return (double)nominal - measured - MEASURING_ERROR;
    return fabs(measured - (double)nominal) - MF_TOLERANCE - MEASURING_ERROR;
}

static void add_timing(const Judge *judge, const char *what, double measured, Msec nominal)
{
    if (judge->kind == SIGNAL_DTMF)
        sentences_add(judge->finding->timing, "%s lasts %.0f ms; AT&T 3.86 has at least %d.", what,
                      measured, (int)nominal);
    else
        sentences_add(judge->finding->timing, "%s lasts %.0f ms; AT&T 3.75 has %d to %d.", what,
                      measured, (int)nominal - MF_TOLERANCE, (int)nominal + MF_TOLERANCE);
}

static void check_timing(const Judge *judge)
{
    const Msec gap = tone_plan_alphabet(judge->kind)->gap;
    Failures key_pulses = {0}, tones = {0}, gaps = {0};
    for (unsigned i = 0; i < judge->train->count; i++) {
        const Burst *burst = burst_at(judge, i);
        const Msec nominal = tone_plan_length(judge->kind, symbol_at(judge, i));
        const bool is_at_edge =
            burst->from < RECORDING_EDGE || burst->to > judge->recording_end - RECORDING_EDGE;
        const bool may_be_cut = is_at_edge && burst_length(burst) < (double)nominal;
        if (!may_be_cut)
            weigh(symbol_at(judge, i) == MF_KP ? &key_pulses : &tones, i,
                  timing_excess(judge, burst_length(burst), nominal));
        /* No document gives the pause between two fields. */
        if (i > 0 && !mf_is_st(symbol_at(judge, i - 1)))
            weigh(&gaps, i, timing_excess(judge, gap_before(judge, i), gap));
    }
    if (key_pulses.count > 0)
        add_timing(judge, "KP", burst_length(burst_at(judge, key_pulses.worst)), MF_KP_TONE);
    if (tones.count > 0) {
        g_autofree char *what = g_strconcat("Tone ", culprit(&tones).text, NULL);
        add_timing(judge, what, burst_length(burst_at(judge, tones.worst)),
                   tone_plan_length(judge->kind, symbol_at(judge, tones.worst)));
    }
    if (gaps.count > 0) {
        g_autofree char *what = g_strconcat("The gap before tone ", culprit(&gaps).text, NULL);
        add_timing(judge, what, gap_before(judge, gaps.worst), gap);
    }
}

Finding *pulse_train_read(const PulseTrain *train, double recording_end)
{
    const SignalKind kind = pulse_train_kind(train);
    Finding *finding = finding_new(kind);
    finding->from = train->pulse[0].burst.from;
    finding->to = train->pulse[train->count - 1].burst.to;
    finding->level = -INFINITY;
    for (unsigned i = 0; i < train->count; i++) {
        digits_add(&finding->signal.digits, pulse_as(&train->pulse[i], kind)->symbol);
        finding->level = fmax(finding->level, train->pulse[i].burst.level);
    }
    const Judge judge = {train, kind, recording_end, finding};
    doubt_ends(&judge);
    doubt_symbols(&judge);
    doubt_alphabet(&judge);
    doubt_tones(&judge);
    doubt_levels(&judge);
    doubt_rhythm(&judge);
    /* Any damage also trips these, so they speak only for a string that seems good. */
    if (finding->doubts->len == 0 && kind == SIGNAL_MF)
        doubt_splice(&judge);
    else if (finding->doubts->len == 0)
        doubt_keys(&judge);
    check_timing(&judge);
    return finding;
}
