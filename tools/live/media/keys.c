#include "tools/live/media/keys.h"

#include <string.h>

/* By event. The flash is from RFC 2833; RFC 4733 has dropped it, but adapters still send it. */
static const char event_keys[] = "0123456789*#ABCD!";

enum { END_BIT = 0x80, VOLUME = 10 }; /* in the payload's second byte; the volume is -10 dBm0 */
enum { PRESS_FRAMES = 5, END_PACKETS = 3, PAUSE_FRAMES = 3 };

char key_of_event(unsigned event)
{
    if (event >= strlen(event_keys))
        return KEY_NONE;
    return event_keys[event];
}

char keys_take_first(Digits *keys)
{
    if (keys->length == 0)
        return KEY_NONE;
    const char first = keys->symbol[0];
    keys->length--;
    memmove(keys->symbol, keys->symbol + 1, keys->length);
    return first;
}

/* Test equipment presses a key again by playing the same captured packets again. The marker shows
 * the first of them, and the time tells it from a packet that has merely been overtaken. */
static bool is_played_again(const KeyPress *press, const RtpPacket *packet, Msec now)
{
    return packet->marker && press->has_ended && now - press->began >= DTMF_TONE + DTMF_GAP;
}

char key_receiver_take(KeyReceiver *receiver, const RtpPacket *packet, Msec now)
{
    if (packet->length < KEY_PAYLOAD_SIZE)
        return KEY_NONE;
    const KeyPress heard = {.source = packet->source,
                            .timestamp = packet->timestamp,
                            .key = key_of_event(packet->payload[0]),
                            .has_ended = packet->payload[1] & END_BIT,
                            .began = now};
    if (heard.key == KEY_NONE)
        return KEY_NONE;
    for (size_t i = 0; i < G_N_ELEMENTS(receiver->latest); i++) {
        KeyPress *press = &receiver->latest[i];
        if (press->key != heard.key || press->source != heard.source ||
            press->timestamp != heard.timestamp)
            continue;
        if (!heard.has_ended && is_played_again(press, packet, now))
            break;
        if (heard.has_ended)
            press->has_ended = true;
        return KEY_NONE;
    }
    memmove(receiver->latest + 1, receiver->latest, sizeof receiver->latest - sizeof heard);
    receiver->latest[0] = heard;
    return heard.key;
}

bool key_sender_next(KeySender *sender, RtpPacket *packet)
{
    enum { LAST_PACKET = PRESS_FRAMES - 1 + END_PACKETS };
    if (sender->key == KEY_NONE || sender->frames_sent == LAST_PACKET + PAUSE_FRAMES) {
        sender->key = keys_take_first(&sender->waiting);
        sender->timestamp = packet->timestamp;
        sender->frames_sent = 0;
    }
    sender->frames_sent++;
    if (sender->key == KEY_NONE || sender->frames_sent > LAST_PACKET)
        return false;
    const unsigned duration = MIN(sender->frames_sent, PRESS_FRAMES) * FRAME_SAMPLES;
    sender->payload[0] = (uint8_t)(strchr(event_keys, sender->key) - event_keys);
    sender->payload[1] = sender->frames_sent < PRESS_FRAMES ? VOLUME : VOLUME | END_BIT;
    sender->payload[2] = (uint8_t)(duration >> 8);
    sender->payload[3] = (uint8_t)duration;
    packet->marker = sender->frames_sent == 1;
    packet->timestamp = sender->timestamp;
    packet->payload = sender->payload;
    packet->length = sizeof sender->payload;
    return true;
}
