/* Sofia-SIP has a reader of SDP, which is not used: one malformed m= line makes it allocate memory
 * for ever. */
#include "tools/live/media/sdp.h"

#include <string.h>

#include "base/error.h"

/* The words of a line such as "m=audio 4000 RTP/AVP 0 8 101". */
enum { MEDIA_KIND, MEDIA_PORT, MEDIA_PROTOCOL, MEDIA_FIRST_FORMAT };
enum { LONGEST_MEDIA_WORD = 20 };

/* The session's lines give defaults for each stream, and the stream's own lines override them. */
typedef struct {
    bool has_address, names_host;
    Host host;
    bool sends, listens;
    GStrv media; /* the words of the m= line; NULL for the session */
    PayloadType keys;
} Section;

static bool has_format(const Section *section, const char *format)
{
    return g_strv_contains((Words)section->media + MEDIA_FIRST_FORMAT, format);
}

/* IN IP4 192.0.2.1 */
static void read_connection(Section *section, const char *value)
{
    g_auto(GStrv) words = words_split(value);
    section->has_address = g_strv_length(words) == 3 && strcmp(words[0], "IN") == 0;
    section->names_host = section->has_address && host_parse(words[2], &section->host);
}

/* 101 telephone-event/8000 */
static void read_rtpmap(Section *section, const char *value)
{
    static const char *const names[] = {"telephone-event/8000", "telephone-event/8000/1", NULL};
    g_auto(GStrv) words = words_split(value);
    uint64_t type = 0;
    if (section->media && g_strv_length(words) == 2 && words_find(names, words[1]) >= 0 &&
        has_format(section, words[0]) &&
        whole_parse(words[0], PAYLOAD_FIRST_DYNAMIC, PAYLOAD_LAST, &type, NULL))
        section->keys = (PayloadType)type;
}

static void read_attribute(Section *section, const char *value)
{
    enum { INACTIVE, SEND_ONLY, RECEIVE_ONLY, SEND_AND_RECEIVE };
    static const char *const directions[] = {"inactive", "sendonly", "recvonly", "sendrecv", NULL};
    const int direction = words_find(directions, value);
    if (direction >= 0) {
        section->sends = direction == SEND_ONLY || direction == SEND_AND_RECEIVE;
        section->listens = direction == RECEIVE_ONLY || direction == SEND_AND_RECEIVE;
    } else if (g_str_has_prefix(value, "rtpmap:")) {
        read_rtpmap(section, value + strlen("rtpmap:"));
    }
}

/* Reads up to the next m= line, and returns where that is. */
static char **read_section(char **lines, Section *section)
{
    for (; *lines && !g_str_has_prefix(*lines, "m="); lines++) {
        const char *line = g_strstrip(*lines);
        if (g_str_has_prefix(line, "c="))
            read_connection(section, line + strlen("c="));
        else if (g_str_has_prefix(line, "a="))
            read_attribute(section, line + strlen("a="));
    }
    return lines;
}

/* The first words go back in our answer, so they must be short and plain. */
static bool is_media_line(GStrv words)
{
    static const char plain[] = G_CSET_A_2_Z G_CSET_a_2_z FIGURES "/-_.*";
    if (g_strv_length(words) <= MEDIA_FIRST_FORMAT)
        return false;
    for (int i = 0; i <= MEDIA_FIRST_FORMAT; i++) {
        if (strlen(words[i]) > LONGEST_MEDIA_WORD || words[i][strspn(words[i], plain)] != '\0')
            return false;
    }
    return true;
}

/* The telephone lists its formats in order of preference. */
static PayloadType first_g711(const Section *section)
{
    for (char **format = section->media + MEDIA_FIRST_FORMAT; *format; format++) {
        if (strcmp(*format, "0") == 0)
            return PAYLOAD_PCMU;
        if (strcmp(*format, "8") == 0)
            return PAYLOAD_PCMA;
    }
    return PAYLOAD_NONE;
}

static void take_if_usable(const Section *section, Sdp *sdp)
{
    uint64_t port = 0;
    if (strcmp(section->media[MEDIA_KIND], "audio") != 0 || !section->has_address ||
        g_ascii_strcasecmp(section->media[MEDIA_PROTOCOL], "RTP/AVP") != 0 ||
        !whole_parse(section->media[MEDIA_PORT], 1, UINT16_MAX, &port, NULL))
        return;
    sdp->codec = first_g711(section);
    sdp->keys = section->keys;
    sdp->chosen_stream = sdp->stream_count;
    sdp->audio = (Endpoint){section->host, (uint16_t)port};
    sdp->names_host = section->names_host;
    sdp->sends = section->sends;
    sdp->listens = section->listens;
    /* An address of all zeros is the older way to put a call on hold (RFC 3264 8.4). */
    if (section->names_host && host_equal(&section->host, &(Host){section->host.is_ipv6}))
        sdp->listens = false;
}

