/* Offers and answers of audio, in SDP (RFC 4566, RFC 3264). The gateway takes the first stream that
 * has G.711 over plain RTP, and declines any others. */
#pragma once

#include "tools/live/media/host.h"
#include "tools/live/media/rtp.h"

enum { SDP_MOST_STREAMS = 16 };

/* What a telephone has asked for. */
typedef struct {
    Endpoint audio;
    bool names_host; /* false if it gave a name, so that `audio` has only the port */
    PayloadType codec, keys;
    bool sends, listens;
    /* An answer must list the offer's streams in the same order. */
    unsigned stream_count, chosen_stream;
    Label declined[SDP_MOST_STREAMS]; /* each as an answer's m= line would put it */
} Sdp;

/* The error's message is fit to send back to the telephone. */
bool sdp_read(const char *text, size_t length, Sdp *sdp, GError **error);

/* Our own end of a call's audio. */
typedef struct {
    Endpoint audio;
    uint32_t session, version;
} SdpOrigin;

char *sdp_write_offer(const SdpOrigin *origin);
char *sdp_write_answer(const SdpOrigin *origin, const Sdp *offer);

/* The first part of a multipart body (RFC 2046) that is SDP, or NULL. Free it with g_free. */
char *sdp_in_multipart(const char *body, size_t length, const char *boundary);
