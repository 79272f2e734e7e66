/* Starts and stops the SIP stack, and decides which requests may begin a call. */
#include <errno.h>
#include <sofia-sip/msg_addr.h>
#include <sofia-sip/su_glib.h>
#include <sofia-sip/su_log.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "base/error.h"
#include "tools/live/sip/stack.h"

#define EMERGENCY_SERVICE "service:sos" /* after "urn:"; RFC 5031 */
/* A request with no route of ours goes here, and the stack has no transport for it. That is the
 * fate of the ACK and BYE which the stack itself would send to the Contact of a stray response. */
#define NOWHERE "sips:127.0.0.1"
/* In place of the address at which a new stack listens. */
#define NO_TRANSPORT ((url_string_t *)-1)

enum {
    /* The stack's time grows as the square of a message's headers, and all audio waits for it. */
    LARGEST_MESSAGE = 16384,
    NOTE_INTERVAL = 1000, /* a flood of refused calls must not flood the console */
    FAREWELL_TIME = 2000, /* by UDP each BYE has then been sent three times */
    PORTS_TRIED = 10,
};

void agent_note(SipAgent *agent, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    agent->listener->noted(agent->listener, text);
}

Endpoint agent_sender_of(nta_incoming_t *request)
{
    msg_t *message = nta_incoming_getrequest(request);
    const Endpoint sender = endpoint_from_native((const NativeAddress *)msg_addr(message));
    msg_destroy(message);
    return sender;
}

char *agent_contact(const SipAgent *agent, const Peer *peer)
{
    g_autofree char *uri = peer_uri(&(Peer){agent->settings.at, peer->uses_tcp}, SIP_SAFE_USER);
    return g_strdup_printf("<%s>", uri);
}

void agent_respond(nta_incoming_t *request, SipStatus status, const char *reason)
{
    g_autofree char *warning = reason ? g_strdup_printf("399 e911sim \"%s\"", reason) : NULL;
    const bool lists_methods =
        status == SIP_METHOD_NOT_ALLOWED || nta_incoming_method(request) == sip_method_options;
    nta_incoming_treply(request, (int)status, NULL, TAG_IF(warning, SIPTAG_WARNING_STR(warning)),
                        TAG_IF(lists_methods, SIPTAG_ALLOW_STR(SIP_METHODS)), TAG_END());
    nta_incoming_destroy(request);
}

bool agent_refuse_extensions(nta_incoming_t *request, const sip_t *sip)
{
    if (nta_check_required(request, sip, NULL, TAG_END()) == 0)
        return false;
    nta_incoming_destroy(request);
    return true;
}

static void refuse_call(SipAgent *agent, nta_incoming_t *request, SipStatus status,
                        const char *reason)
{
    const Endpoint sender = agent_sender_of(request);
    const Msec now = pacer_elapsed_time();
    if (now - agent->last_refusal_noted >= NOTE_INTERVAL) {
        agent->last_refusal_noted = now;
        agent_note(agent, "refused a call from %s with %d, because %s",
                   host_label(&sender.host).text, status, reason);
    }
    agent_respond(request, status, reason);
}

static bool may_call(const SipAgent *agent, const Host *host)
{
    if (agent->settings.caller_hosts->len == 0)
        return host_is_loopback(host);
    return host_list_has(agent->settings.caller_hosts, host);
}

static bool is_for_us(const url_t *url)
{
    static const char *const users[] = {"911", SIP_SAFE_USER, NULL};
    if (url->url_type == url_sip || url->url_type == url_tel) {
        g_autofree char *user = incoming_user_of(url);
        return words_find(users, user) >= 0;
    }
    /* It may name a kind of help, as urn:service:sos.fire does. The tandem knows only one kind. */
    su_home_t home[1] = {SU_HOME_INIT(home)};
    const char *text = url_as_string(home, url);
    const bool is_emergency = text && g_regex_match_simple("^urn:" EMERGENCY_SERVICE "([.;]|$)",
                                                           text, G_REGEX_CASELESS | G_REGEX_RAW, 0);
    su_home_deinit(home);
    return is_emergency;
}

static void take_invite(SipAgent *agent, nta_incoming_t *request, const sip_t *sip)
{
    if (!is_for_us(sip->sip_request->rq_url)) {
        refuse_call(agent, request, SIP_NOT_FOUND,
                    "only " SIP_SAFE_USER ", 911 and urn:" EMERGENCY_SERVICE " can be called");
        return;
    }
    if (agent->callers == SIP_MOST_CALLERS) {
        refuse_call(agent, request, SIP_CONGESTED, "the gateway has its limit of calls");
        return;
    }
    if (agent_refuse_extensions(request, sip))
        return;
    g_autoptr(GError) error = NULL;
    SipStatus refusal = SIP_CONGESTED;
    Dialog *dialog = incoming_accept(agent, request, sip, &refusal, &error);
    if (dialog)
        agent->listener->invited(agent->listener, dialog);
    else
        refuse_call(agent, request, refusal, error->message);
}

