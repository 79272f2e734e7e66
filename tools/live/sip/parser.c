/* Sofia-SIP's parser of messages, with one change.
 *
 * The stack sends a response wherever the request's first Via says, and would look a name up while
 * every call's audio waited. It refuses malformed requests before we see them, so the cure has to
 * be in the parser. This one makes that Via point back to the host that the message came from. */
#include <sofia-sip/msg_addr.h>
#include <sofia-sip/msg_header.h>
#include <string.h>

#include "tools/live/sip/stack.h"

static void remove_every(sip_via_t *via, const char *parameter)
{
    while (msg_header_remove_param(via->v_common, parameter) > 0)
        continue;
}

static issize_t parse_via(su_home_t *home, msg_header_t *header, char *text, isize_t length)
{
    /* From here on it is an ordinary Via, which the stack knows by its class. */
    header->sh_class = sip_via_class;
    const issize_t result = sip_via_class->hc_parse(home, header, text, length);
    /* A message's headers are allocated in the message itself. */
    msg_t *message = (msg_t *)home;
    /* Any later Via is for a proxy, and must go back to it as it came. */
    if (result < 0 || sip_object(message)->sip_via)
        return result;
    const Endpoint sender = endpoint_from_native((const NativeAddress *)msg_addr(message));
    sip_via_t *via = (sip_via_t *)header;
    remove_every(via, "maddr");
    remove_every(via, "received");
    return msg_header_add_param(home, via->v_common,
                                su_sprintf(home, "received=%s", host_label(&sender.host).text));
}

/* The parser's tables are its own copies, but it lends their entries only as const. */
static void replace_class(msg_mclass_t *parser, const char *name, msg_hclass_t *replacement)
{
    msg_href_t *entry = (msg_href_t *)(guintptr)msg_find_hclass(parser, name, NULL);
    entry->hr_class = replacement;
}

msg_mclass_t *parser_new(void)
{
    static struct msg_hclass_s guarded_via;
    guarded_via = *sip_via_class;
    guarded_via.hc_parse = parse_via;

    msg_mclass_t *parser = msg_mclass_clone(sip_default_mclass(), 0, msg_mclass_copy);
    if (!parser)
        g_error("out of memory");
    /* The ordinary class goes back in behind ours, since the stack adds its own Via by that. */
    const msg_href_t ordinary = *msg_find_hclass(parser, "Via", NULL);
    replace_class(parser, "Via", &guarded_via);
    msg_mclass_insert(parser, &ordinary);
    replace_class(parser, "v", &guarded_via);
    return parser;
}
