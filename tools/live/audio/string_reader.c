/* Gathers pulses into strings, and keeps speech and echoes out of them.
 *
 * A damaged pulse next to good ones is kept, to be shown as doubtful. Dropping it would leave a
 * string that is wrong and looks right. */
#include <math.h>

#include "tools/live/audio/pulse_train.h"
#include "tools/live/audio/readers.h"

enum {
    WINDOW = 25,       /* ms: it separates tones 200 Hz apart, and gaps of 20 ms */
    LOWEST = 650,      /* Hz: above dial tone, over which the first key is often sent */
    NEXT_TO = 150,     /* ms */
    FIELD_PAUSE = 500, /* ms: a KP after a longer pause begins a new string */
    HELD = 90,         /* ms: speech does not keep a digit's frequencies for so long */
    ALIKE = 10,        /* dB */
};

typedef struct {
    Reader reader;
    PulseTrain train;
    Pulse stray; /* the latest pulse, if no string has taken it */
    bool has_stray;
} StringReader;

static const Pulse *last_of(const PulseTrain *train)
{
    return &train->pulse[train->count - 1];
}

static double gap_between(const Pulse *earlier, const Pulse *later)
{
    return later->burst.from - earlier->burst.to;
}

/* Whether this pulse and the next two have one length, one level and one gap, as a sender's do. */
static bool keeps_time(const Pulse *first)
{
    enum { SAME_TIME = 4, SAME_LEVEL = 3 }; /* ms and dB */
    const double gap = gap_between(first, first + 1);
    if (gap > MACHINE_PAUSE || fabs(gap_between(first + 1, first + 2) - gap) > SAME_TIME)
        return false;
    for (const Pulse *pulse = first; pulse <= first + 2; pulse++) {
        if (!pulse_is_steady(pulse) || fabs(pulse->burst.level - first->burst.level) > SAME_LEVEL ||
            fabs(burst_length(&pulse->burst) - burst_length(&first->burst)) > SAME_TIME)
            return false;
    }
    return true;
}

/* Speech makes a pulse that is like a digit now and then, but not several, and not in rhythm. */
static bool is_signalling(const PulseTrain *train)
{
    unsigned clean = 0, in_tune = 0;
    for (unsigned i = 0; i < train->count; i++) {
        const Pulse *pulse = &train->pulse[i];
        if (pulse_is_clean(pulse) &&
            (pulse_is_in_tune(pulse) || burst_length(&pulse->burst) > HELD))
            return true;
        if (i + 2 < train->count && keeps_time(pulse))
            return true;
        if (pulse_is_clean(pulse))
            clean++;
        if (pulse_is_in_tune(pulse))
            in_tune++;
    }
    return clean >= 2 || (in_tune >= 2 && 2 * in_tune > train->count);
}

static void end_string(StringReader *strings)
{
    Reader *reader = &strings->reader;
    if (is_signalling(&strings->train))
        g_queue_push_tail(&reader->findings,
                          pulse_train_read(&strings->train, reader->recording_end));
    strings->train.count = 0;
    strings->train.continues = false;
}

static void append(StringReader *strings, const Pulse *pulse)
{
    PulseTrain *train = &strings->train;
    if (train->count == MOST_DIGITS) {
        train->continues = true;
        end_string(strings);
        train->continues = true;
    }
    train->pulse[train->count] = *pulse;
    train->count++;
}

static bool is_key_pulse(const Pulse *pulse)
{
    return pulse->as_mf.symbol == MF_KP && pulse_is_plausible(pulse);
}

/* Whether the pulse is plainly of that kind, and of no other. */
static bool is_only(const Pulse *pulse, SignalKind kind)
{
    const SignalKind other = kind == SIGNAL_MF ? SIGNAL_DTMF : SIGNAL_MF;
    return pulse_is_clean(pulse) &&
           pulse_as(pulse, other)->error > pulse_as(pulse, kind)->error + FREQUENCY_TOLERANCE;
}

