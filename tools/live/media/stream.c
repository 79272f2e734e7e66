#include "tools/live/media/stream.h"

#include <errno.h>
#include <spandsp.h>
#include <unistd.h>

#include "base/error.h"
#include "tools/live/media/jitter.h"

enum {
    LARGEST_PACKET = 2048,
    /* More than a second's worth. A flood at one port then cannot hold up the other calls. */
    MOST_PACKETS_AT_ONCE = 64,
    /* Some equipment sends from a port other than the one that it listens on. That is taken only
     * after the port that it listens on has been silent for this long. */
    OTHER_PORT_DELAY = 1000,
};

struct Stream {
    int fd;
    Endpoint near, far;
    bool is_connected, far_listens;
    PayloadType codec, keys;
    Msec heard_own_port;
    uint32_t *former_source; /* in MediaPorts */
    uint32_t far_source;
    bool heard_former_source;
    JitterBuffer jitter;
    KeyReceiver key_receiver;
    KeySender key_sender;
    /* Of the next packet that we send. */
    uint16_t sequence;
    uint32_t timestamp, source;
    bool is_sending;
};

static bool bind_next_port(int fd, MediaPorts *ports, Endpoint *bound)
{
    const unsigned first = ports->lowest + ports->lowest % 2U;
    const unsigned count = (ports->highest - first) / 2 + 1;
    for (unsigned tried = 0; tried < count; tried++) {
        ports->turn = (ports->turn + 1) % count;
        *bound = (Endpoint){ports->host, (uint16_t)(first + 2 * ports->turn)};
        NativeAddress native;
        const socklen_t length = endpoint_to_native(bound, &native);
        if (bind(fd, &native.any, length) == 0)
            return true;
    }
    return false;
}

Stream *stream_new(MediaPorts *ports, GError **error)
{
    const int family = ports->host.is_ipv6 ? AF_INET6 : AF_INET;
    const int fd = socket(family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0) {
        fail_system(error, "there is no socket for the audio: %s", g_strerror(errno));
        return NULL;
    }
    Endpoint near;
    if (!bind_next_port(fd, ports, &near)) {
        fail_system(error, "no port from %u to %u is free for the audio", ports->lowest,
                    ports->highest);
        close(fd);
        return NULL;
    }
    Stream *stream = g_new0(Stream, 1);
    stream->fd = fd;
    stream->near = near;
    stream->former_source = &ports->former_sources[near.port / 2];
    /* These all begin at random (RFC 3550 5.1). */
    stream->sequence = (uint16_t)g_random_int();
    stream->timestamp = g_random_int();
    stream->source = g_random_int();
    return stream;
}

void stream_free(Stream *stream)
{
    if (!stream->heard_former_source)
        *stream->former_source = stream->far_source;
    close(stream->fd);
    g_free(stream);
}

Endpoint stream_endpoint(const Stream *stream)
{
    return stream->near;
}

void stream_connect(Stream *stream, const Host *host, const Sdp *sdp)
{
    stream->is_connected = true;
    stream->far = (Endpoint){*host, sdp->audio.port};
    stream->far_listens = sdp->listens;
    stream->codec = sdp->codec;
    stream->keys = sdp->keys;
    stream->heard_own_port = -NEVER;
}

static bool is_from_telephone(Stream *stream, const Endpoint *sender, uint32_t source, Msec now)
{
    if (!stream->is_connected || !host_equal(&sender->host, &stream->far.host))
        return false;
    if (sender->port == stream->far.port) {
        stream->heard_own_port = now;
        return true;
    }
    /* A telephone that has missed the end of its call may still be sending. */
    if (source != 0 && source == *stream->former_source) {
        stream->heard_former_source = true;
        return false;
    }
    return now - stream->heard_own_port >= OTHER_PORT_DELAY;
}

static void take_audio(Stream *stream, const RtpPacket *packet)
{
    int16_t samples[LARGEST_PACKET];
    for (size_t i = 0; i < packet->length; i++) {
        if (packet->type == PAYLOAD_PCMU)
            samples[i] = ulaw_to_linear(packet->payload[i]);
        else
            samples[i] = alaw_to_linear(packet->payload[i]);
    }
    jitter_put(&stream->jitter, packet, samples);
}

static void take_packet(Stream *stream, const RtpPacket *packet, Msec now, Digits *keys)
{
    if (packet->type == PAYLOAD_PCMU || packet->type == PAYLOAD_PCMA) {
        take_audio(stream, packet);
    } else if (packet->type == stream->keys || packet->type == PAYLOAD_OUR_KEYS) {
        /* A telephone that answers our offer with a type of its own may send with either. */
        const char key = key_receiver_take(&stream->key_receiver, packet, now);
        if (key != KEY_NONE)
            digits_add(keys, key);
    }
}

bool stream_receive(Stream *stream, Msec now, Digits *keys)
{
    bool heard = false;
    for (int count = 0; count < MOST_PACKETS_AT_ONCE; count++) {
        uint8_t bytes[LARGEST_PACKET];
        NativeAddress native = {0};
        socklen_t length = sizeof native;
        /* With MSG_TRUNC the size is that of the whole datagram, even if it did not fit. */
        const ssize_t size =
            recvfrom(stream->fd, bytes, sizeof bytes, MSG_TRUNC, &native.any, &length);
        if (size < 0)
            break;
        const Endpoint sender = endpoint_from_native(&native);
        RtpPacket packet;
        if (size <= LARGEST_PACKET && rtp_read(bytes, (size_t)size, &packet) &&
            is_from_telephone(stream, &sender, packet.source, now)) {
            stream->far_source = packet.source;
            take_packet(stream, &packet, now, keys);
            heard = true;
        }
    }
    return heard;
}

void stream_take(Stream *stream, Frame *frame)
{
    jitter_take(&stream->jitter, frame);
}

static void send_packet(Stream *stream, RtpPacket *packet)
{
    packet->source = stream->source;
    packet->sequence = stream->sequence;
    stream->sequence++;
    uint8_t bytes[RTP_HEADER_SIZE + FRAME_SAMPLES];
    const size_t size = rtp_write(packet, bytes);
    NativeAddress native;
    const socklen_t length = endpoint_to_native(&stream->far, &native);
    /* A packet that cannot be sent now is of no use later. */
    (void)sendto(stream->fd, bytes, size, 0, &native.any, length);
}

static void send_audio(Stream *stream, const Frame *frame)
{
    uint8_t payload[FRAME_SAMPLES];
    for (int i = 0; i < FRAME_SAMPLES; i++) {
        if (stream->codec == PAYLOAD_PCMU)
            payload[i] = linear_to_ulaw(frame->samples[i]);
        else
            payload[i] = linear_to_alaw(frame->samples[i]);
    }
    send_packet(stream, &(RtpPacket){.marker = !stream->is_sending,
                                     .type = stream->codec,
                                     .timestamp = stream->timestamp,
                                     .payload = payload,
                                     .length = sizeof payload});
}

void stream_send(Stream *stream, const Frame *frame)
{
    RtpPacket key = {.type = stream->keys, .timestamp = stream->timestamp};
    const bool has_key = key_sender_next(&stream->key_sender, &key);
    if (stream->far_listens)
        send_audio(stream, frame);
    if (stream->far_listens && has_key && stream->keys != PAYLOAD_NONE)
        send_packet(stream, &key);
    stream->is_sending = stream->far_listens;
    stream->timestamp += FRAME_SAMPLES;
}

void stream_send_key(Stream *stream, char key)
{
    digits_add(&stream->key_sender.waiting, key);
}
