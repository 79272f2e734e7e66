/* The header's layout is that of RFC 3550 5.1. */
#include "tools/live/media/rtp.h"

#include <string.h>

/* In the first byte. */
enum { VERSION_BITS = 0xC0, VERSION_2 = 0x80, PADDED = 0x20, EXTENDED = 0x10, CSRC_COUNT = 0x0F };
/* In the second. */
enum { MARKER = 0x80, TYPE_BITS = 0x7F };
/* Where the other fields begin. Lengths in the header are counted in words. */
enum { AT_SEQUENCE = 2, AT_TIMESTAMP = 4, AT_SOURCE = 8, WORD = 4 };

static uint32_t read_number(const uint8_t *bytes, size_t size)
{
    uint32_t number = 0;
    for (size_t i = 0; i < size; i++)
        number = number << 8 | bytes[i];
    return number;
}

static void write_number(uint8_t *bytes, size_t size, uint32_t number)
{
    for (size_t i = size; i > 0; i--) {
        bytes[i - 1] = (uint8_t)number;
        number >>= 8;
    }
}

bool rtp_read(const uint8_t *bytes, size_t size, RtpPacket *packet)
{
    if (size < RTP_HEADER_SIZE || (bytes[0] & VERSION_BITS) != VERSION_2)
        return false;
    size_t header = RTP_HEADER_SIZE + (size_t)(bytes[0] & CSRC_COUNT) * WORD;
    if (bytes[0] & EXTENDED) {
        /* The extension begins with a word whose second half counts the words that follow. */
        if (size < header + WORD)
            return false;
        header += WORD + (size_t)read_number(bytes + header + 2, 2) * WORD;
    }
    const size_t padding = bytes[0] & PADDED ? bytes[size - 1] : 0;
    if (header + padding > size)
        return false;
    *packet = (RtpPacket){.marker = bytes[1] & MARKER,
                          .type = bytes[1] & TYPE_BITS,
                          .sequence = (uint16_t)read_number(bytes + AT_SEQUENCE, 2),
                          .timestamp = read_number(bytes + AT_TIMESTAMP, WORD),
                          .source = read_number(bytes + AT_SOURCE, WORD),
                          .payload = bytes + header,
                          .length = size - header - padding};
    return true;
}

size_t rtp_write(const RtpPacket *packet, uint8_t *bytes)
{
    bytes[0] = VERSION_2;
    bytes[1] = (uint8_t)packet->type;
    if (packet->marker)
        bytes[1] |= MARKER;
    write_number(bytes + AT_SEQUENCE, 2, packet->sequence);
    write_number(bytes + AT_TIMESTAMP, WORD, packet->timestamp);
    write_number(bytes + AT_SOURCE, WORD, packet->source);
    memcpy(bytes + RTP_HEADER_SIZE, packet->payload, packet->length);
    return RTP_HEADER_SIZE + packet->length;
}
