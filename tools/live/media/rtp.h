/* RTP packets (RFC 3550), and the payload types that the gateway knows (RFC 3551). */
#pragma once

#include "tools/live/audio/tone_plan.h"

/* The gateway sends, and mixes, one frame at a time. */
enum { FRAME_TIME = 20, FRAME_SAMPLES = FRAME_TIME * SAMPLES_PER_MSEC };

typedef struct {
    int16_t samples[FRAME_SAMPLES];
} Frame;

typedef enum {
    PAYLOAD_NONE = -1,
    PAYLOAD_PCMU = 0,
    PAYLOAD_PCMA = 8,
    PAYLOAD_FIRST_DYNAMIC = 96,
    PAYLOAD_OUR_KEYS = 101, /* the type that our own offers give to keys */
    PAYLOAD_LAST = 127,
} PayloadType;

enum { RTP_HEADER_SIZE = 12 };

typedef struct {
    bool marker;
    PayloadType type;
    uint16_t sequence;
    uint32_t timestamp; /* in samples */
    uint32_t source;
    const uint8_t *payload;
    size_t length;
} RtpPacket;

/* The packet's payload points into `bytes`. Returns false if they are not a whole packet. */
bool rtp_read(const uint8_t *bytes, size_t size, RtpPacket *packet);
/* `bytes` has room for the header and the payload. Returns their size. */
size_t rtp_write(const RtpPacket *packet, uint8_t *bytes);

/* How many samples `later` comes after `earlier`. Timestamps wrap round, so it may be negative. */
static inline int32_t rtp_samples_between(uint32_t earlier, uint32_t later)
{
    return (int32_t)(later - earlier);
}
