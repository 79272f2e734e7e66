#include "tools/live/media/jitter.h"

enum { FRAMES_WATCHED = 2 * SECOND / FRAME_TIME };

static void start_at(JitterBuffer *buffer, const RtpPacket *packet)
{
    *buffer = (JitterBuffer){.has_started = true,
                             .source = packet->source,
                             .next = packet->timestamp - FRAME_SAMPLES,
                             .end = packet->timestamp};
}

/* True if the packet is too far from the rest to belong with them: the sender has begun again. */
static bool is_new_stream(const JitterBuffer *buffer, const RtpPacket *packet)
{
    const int32_t ahead = rtp_samples_between(buffer->next, packet->timestamp);
    return !buffer->has_started || packet->source != buffer->source || ahead < -JITTER_RING ||
           ahead > JITTER_RING - (int32_t)packet->length;
}

void jitter_put(JitterBuffer *buffer, const RtpPacket *packet, const int16_t *samples)
{
    if (is_new_stream(buffer, packet))
        start_at(buffer, packet);
    if (rtp_samples_between(buffer->next, packet->timestamp) < 0) {
        /* It is a copy, or newer audio has overtaken it and has been played. */
        if (rtp_samples_between(buffer->end, packet->timestamp) < 0)
            return;
        buffer->next = packet->timestamp;
    }
    for (uint32_t i = 0; i < packet->length; i++)
        buffer->ring[(packet->timestamp + i) % JITTER_RING] = samples[i];
    const uint32_t end = packet->timestamp + (uint32_t)packet->length;
    if (rtp_samples_between(buffer->end, end) > 0)
        buffer->end = end;
}

static int16_t take_sample(JitterBuffer *buffer)
{
    int16_t *place = &buffer->ring[buffer->next % JITTER_RING];
    const int16_t sample = *place;
    *place = 0;
    buffer->next++;
    return sample;
}

static void shed_delay(JitterBuffer *buffer)
{
    const int32_t spare = rtp_samples_between(buffer->next, buffer->end);
    if (buffer->frames_seen == 0 || spare < buffer->least_spare)
        buffer->least_spare = spare;
    buffer->frames_seen++;
    if (buffer->least_spare < 2 * FRAME_SAMPLES) {
        buffer->frames_seen = 0;
    } else if (buffer->frames_seen == FRAMES_WATCHED) {
        for (int32_t i = FRAME_SAMPLES; i < buffer->least_spare; i++)
            take_sample(buffer);
        buffer->frames_seen = 0;
    }
}

void jitter_take(JitterBuffer *buffer, Frame *frame)
{
    for (int i = 0; i < FRAME_SAMPLES; i++)
        frame->samples[i] = take_sample(buffer);
    shed_delay(buffer);
}