bool sdp_read(const char *text, size_t length, Sdp *sdp, GError **error)
{
    *sdp = (Sdp){.codec = PAYLOAD_NONE};
    g_autofree char *copy = g_strstrip(g_strndup(text, length));
    g_auto(GStrv) all_lines = g_strsplit_set(copy, "\r\n", -1);
    if (!all_lines[0] || strcmp(g_strchomp(all_lines[0]), "v=0") != 0)
        return fail_input(error, "the SDP does not begin with v=0");
    Section session = {.sends = true, .listens = true, .keys = PAYLOAD_NONE};
    char **lines = read_section(all_lines, &session);
    while (*lines) {
        g_auto(GStrv) media = words_split(*lines + strlen("m="));
        if (!is_media_line(media))
            return fail_input(error, "the SDP has a malformed m= line");
        if (sdp->stream_count == SDP_MOST_STREAMS)
            return fail_input(error, "the SDP has more than %d streams", SDP_MOST_STREAMS);
        Section stream = session;
        stream.media = media;
        lines = read_section(lines + 1, &stream);
        if (sdp->codec == PAYLOAD_NONE)
            take_if_usable(&stream, sdp);
        sdp->declined[sdp->stream_count] = label_printf(
            "%s 0 %s %s", media[MEDIA_KIND], media[MEDIA_PROTOCOL], media[MEDIA_FIRST_FORMAT]);
        sdp->stream_count++;
    }
    if (sdp->codec == PAYLOAD_NONE)
        return fail_input(error, "the SDP has no address for PCMU or PCMA audio over plain RTP");
    return true;
}

static GString *begin_description(const SdpOrigin *origin)
{
    const Host *host = &origin->audio.host;
    g_autofree char *address =
        g_strdup_printf("IN %s %s", host->is_ipv6 ? "IP6" : "IP4", host_label(host).text);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "v=0\r\no=e911sim %u %u %s\r\ns=-\r\nc=%s\r\nt=0 0\r\n", origin->session,
                    origin->version, address, address);
    return text;
}

static void write_rtpmap(GString *text, PayloadType type)
{
    if (type == PAYLOAD_PCMU || type == PAYLOAD_PCMA)
        g_string_append_printf(text, "a=rtpmap:%d %s/8000\r\n", type,
                               type == PAYLOAD_PCMU ? "PCMU" : "PCMA");
    else
        g_string_append_printf(text, "a=rtpmap:%d telephone-event/8000\r\na=fmtp:%d 0-16\r\n", type,
                               type);
}

/* `types` is ended by PAYLOAD_NONE. */
static void write_audio(GString *text, uint16_t port, const PayloadType *types,
                        const char *direction)
{
    g_string_append_printf(text, "m=audio %u RTP/AVP", port);
    for (const PayloadType *type = types; *type != PAYLOAD_NONE; type++)
        g_string_append_printf(text, " %d", *type);
    g_string_append(text, "\r\n");
    for (const PayloadType *type = types; *type != PAYLOAD_NONE; type++)
        write_rtpmap(text, *type);
    g_string_append_printf(text, "a=ptime:%d\r\na=%s\r\n", FRAME_TIME, direction);
}

char *sdp_write_offer(const SdpOrigin *origin)
{
    const PayloadType types[] = {PAYLOAD_PCMU, PAYLOAD_PCMA, PAYLOAD_OUR_KEYS, PAYLOAD_NONE};
    GString *text = begin_description(origin);
    write_audio(text, origin->audio.port, types, "sendrecv");
    return g_string_free(text, FALSE);
}

static const char *answering_direction(const Sdp *offer)
{
    if (offer->listens)
        return offer->sends ? "sendrecv" : "sendonly";
    return offer->sends ? "recvonly" : "inactive";
}

char *sdp_write_answer(const SdpOrigin *origin, const Sdp *offer)
{
    const PayloadType types[] = {offer->codec, offer->keys, PAYLOAD_NONE};
    GString *text = begin_description(origin);
    for (unsigned i = 0; i < offer->stream_count; i++) {
        if (i == offer->chosen_stream)
            write_audio(text, origin->audio.port, types, answering_direction(offer));
        else
            g_string_append_printf(text, "m=%s\r\n", offer->declined[i].text);
    }
    return g_string_free(text, FALSE);
}

char *sdp_in_multipart(const char *body, size_t length, const char *boundary)
{
    /* Another part may be binary, and must not hide those that follow it. */
    g_autoptr(GString) text = g_string_new("\n");
    for (size_t i = 0; i < length; i++) {
        if (body[i] != '\0' && body[i] != '\r')
            g_string_append_c(text, body[i]);
    }
    g_autofree char *delimiter = g_strconcat("\n--", boundary, NULL);
    g_auto(GStrv) parts = g_strsplit(text->str, delimiter, -1);
    for (char **part = parts + 1; *part; part++) {
        const char *blank_line = strstr(*part, "\n\n");
        if (!blank_line)
            continue;
        g_autofree char *headers = g_ascii_strdown(*part, blank_line - *part);
        if (strstr(headers, "application/sdp"))
            return g_strdup(blank_line + strlen("\n\n"));
    }
    return NULL;
}
