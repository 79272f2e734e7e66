#include "tools/live/sip/target.h"

#include "base/error.h"

/* No other parameter, header or escape is taken, since those can send a call somewhere else. */
#define PLAIN_URI                                                                                  \
    "^sip:(?:(?<user>[-A-Z0-9._~+*]{1,40})@)?(?<host>[0-9.]+|localhost|\\[[0-9A-F:.]+\\])"         \
    "(?::(?<port>[0-9]+))?(?:;transport=(?<transport>udp|tcp))?$"
/* These may follow a short prefix, such as the 9 that gets an outside line, or *67. */
#define EMERGENCY_NUMBER "^(sos([.].*)?|[0-9]{0,3}911|9?(112|999|000|933|988))$"

char *peer_uri(const Peer *peer, const char *user)
{
    GString *uri = g_string_new("sip:");
    if (user && *user)
        g_string_append_printf(uri, "%s@", user);
    g_string_append_printf(uri, "%s:%u", host_uri_label(&peer->at.host).text, peer->at.port);
    if (peer->uses_tcp)
        g_string_append(uri, ";transport=tcp");
    return g_string_free(uri, FALSE);
}

static bool is_emergency_number(const char *user)
{
    g_autoptr(GString) digits = g_string_new(NULL);
    for (const char *each = user; *each; each++) {
        if (g_ascii_isalnum(*each))
            g_string_append_c(digits, *each);
    }
    return g_regex_match_simple(EMERGENCY_NUMBER, user, G_REGEX_CASELESS, 0) ||
           g_regex_match_simple(EMERGENCY_NUMBER, digits->str, G_REGEX_CASELESS, 0);
}

static Label part_named(const GMatchInfo *match, const char *name)
{
    g_autofree char *text = g_match_info_fetch_named(match, name);
    return label_printf("%s", text ? text : "");
}

static bool read_endpoint(const GMatchInfo *match, Endpoint *at)
{
    const Label port_text = part_named(match, "port");
    uint64_t port = SIP_USUAL_PORT;
    if (*port_text.text && !whole_parse(port_text.text, 1, UINT16_MAX, &port, NULL))
        return false;
    at->port = (uint16_t)port;
    return host_parse(part_named(match, "host").text, &at->host) && host_is_one_machine(&at->host);
}

bool target_parse(const char *text, Target *target, GError **error)
{
    g_autoptr(GRegex) regex =
        g_regex_new(PLAIN_URI, G_REGEX_CASELESS | G_REGEX_RAW | G_REGEX_DOLLAR_ENDONLY, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(regex, text, 0, &match) || !read_endpoint(match, &target->peer.at))
        return fail_input(error,
                          "found '%s'; expected a telephone such as sip:desk1@127.0.0.1:5070, with "
                          "an IP address and no parameter but ;transport=tcp",
                          text);
    target->user = part_named(match, "user");
    target->peer.uses_tcp = g_ascii_strcasecmp(part_named(match, "transport").text, "tcp") == 0;
    if (is_emergency_number(target->user.text))
        return fail_input(
            error, "%s could be a real emergency call; give the telephone another user name", text);
    return true;
}
