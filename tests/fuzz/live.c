/* The fuzz targets for what the SIP gateway reads by itself: SDP and RTP. They open no socket. */
#include <string.h>

#include "tests/fuzz/fuzz.h"
#include "tools/live/media/jitter.h"
#include "tools/live/media/keys.h"
#include "tools/live/media/sdp.h"

static void check_sdp(const char *bytes, size_t size)
{
    g_autoptr(GError) error = NULL;
    Sdp offer;
    if (!sdp_read(bytes, size, &offer, &error)) {
        /* The message goes into a SIP header, between quotation marks. */
        g_assert_null(strpbrk(error->message, "\"\\\r\n"));
        return;
    }
    g_assert_cmpuint(offer.audio.port, >, 0);
    const SdpOrigin origin = {.audio = {.host.bytes = {127, 0, 0, 1}, .port = 20000}};
    g_autofree char *text = sdp_write_answer(&origin, &offer);
    Sdp answer;
    g_assert_true(sdp_read(text, strlen(text), &answer, NULL));
    g_assert_cmpuint(answer.stream_count, ==, offer.stream_count);
    g_assert_cmpuint(answer.chosen_stream, ==, offer.chosen_stream);
    g_assert_true(answer.codec == offer.codec && answer.keys == offer.keys);
    g_assert_true(answer.sends == offer.listens && answer.listens == offer.sends);
    g_assert_true(host_equal(&answer.audio.host, &origin.audio.host));
}

void fuzz_sdp(const char *bytes, size_t size)
{
    /* A message's body has no NUL after it. */
    g_autofree char *body = g_malloc(MAX(size, 1));
    memcpy(body, bytes, size);
    check_sdp(body, size);
    g_autofree char *part = sdp_in_multipart(body, size, "b");
    if (part)
        check_sdp(part, strlen(part));
}

static void take_datagram(const uint8_t *bytes, size_t size, JitterBuffer *buffer,
                          KeyReceiver *receiver, Msec now)
{
    /* In memory of its own, so that reading past its end is caught. */
    g_autofree uint8_t *datagram = g_memdup2(bytes, size);
    RtpPacket packet;
    if (!rtp_read(datagram, size, &packet))
        return;
    g_assert_true(packet.payload >= datagram + RTP_HEADER_SIZE);
    g_assert_true(packet.payload + packet.length <= datagram + size);
    const char key = key_receiver_take(receiver, &packet, now);
    g_assert_nonnull(strchr("0123456789*#ABCD!", key));
    int16_t samples[UINT8_MAX];
    for (size_t i = 0; i < packet.length; i++)
        samples[i] = -1;
    jitter_put(buffer, &packet, samples);
}

/* Whatever came before, a steady stream is soon played whole, and at most two frames late. */
static void check_recovery(JitterBuffer *buffer)
{
    enum { FRAMES = 200, CHECKED = 10 };
    RtpPacket packet = {
        .source = buffer->source, .timestamp = buffer->end, .length = FRAME_SAMPLES};
    for (int16_t number = 1; number <= FRAMES; number++) {
        Frame frame;
        for (int i = 0; i < FRAME_SAMPLES; i++)
            frame.samples[i] = number;
        jitter_put(buffer, &packet, frame.samples);
        packet.timestamp += FRAME_SAMPLES;
        jitter_take(buffer, &frame);
        for (int i = 0; number > FRAMES - CHECKED && i < FRAME_SAMPLES; i++)
            g_assert_cmpint(frame.samples[i], >=, number - 2);
    }
}

/* The input is a series of datagrams, each after a byte that gives its size. A size of 0 lets a
 * frame's time pass. */
void fuzz_rtp(const char *bytes, size_t size)
{
    g_autofree JitterBuffer *buffer = g_new0(JitterBuffer, 1);
    KeyReceiver receiver = {0};
    Msec now = 0;
    for (size_t at = 0; at < size;) {
        const size_t length = MIN((uint8_t)bytes[at], size - at - 1);
        if (length == 0) {
            Frame frame;
            jitter_take(buffer, &frame);
            now += FRAME_TIME;
        }
        take_datagram((const uint8_t *)bytes + at + 1, length, buffer, &receiver, now);
        at += 1 + length;
    }
    check_recovery(buffer);
}
