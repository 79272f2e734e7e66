#include "trunks/bisync.h"

uint16_t bisync_crc(uint16_t crc, uint8_t byte)
{
    crc ^= byte;
    for (int bit = 0; bit < 8; bit++)
        crc = (uint16_t)(crc >> 1 ^ (crc & 1 ? 0xA001 : 0));
    return crc;
}

void bisync_frame(GByteArray *out, const uint8_t *data, size_t length, bool last)
{
    const uint8_t end = last ? BSC_ETX : BSC_ETB;
    uint16_t crc = 0;
    g_byte_array_append(out, (const uint8_t[]){BSC_DLE, BSC_STX}, 2);
    for (size_t i = 0; i < length; i++) {
        g_byte_array_append(out, (const uint8_t[]){data[i], data[i]}, data[i] == BSC_DLE ? 2 : 1);
        crc = bisync_crc(crc, data[i]);
    }
    crc = bisync_crc(crc, end);
    g_byte_array_append(out, (const uint8_t[]){BSC_DLE, end, (uint8_t)crc, (uint8_t)(crc >> 8)}, 4);
}

static void keep(BisyncReader *reader, uint8_t byte)
{
    reader->spoilt |= reader->length == BISYNC_BLOCK;
    if (!reader->spoilt)
        reader->data[reader->length++] = byte;
    reader->crc = bisync_crc(reader->crc, byte);
}

static Frame read_control(BisyncReader *reader, uint8_t byte)
{
    const bool escaped = reader->state == BSC_AWAITING_CONTROL;
    reader->state = byte == BSC_DLE ? BSC_AWAITING_CONTROL : BSC_IDLE;
    if (escaped && byte == BSC_STX)
        *reader = (BisyncReader){.state = BSC_IN_TEXT};
    if (escaped && (byte == BSC_ACK0 || byte == BSC_ACK1))
        return byte == BSC_ACK0 ? FRAME_ACK0 : FRAME_ACK1;
    return byte == BSC_ENQ   ? FRAME_ENQUIRY
           : byte == BSC_NAK ? FRAME_NAK
           : byte == BSC_EOT ? FRAME_END
                             : FRAME_NONE;
}

Frame bisync_read(BisyncReader *reader, uint8_t byte)
{
    switch (reader->state) {
    case BSC_IDLE:
    case BSC_AWAITING_CONTROL:
        return read_control(reader, byte);
    case BSC_IN_TEXT:
        if (byte == BSC_DLE)
            reader->state = BSC_AWAITING_TEXT_CONTROL;
        else
            keep(reader, byte);
        break;
    case BSC_AWAITING_TEXT_CONTROL:
        reader->last = byte == BSC_ETX;
        reader->state = byte == BSC_ETX || byte == BSC_ETB ? BSC_AWAITING_CRC_LOW
                        : byte == BSC_ENQ                  ? BSC_IDLE
                                                           : BSC_IN_TEXT;
        if (byte == BSC_DLE)
            keep(reader, byte);
        else if (byte != BSC_SYN)
            reader->crc = bisync_crc(reader->crc, byte);
        return byte == BSC_ENQ ? FRAME_BAD_BLOCK : FRAME_NONE;
    case BSC_AWAITING_CRC_LOW:
        reader->crc = bisync_crc(reader->crc, byte);
        reader->state = BSC_AWAITING_CRC_HIGH;
        break;
    case BSC_AWAITING_CRC_HIGH:
        /* Run on through its own two bytes, a sound CRC comes to zero. */
        reader->state = BSC_IDLE;
        return reader->spoilt || bisync_crc(reader->crc, byte) ? FRAME_BAD_BLOCK
               : reader->last                                  ? FRAME_LAST_BLOCK
                                                               : FRAME_BLOCK;
    }
    return FRAME_NONE;
}
