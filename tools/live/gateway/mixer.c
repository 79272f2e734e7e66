#include "tools/live/gateway/mixer.h"

#include "network/hands.h"
#include "network/link.h"
#include "tools/live/audio/tone_generator.h"

/* Each tandem on a call can add one party, and a call can pass through several. */
enum { MOST_PORTS_FOLLOWED = 32 };

typedef struct {
    Stream *stream;
    Frame voice;
    Tone tone;
    ToneGenerator *generator; /* NULL for TONE_NONE */
} Party;

struct Mixer {
    GHashTable *parties; /* by port */
};

typedef struct {
    Tone tone;
    const Port *voices[MOST_PORTS_FOLLOWED]; /* the other trunks and lines, apart from links */
    unsigned voice_count;
} Hearing;

static Hearing listen_at(const Port *port)
{
    Hearing hearing = {.tone = TONE_NONE};
    /* The port itself, and then the far port of each link that is reached. */
    const Port *entrances[MOST_PORTS_FOLLOWED] = {port};
    unsigned entrance_count = 1;
    for (unsigned next = 0; next < entrance_count; next++) {
        if (hearing.tone == TONE_NONE)
            hearing.tone = entrances[next]->tone;
        Port *heard[2];
        const unsigned count = tandem_hears(entrances[next], heard);
        for (unsigned i = 0; i < count; i++) {
            if (entrance_count + hearing.voice_count == MOST_PORTS_FOLLOWED)
                break;
            if (heard[i]->is_link)
                entrances[entrance_count++] = link_peer(heard[i]);
            else
                hearing.voices[hearing.voice_count++] = heard[i];
            if (hearing.tone == TONE_NONE && network_is_ringing(heard[i]))
                hearing.tone = TONE_RINGING;
        }
    }
    return hearing;
}

Tone mixer_tone_heard(const Port *port)
{
    return listen_at(port).tone;
}

static void party_free(gpointer data)
{
    Party *party = data;
    g_clear_pointer(&party->generator, tone_generator_free);
    g_free(party);
}

Mixer *mixer_new(void)
{
    Mixer *mixer = g_new(Mixer, 1);
    mixer->parties = g_hash_table_new_full(NULL, NULL, NULL, party_free);
    return mixer;
}

void mixer_free(Mixer *mixer)
{
    g_hash_table_unref(mixer->parties);
    g_free(mixer);
}

void mixer_join(Mixer *mixer, const Port *port, Stream *stream)
{
    Party *party = g_new(Party, 1);
    *party = (Party){.stream = stream};
    g_hash_table_insert(mixer->parties, (gpointer)(guintptr)port, party);
}

void mixer_part(Mixer *mixer, const Port *port, const Stream *stream)
{
    const Party *party = g_hash_table_lookup(mixer->parties, port);
    if (party && party->stream == stream)
        g_hash_table_remove(mixer->parties, port);
}

static void add_tone(Party *party, Tone tone, Frame *frame)
{
    if (tone != party->tone) {
        g_clear_pointer(&party->generator, tone_generator_free);
        party->tone = tone;
        if (tone != TONE_NONE)
            party->generator = tone_generator_new(&(Signal){.kind = SIGNAL_TONE, .tone = tone});
    }
    if (party->generator)
        tone_generator_mix(party->generator, frame->samples, FRAME_SAMPLES);
}

static void add_voice(const Frame *voice, Frame *frame)
{
    for (int i = 0; i < FRAME_SAMPLES; i++) {
        const int sum = frame->samples[i] + voice->samples[i];
        frame->samples[i] = (int16_t)CLAMP(sum, INT16_MIN, INT16_MAX);
    }
}

static void take_voice(gpointer port, gpointer data, gpointer mixer)
{
    (void)port;
    (void)mixer;
    Party *party = data;
    stream_take(party->stream, &party->voice);
}

static void send_mixture(gpointer port, gpointer data, gpointer context)
{
    const Mixer *mixer = context;
    Party *party = data;
    const Hearing hearing = listen_at(port);
    Frame frame = {0};
    add_tone(party, hearing.tone, &frame);
    for (unsigned i = 0; i < hearing.voice_count; i++) {
        const Party *other = g_hash_table_lookup(mixer->parties, hearing.voices[i]);
        if (other)
            add_voice(&other->voice, &frame);
    }
    stream_send(party->stream, &frame);
}

void mixer_run_frame(Mixer *mixer)
{
    g_hash_table_foreach(mixer->parties, take_voice, mixer);
    g_hash_table_foreach(mixer->parties, send_mixture, mixer);
}

void mixer_pass_key(const Mixer *mixer, const Port *port, char key)
{
    if (key == KEY_FLASH)
        return; /* it makes no sound */
    const Hearing hearing = listen_at(port);
    for (unsigned i = 0; i < hearing.voice_count; i++) {
        const Party *other = g_hash_table_lookup(mixer->parties, hearing.voices[i]);
        if (other)
            stream_send_key(other->stream, key);
    }
}