/* A request that belongs to no dialog. */
static int on_request(void *context, nta_leg_t *leg, nta_incoming_t *request, const sip_t *sip)
{
    (void)leg;
    SipAgent *agent = context;
    const sip_method_t method = sip->sip_request->rq_method;
    const Endpoint sender = agent_sender_of(request);
    const bool is_allowed = may_call(agent, &sender.host);
    if (method == sip_method_ack)
        nta_incoming_destroy(request);
    else if (sip->sip_to->a_tag || method == sip_method_cancel || method == sip_method_bye)
        agent_respond(request, SIP_NO_SUCH_CALL, NULL);
    else if (!is_allowed && method == sip_method_invite)
        refuse_call(agent, request, SIP_FORBIDDEN, "--allow does not list that address");
    else if (!is_allowed)
        agent_respond(request, SIP_FORBIDDEN, NULL);
    else if (method == sip_method_invite)
        take_invite(agent, request, sip);
    else if (method == sip_method_options)
        agent_respond(request, SIP_OK, NULL);
    else if (method == sip_method_register)
        agent_respond(request, SIP_METHOD_NOT_ALLOWED, "there is no need to register");
    else
        agent_respond(request, SIP_METHOD_NOT_ALLOWED, NULL);
    return REQUEST_TAKEN;
}

static void discard_log(void *stream, const char *format, va_list arguments)
{
    (void)stream;
    (void)format;
    (void)arguments;
}

static bool add_transport(nta_agent_t *nta, const Endpoint *at, const char *transport,
                          GError **error)
{
    const Label host = host_uri_label(&at->host);
    const Label port = at->port ? label_printf("%u", at->port) : (Label){"*"};
    g_autofree char *url =
        g_strdup_printf("sip:%s:%s;transport=%s", host.text, port.text, transport);
    if (nta_agent_add_tport(nta, URL_STRING_MAKE(url), TAG_END()) == 0)
        return true;
    return fail_input(error, "cannot listen for SIP at %s:%u: %s; choose another with --sip",
                      host.text, at->port, g_strerror(errno));
}

/* The transports are added one by one, because the stack crashes if it is given a list. */
static bool add_transports(SipAgent *agent, GError **error)
{
    Endpoint at = agent->settings.at;
    if (!add_transport(agent->nta, &at, "udp", error))
        return false;
    at.port = (uint16_t)g_ascii_strtoull(url_port(nta_agent_contact(agent->nta)->m_url), NULL, 10);
    if (!add_transport(agent->nta, &at, "tcp", error))
        return false;
    agent->settings.at = at;
    return true;
}

static bool start_stack(SipAgent *agent, GError **error)
{
    /* With that MTU a long INVITE stays on the transport that the user has chosen. */
    agent->nta = nta_agent_create(agent->root, NO_TRANSPORT, NULL, NULL, NTATAG_UA(1),
                                  NTATAG_MCLASS(agent->parser), NTATAG_DEFAULT_PROXY(NOWHERE),
                                  NTATAG_MAXSIZE(LARGEST_MESSAGE), NTATAG_UDP_MTU(LARGEST_MESSAGE),
                                  NTATAG_MERGE_482(1), NTATAG_CLIENT_RPORT(1), TAG_END());
    if (!agent->nta)
        return fail_system(error, "the SIP stack could not start");
    if (add_transports(agent, error))
        return true;
    g_clear_pointer(&agent->nta, nta_agent_destroy);
    return false;
}

/* A port that the system has chosen for UDP may be in use for TCP. */
static bool start_stack_on_free_port(SipAgent *agent, GError **error)
{
    for (int tried = 0; agent->settings.at.port == 0 && tried < PORTS_TRIED; tried++) {
        if (start_stack(agent, NULL))
            return true;
    }
    return start_stack(agent, error);
}

/* Each call has a socket for its audio, and may have one for TCP. The usual limit is too low. */
static void allow_more_sockets(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return;
    limit.rlim_cur = limit.rlim_max;
    setrlimit(RLIMIT_NOFILE, &limit);
}

SipAgent *sip_agent_new(const SipSettings *settings, SipListener *listener, GError **error)
{
    allow_more_sockets();
    su_init();
    if (!g_getenv("SOFIA_DEBUG") && !g_getenv("TPORT_LOG"))
        su_log_redirect(NULL, discard_log, NULL);
    SipAgent *agent = g_new0(SipAgent, 1);
    agent->settings = *settings;
    agent->listener = listener;
    agent->ports.host = settings->at.host;
    agent->ports.lowest = settings->lowest_audio_port;
    agent->ports.highest = settings->highest_audio_port;
    agent->ports.turn = g_random_int() / 2;
    agent->root = su_glib_root_create(NULL);
    agent->parser = parser_new();
    agent->dialogs = g_hash_table_new(NULL, NULL);
    agent->last_refusal_noted = -NEVER;
    g_source_attach(su_glib_root_gsource(agent->root), NULL);
    if (!start_stack_on_free_port(agent, error)) {
        sip_agent_free(agent);
        return NULL;
    }
    nta_leg_tcreate(agent->nta, on_request, agent, NTATAG_NO_DIALOG(1), TAG_END());
    return agent;
}

static gboolean on_time_up(gpointer timeout)
{
    *(guint *)timeout = 0;
    return G_SOURCE_REMOVE;
}

void sip_agent_free(SipAgent *agent)
{
    if (agent->nta)
        nta_leg_destroy(nta_default_leg(agent->nta));
    guint timeout = 0;
    timeout = g_timeout_add(FAREWELL_TIME, on_time_up, &timeout);
    while (timeout && g_hash_table_size(agent->dialogs) > 0)
        g_main_context_iteration(NULL, TRUE);
    g_clear_handle_id(&timeout, g_source_remove);

    g_autoptr(GList) left = g_hash_table_get_keys(agent->dialogs);
    for (const GList *each = left; each; each = each->next)
        dialog_free(each->data);
    g_hash_table_unref(agent->dialogs);
    nta_agent_destroy(agent->nta);
    su_root_destroy(agent->root);
    free(agent->parser);
    g_free(agent);
    su_deinit();
}

Endpoint sip_agent_endpoint(const SipAgent *agent)
{
    return agent->settings.at;
}
