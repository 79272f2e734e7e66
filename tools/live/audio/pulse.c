/* Names a burst by its frequencies, and asks spandsp's receivers for a second opinion. */
#include "tools/live/audio/pulse.h"

#include <math.h>
#include <spandsp.h>
#include <string.h>

#include "tools/live/audio/finding.h"

/* A burst further than this from every digit is none of them. */
#define FURTHEST 0.04

/* The receivers get the burst alone, at a level that suits them, and then a silence. */
enum { MOST_HEARD = 200 * SAMPLES_PER_MSEC, SILENCE_AFTER = 60 * SAMPLES_PER_MSEC };
enum { RECEIVER_AMPLITUDE = 6000 }; /* of the stronger tone: about -12 dBm0 */

static Reading nearest(const Burst *burst, SignalKind kind)
{
    const Alphabet *alphabet = tone_plan_alphabet(kind);
    Reading reading = {.symbol = UNREADABLE, .error = FURTHEST};
    for (size_t i = 0; alphabet->symbols[i]; i++) {
        const double error = burst_error(burst, alphabet->pairs[i]);
        if (error < reading.error)
            reading = (Reading){.symbol = alphabet->symbols[i], .error = error};
    }
    return reading;
}

/* Fills `samples`, which must be all zero, and returns how many of them to listen to. */
static int isolate(const BurstFinder *finder, const Burst *burst, int16_t *samples)
{
    float heard[MOST_HEARD];
    const size_t count = burst_finder_samples(finder, burst, heard, MOST_HEARD);
    double offset = 0;
    for (size_t i = 0; i < count; i++)
        offset += heard[i] / (double)count;
    const double gain = RECEIVER_AMPLITUDE / pow(10, burst->level / 20);
    for (size_t i = 0; i < count; i++)
        samples[i] = (int16_t)CLAMP((heard[i] - offset) * gain, INT16_MIN, INT16_MAX);
    return (int)count + SILENCE_AFTER;
}

static bool mf_receiver_hears(const int16_t *samples, int count, char symbol)
{
    /* spandsp has its own names for the control signals. */
    static const char ours[] = {MF_KP, MF_ST, MF_STP, MF_ST2P, MF_ST3P, '\0'}, theirs[] = "*#ABC";
    const char *control = strchr(ours, symbol);
    bell_mf_rx_state_t *receiver = bell_mf_rx_init(NULL, NULL, NULL);
    bell_mf_rx(receiver, samples, count);
    char heard[2] = "";
    bell_mf_rx_get(receiver, heard, 1);
    bell_mf_rx_free(receiver);
    return heard[0] == (control ? theirs[control - ours] : symbol);
}

static bool key_receiver_hears(const int16_t *samples, int count, char symbol)
{
    enum { FILTER_DIAL_TONE = 1, SAME_TWIST = -1, SAME_THRESHOLD = -99 };
    dtmf_rx_state_t *receiver = dtmf_rx_init(NULL, NULL, NULL);
    dtmf_rx_parms(receiver, FILTER_DIAL_TONE, SAME_TWIST, SAME_TWIST, SAME_THRESHOLD);
    dtmf_rx(receiver, samples, count);
    char heard[2] = "";
    dtmf_rx_get(receiver, heard, 1);
    dtmf_rx_free(receiver);
    return heard[0] == symbol;
}

Pulse pulse_read(const BurstFinder *finder, const Burst *burst)
{
    Pulse pulse = {
        .burst = *burst, .as_mf = nearest(burst, SIGNAL_MF), .as_key = nearest(burst, SIGNAL_DTMF)};
    if (pulse.as_mf.symbol == UNREADABLE && pulse.as_key.symbol == UNREADABLE)
        return pulse;
    int16_t samples[MOST_HEARD + SILENCE_AFTER] = {0};
    const int count = isolate(finder, burst, samples);
    pulse.as_mf.received = mf_receiver_hears(samples, count, pulse.as_mf.symbol);
    pulse.as_key.received = key_receiver_hears(samples, count, pulse.as_key.symbol);
    return pulse;
}

static double least_error(const Pulse *pulse)
{
    return fmin(pulse->as_mf.error, pulse->as_key.error);
}

static bool is_half_a_digit(double hertz, SignalKind kind)
{
    const Alphabet *alphabet = tone_plan_alphabet(kind);
    for (size_t i = 0; alphabet->symbols[i]; i++) {
        const TonePair pair = alphabet->pairs[i];
        if (fmin(fabs(hertz / pair.low - 1), fabs(hertz / pair.high - 1)) <= FREQUENCY_TOLERANCE)
            return true;
    }
    return false;
}

/* The limits from here on are our own. They part damaged tones from synthetic speech. */
bool pulse_is_steady(const Pulse *pulse)
{
    const Burst *burst = &pulse->burst;
    /* One frequency alone is a beep or a whistle, unless it is what a failing sender has left. */
    if (burst->high == 0 && !is_half_a_digit(burst->low, SIGNAL_MF) &&
        !is_half_a_digit(burst->low, SIGNAL_DTMF))
        return false;
    /* A voice has strong frequencies under the band. So has hum, but it leaves the band clean. */
    if (burst_length(burst) >= 45 && burst->wander < 0.002 && burst->third < -18 &&
        least_error(pulse) < 0.005)
        return true;
    /* Clipping adds strong frequencies, but does not make the old ones waver. */
    if (burst_length(burst) >= 45 && burst->wander < 0.002 && burst->below < 0)
        return true;
    return burst_length(burst) >= 25 && burst->wander < 0.007 && burst->third < -5 &&
           burst->below < -5;
}

bool pulse_is_plausible(const Pulse *pulse)
{
    return pulse_is_steady(pulse) && least_error(pulse) < FURTHEST;
}

bool pulse_is_in_tune(const Pulse *pulse)
{
    return pulse_is_steady(pulse) && least_error(pulse) < 0.005 &&
           burst_length(&pulse->burst) >= 45;
}

bool pulse_is_clean(const Pulse *pulse)
{
    const Burst *burst = &pulse->burst;
    return (pulse->as_mf.received || pulse->as_key.received) &&
           least_error(pulse) <= FREQUENCY_TOLERANCE && burst_length(burst) >= 35 &&
           burst->wander < 0.003 && burst->third < -18 && burst->below < -15;
}
