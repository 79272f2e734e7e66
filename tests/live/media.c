/* RTP, keys, the jitter buffer and SDP, against packets and texts that are laid out by hand from
 * RFC 3550, RFC 4733 and RFC 3264. */
#include "tests/support/test.h"
#include "tools/live/media/jitter.h"
#include "tools/live/media/keys.h"
#include "tools/live/media/sdp.h"

TEST(a_packet_is_read_past_its_sources_its_extension_and_its_padding)
{
    const uint8_t bytes[] = {0xB1, 0x88, 0x12, 0x34, 0, 0, 1, 2, 0, 0, 0, 9, /* the header */
                             1,    1,    1,    1,                            /* one CSRC */
                             0xBE, 0xDE, 0,    1,    2, 2, 2, 2,             /* an extension */
                             'a',  'b',  0,    2};                           /* two of padding */
    RtpPacket packet;
    ck_assert(rtp_read(bytes, sizeof bytes, &packet));
    ck_assert(packet.marker);
    ck_assert_int_eq(packet.type, PAYLOAD_PCMA);
    ck_assert_uint_eq(packet.sequence, 0x1234);
    ck_assert_uint_eq(packet.timestamp, 258);
    ck_assert_uint_eq(packet.source, 9);
    ck_assert_uint_eq(packet.length, 2);
    ck_assert_mem_eq(packet.payload, "ab", 2);
    /* With less, the extension is cut short, or the padding is longer than what is left. */
    for (size_t size = 0; size < sizeof bytes - 1; size++)
        ck_assert(!rtp_read(bytes, size, &packet));
}

typedef struct {
    Msec at;
    uint32_t timestamp;
    uint8_t event;
    bool marker, end;
} KeyPacket;

static const struct {
    KeyPacket packets[8]; /* up to one whose timestamp is 0 */
    const char *keys;
} presses[] = {
    /* The end comes three times. */
    {{{0, 8, 10, .marker = true}, {20, 8, 10}, {40, 8, 10, .end = true}, {60, 8, 10, .end = true}},
     "*"},
    /* Only the ends come. */
    {{{0, 8, 1, .end = true}, {100, 808, 1, .end = true}, {200, 1608, 11, .end = true}}, "11#"},
    /* An end is overtaken by the next key, and a beginning by its own end. */
    {{{0, 8, 1, .marker = true},
      {100, 808, 2, .end = true},
      {101, 8, 1, .end = true},
      {102, 808, 2, .marker = true}},
     "12"},
    /* The same capture is played twice. */
    {{{0, 8, 1, .marker = true},
      {100, 8, 1, .end = true},
      {500, 8, 1, .marker = true},
      {600, 8, 1, .end = true}},
     "11"},
    /* A flash, and then a fax's tone. */
    {{{0, 8, 16}, {100, 808, 36}}, "!"},
};

TEST_EACH(each_press_counts_once, presses)
{
    KeyReceiver receiver = {0};
    g_autoptr(GString) keys = g_string_new(NULL);
    for (const KeyPacket *each = presses[_i].packets; each->timestamp; each++) {
        const uint8_t payload[] = {each->event, each->end ? 0x8A : 0x0A, 0, 160};
        const RtpPacket packet = {
            .marker = each->marker, .timestamp = each->timestamp, .payload = payload, .length = 4};
        const char key = key_receiver_take(&receiver, &packet, each->at);
        if (key != KEY_NONE)
            g_string_append_c(keys, key);
    }
    ck_assert_str_eq(keys->str, presses[_i].keys);
}

TEST(a_key_is_sent_with_one_timestamp_and_three_ends)
{
    KeySender sender = {0};
    digits_add_text(&sender.waiting, "#5");
    g_autoptr(GString) sent = g_string_new(NULL);
    for (uint32_t frame = 0; frame < 11; frame++) {
        RtpPacket packet = {.timestamp = frame * 160};
        if (key_sender_next(&sender, &packet))
            g_string_append_printf(sent, "%s%u:%u/%u%s ", packet.marker ? "M" : "",
                                   packet.timestamp, packet.payload[0],
                                   packet.payload[2] * 256U + packet.payload[3],
                                   packet.payload[1] & 0x80 ? "E" : "");
    }
    ck_assert_str_eq(sent->str,
                     "M0:11/160 0:11/320 0:11/480 0:11/640 0:11/800E 0:11/800E 0:11/800E "
                     "M1600:5/160 ");
}

/* The timestamps wrap round during the second frame. */
#define FIRST_TIMESTAMP (UINT32_MAX - 200)

