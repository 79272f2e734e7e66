/* A jitter buffer: it takes a telephone's audio as it comes, in packets of any size and order, and
 * gives it out one frame at a time.
 *
 * The samples lie in a ring, at the places that their timestamps give. Playing begins one frame
 * behind the first packet. If the ring runs dry and a packet then comes late, playing slips back to
 * it, so nothing is lost but the delay grows. Once the ring has held two spare frames for two whole
 * seconds, playing skips ahead until one is left. That also follows a telephone whose clock runs
 * fast or slow.
 *
 * SpeexDSP's buffer is not used, because it drops each late packet until it has adapted. */
#pragma once

#include "tools/live/media/rtp.h"

enum { JITTER_RING = 8192 }; /* a second of samples; it divides the range of a timestamp */

/* Starts as all zero. */
typedef struct {
    int16_t ring[JITTER_RING]; /* zero wherever nothing waits to be played */
    bool has_started;
    uint32_t source;
    uint32_t next;        /* the timestamp of the next sample to play */
    uint32_t end;         /* and of the sample after the newest */
    int32_t least_spare;  /* the fewest samples that were left after a frame, */
    unsigned frames_seen; /* among this many of the latest frames */
} JitterBuffer;

/* `samples` are the packet's payload, decoded. There may be up to half a ring of them. */
void jitter_put(JitterBuffer *buffer, const RtpPacket *packet, const int16_t *samples);
/* Gives silence for whatever has not come. */
void jitter_take(JitterBuffer *buffer, Frame *frame);
