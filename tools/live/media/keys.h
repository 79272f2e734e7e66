/* A telephone's keys, as the events of RFC 4733.
 *
 * One press makes many packets, which all have the timestamp of its beginning. The last is marked
 * as the end, and is sent three times. Any of them may be lost, so the first to come counts. */
#pragma once

#include "tools/live/media/rtp.h"

/* A key is a digit, *, # or A to D, or one of these. */
enum { KEY_NONE = '\0', KEY_FLASH = '!' };

/* KEY_NONE for an event that is not a key. */
char key_of_event(unsigned event);
/* Takes the oldest key out of a queue of them, or returns KEY_NONE. */
char keys_take_first(Digits *keys);

typedef struct {
    uint32_t source, timestamp;
    char key;
    bool has_ended;
    Msec began;
} KeyPress;

/* Starts as all zero. */
typedef struct {
    KeyPress latest[4]; /* newest first; a late packet may belong to any of them */
} KeyReceiver;

/* Returns the key if the packet shows a new press, or else KEY_NONE. */
char key_receiver_take(KeyReceiver *receiver, const RtpPacket *packet, Msec now);

enum { KEY_PAYLOAD_SIZE = 4 };

/* Starts as all zero. */
typedef struct {
    Digits waiting;
    char key; /* being sent, or KEY_NONE */
    uint32_t timestamp;
    unsigned frames_sent;
    uint8_t payload[KEY_PAYLOAD_SIZE];
} KeySender;

/* Call this once for each frame, with the frame's timestamp in `packet`. If a packet is due for a
 * key, it fills in the marker, the timestamp and the payload, and returns true. */
bool key_sender_next(KeySender *sender, RtpPacket *packet);