/* Whether a damaged pulse seems to come from the sender of its neighbour. */
static bool goes_with(const Pulse *damaged, const Pulse *neighbour)
{
    const double gap = fmax(gap_between(damaged, neighbour), gap_between(neighbour, damaged));
    if (fabs(damaged->burst.level - neighbour->burst.level) > ALIKE)
        return false;
    if (pulse_is_steady(damaged))
        return gap < LONGEST_PAUSE;
    return gap < NEXT_TO && pulse_is_plausible(neighbour);
}

/* Whether the train is as long as the first of two fields: KP, ten digits and ST, with one more
 * digit on a link, or two more for a wireless call. A trace, too, has both as one string. */
static bool may_have_second_field(const PulseTrain *train)
{
    enum { ON_LINK = 13, WIRELESS = 14 };
    return train->count == ON_LINK || train->count == WIRELESS;
}

/* Whether the string in the train is over, given that `next` comes after it. */
static bool is_over(const PulseTrain *train, const Pulse *next)
{
    const double gap = gap_between(last_of(train), next);
    if (gap > LONGEST_PAUSE)
        return true;
    /* What is not yet known to be signalling leads a string only if it seems to be part of it. */
    if (!is_signalling(train))
        return is_key_pulse(next) || (gap > MACHINE_PAUSE && !goes_with(last_of(train), next));
    if (pulse_train_kind(train) == SIGNAL_DTMF)
        return is_key_pulse(next) || (gap > MACHINE_PAUSE && is_only(next, SIGNAL_MF));
    if (mf_is_st(last_of(train)->as_mf.symbol))
        return !may_have_second_field(train) || !is_key_pulse(next) || gap > FIELD_PAUSE;
    if (is_key_pulse(next))
        return gap > FIELD_PAUSE;
    return gap > MACHINE_PAUSE && is_only(next, SIGNAL_DTMF);
}

static bool is_echo(const Pulse *earlier, const Pulse *later)
{
    return gap_between(earlier, later) < NEXT_TO &&
           later->burst.level < earlier->burst.level - ALIKE;
}

static void on_burst(void *owner, const Burst *burst)
{
    StringReader *strings = owner;
    const PulseTrain *train = &strings->train;
    const Pulse pulse = pulse_read(strings->reader.finder, burst);
    if (train->count > 0 && is_echo(last_of(train), &pulse) && !is_key_pulse(&pulse))
        return;
    const bool carries_on = train->count > 0 && !is_over(train, &pulse);
    bool is_wanted = pulse_is_steady(&pulse);
    if (carries_on && !pulse_is_plausible(&pulse))
        is_wanted = goes_with(&pulse, last_of(train));
    if (!is_wanted) {
        strings->stray = pulse;
        strings->has_stray = true;
        return;
    }
    if (!carries_on)
        end_string(strings);
    if (strings->has_stray && !is_key_pulse(&pulse) && goes_with(&strings->stray, &pulse))
        append(strings, &strings->stray);
    strings->has_stray = false;
    append(strings, &pulse);
}

static double settle(Reader *reader, double horizon)
{
    StringReader *strings = CONTAINER_OF(reader, StringReader, reader);
    const PulseTrain *train = &strings->train;
    if (train->count > 0 && horizon > last_of(train)->burst.to + LONGEST_PAUSE)
        end_string(strings);
    if (strings->has_stray && horizon > strings->stray.burst.to + LONGEST_PAUSE)
        strings->has_stray = false;
    if (train->count > 0)
        return train->pulse[0].burst.from;
    return strings->has_stray ? strings->stray.burst.from : horizon;
}

Reader *string_reader_new(double recording_end)
{
    StringReader *strings = g_new0(StringReader, 1);
    const BurstSearch search = {
        .window = WINDOW, .lowest = LOWEST, .found = on_burst, .owner = strings};
    strings->reader = (Reader){
        .finder = burst_finder_new(&search), .recording_end = recording_end, .settle = settle};
    return &strings->reader;
}