/* Every sample of packet `number` has that value. */
static void put_packet(JitterBuffer *buffer, int number, size_t length)
{
    int16_t samples[JITTER_RING / 2];
    for (size_t i = 0; i < length; i++)
        samples[i] = (int16_t)number;
    const uint32_t timestamp = FIRST_TIMESTAMP + (uint32_t)(number - 1) * (uint32_t)length;
    jitter_put(buffer, &(RtpPacket){.timestamp = timestamp, .length = length}, samples);
}

/* In `arrivals`, a digit is a packet and a full stop takes a frame. A frame's last sample is what
 * is heard. */
static const struct {
    size_t length;
    const char *arrivals, *heard;
} networks[] = {
    {160, "1.2.3...", "01230"},      {160, "1.32..4..", "01234"}, /* out of order */
    {160, "1.2.4.5...", "012045"},                                /* one is lost */
    {160, "1.21.2.3.", "0123"},                                   /* copies */
    {160, "1....234...", "0100234"},                              /* a delay loses nothing */
    {160, "1.3...2.4.", "010304"},                                /* too late */
    {80, "12.34.56..", "0246"},                                   /* packets of 10 ms */
    {480, "1...2....", "0111222"},                                /* and of 60 ms */
};

TEST_EACH(audio_is_played_in_order_however_it_comes, networks)
{
    g_autofree JitterBuffer *buffer = g_new0(JitterBuffer, 1);
    g_autoptr(GString) heard = g_string_new(NULL);
    for (const char *each = networks[_i].arrivals; *each; each++) {
        if (*each != '.') {
            put_packet(buffer, *each - '0', networks[_i].length);
            continue;
        }
        Frame frame;
        jitter_take(buffer, &frame);
        g_string_append_printf(heard, "%d", frame.samples[FRAME_SAMPLES - 1]);
    }
    ck_assert_str_eq(heard->str, networks[_i].heard);
}

TEST(the_delay_that_a_burst_has_left_is_shed)
{
    g_autofree JitterBuffer *buffer = g_new0(JitterBuffer, 1);
    Frame frame;
    for (int number = 1; number <= 120; number++) {
        put_packet(buffer, number, FRAME_SAMPLES);
        if (number > 10)
            jitter_take(buffer, &frame);
        if (number == 50)
            ck_assert_int_eq(frame.samples[0], 39);
    }
    ck_assert_int_eq(frame.samples[0], 119);
}

#define SESSION "v=0\r\no=- 1 1 IN IP4 127.0.0.9\r\ns=-\r\nc=IN IP4 127.0.0.2\r\nt=0 0\r\n"
#define PCMU "a=rtpmap:0 PCMU/8000\r\na=ptime:20\r\n"

static const struct {
    const char *offer, *address, *answer; /* the answer is from its first m= line on */
} offers[] = {
    {SESSION "m=audio 4000 RTP/AVP 9 8 0 96 97\r\na=rtpmap:96 TELEPHONE-EVENT/8000\r\n"
             "a=rtpmap:97 telephone-event/48000\r\n",
     "127.0.0.2:4000",
     "m=audio 20000 RTP/AVP 8 96\r\na=rtpmap:8 PCMA/8000\r\na=rtpmap:96 telephone-event/8000\r\n"
     "a=fmtp:96 0-16\r\na=ptime:20\r\na=sendrecv\r\n"},
    {SESSION "a=sendonly\nm=audio 4000 RTP/SAVP 0\nc=IN IP4 127.0.0.4\na=sendrecv\n"
             "m=audio 4002 RTP/AVP 0\nc=IN IP6 ::1\nm=audio 4004 RTP/AVP 8",
     "::1:4002",
     "m=audio 0 RTP/SAVP 0\r\nm=audio 20000 RTP/AVP 0\r\n" PCMU
     "a=recvonly\r\nm=audio 0 RTP/AVP 8\r\n"},
    {SESSION "m=audio 4000 RTP/AVP 0\r\nc=IN IP4 0.0.0.0\r\n", "0.0.0.0:4000",
     "m=audio 20000 RTP/AVP 0\r\n" PCMU "a=recvonly\r\n"},
    {SESSION "m=audio 4000 RTP/AVP 0\r\na=recvonly\r\na=rtpmap:101 telephone-event/8000\r\n",
     "127.0.0.2:4000", "m=audio 20000 RTP/AVP 0\r\n" PCMU "a=sendonly\r\n"},
};

TEST_EACH(an_answer_takes_the_first_stream_that_has_g711, offers)
{
    Sdp sdp;
    ck_assert(sdp_read(offers[_i].offer, strlen(offers[_i].offer), &sdp, NULL));
    const Label address = label_printf("%s:%u", host_label(&sdp.audio.host).text, sdp.audio.port);
    ck_assert_str_eq(address.text, offers[_i].address);
    g_autofree char *answer = sdp_write_answer(&(SdpOrigin){.audio.port = 20000}, &sdp);
    ck_assert_str_eq(strstr(answer, "m="), offers[_i].answer);
}
