/* The audio and the keys of one telephone's call, on a UDP socket of its own.
 *
 * Nothing here waits, and the main loop does not watch the socket. Its owner calls stream_receive,
 * stream_take and stream_send once for each frame. */
#pragma once

#include "tools/live/media/keys.h"
#include "tools/live/media/sdp.h"

/* The ports that streams may use. They take the even ones in turn (RFC 3550 11), so that what is
 * still being sent to a call that has ended does not reach the next. */
typedef struct {
    Host host;
    uint16_t lowest, highest;
    unsigned turn;
    /* By half the port's number: the RTP source that an earlier call had there. */
    uint32_t former_sources[(UINT16_MAX + 1) / 2];
} MediaPorts;

typedef struct Stream Stream;

Stream *stream_new(MediaPorts *ports, GError **error);
void stream_free(Stream *stream);
Endpoint stream_endpoint(const Stream *stream);

/* From now on audio goes to that host, at the port and in the form that `sdp` asks for. It is taken
 * from that host alone. Until this is called, nothing is sent and whatever comes is dropped. */
void stream_connect(Stream *stream, const Host *host, const Sdp *sdp);

/* Reads the packets that have come, and adds any keys to `keys`. Returns true if the telephone has
 * sent something. */
bool stream_receive(Stream *stream, Msec now, Digits *keys);
/* The next frame of what the telephone says. */
void stream_take(Stream *stream, Frame *frame);
void stream_send(Stream *stream, const Frame *frame);
/* Does nothing if the telephone has not offered to take keys. */
void stream_send_key(Stream *stream, char key);
