#include "tools/live/options.h"

#include <string.h>

#include "base/error.h"
#include "base/sockets.h"
#include "scenario/origin.h"
#include "scenario/routing.h"
#include "tools/trainer/names.h"

enum { USUAL_LOWEST_PORT = 16384, USUAL_HIGHEST_PORT = 32767, LOWEST_UNPRIVILEGED_PORT = 1024 };
#define USUAL_PROBE_AFTER (20 * SECOND)

/* Each reader takes one value of its option. */
typedef bool OptionReader(const char *text, const Console *console, LiveOptions *options,
                          GError **error);

static bool read_allow(const char *text, const Console *console, LiveOptions *options,
                       GError **error)
{
    (void)console;
    return host_list_add(options->caller_hosts, text, error);
}

static bool read_allow_audio(const char *text, const Console *console, LiveOptions *options,
                             GError **error)
{
    (void)console;
    return host_list_add(options->audio_hosts, text, error);
}

static bool read_sip(const char *text, const Console *console, LiveOptions *options, GError **error)
{
    (void)console;
    g_autoptr(GSocketAddress) address = socket_parse_address(text, error);
    NativeAddress native;
    if (!address || !g_socket_address_to_native(address, &native, sizeof native, error))
        return false;
    const Endpoint at = endpoint_from_native(&native);
    options->gateway.sip.at = at;
    if (!host_is_one_machine(&at.host))
        return fail_input(error,
                          "telephones could not send to %s; give this machine's own address, and "
                          "list the callers with --allow",
                          host_label(&at.host).text);
    if (!host_is_loopback(&at.host) && options->caller_hosts->len == 0)
        return fail_input(error, "%s is not on loopback, so list who may call with --allow",
                          host_label(&at.host).text);
    return true;
}

static bool read_audio_ports(const char *text, const Console *console, LiveOptions *options,
                             GError **error)
{
    (void)console;
    g_auto(GStrv) ends = g_strsplit(text, "-", 2);
    uint64_t lowest = 0;
    uint64_t highest = 0;
    if (g_strv_length(ends) != 2 ||
        !whole_parse(ends[0], LOWEST_UNPRIVILEGED_PORT, UINT16_MAX, &lowest, NULL) ||
        !whole_parse(ends[1], lowest + 1, UINT16_MAX, &highest, NULL))
        return fail_input(error, "found '%s'; expected a range such as 20000-20999, from %d to %d",
                          text, LOWEST_UNPRIVILEGED_PORT, UINT16_MAX);
    options->gateway.sip.lowest_audio_port = (uint16_t)lowest;
    options->gateway.sip.highest_audio_port = (uint16_t)highest;
    return true;
}

/* Returns the first group of that name or number, or 0. */
static GroupId find_group(const Console *console, const char *name, GroupKinds kinds,
                          GError **error)
{
    const GroupId group = names_find_group(console, 0, name, kinds);
    if (group)
        return group;
    g_autoptr(GPtrArray) names = names_of_groups(console, kinds);
    g_autofree char *suggestion = words_suggest((Words)names->pdata, name);
    fail_input(error, "the scenario has no %s '%s'; %s",
               kinds == GROUPS_TO_PSAPS ? "PSAP" : "incoming group", name, suggestion);
    return 0;
}

static bool can_reach(const Endpoint *own, const Endpoint *telephone, GError **error)
{
    const Label host = host_label(&telephone->host);
    if (own->host.is_ipv6 != telephone->host.is_ipv6)
        return fail_input(error, "%s and --sip must both be IPv4, or both IPv6", host.text);
    if (host_is_loopback(&own->host) && !host_is_loopback(&telephone->host))
        return fail_input(error,
                          "%s cannot be reached from loopback; give this machine's own address as "
                          "--sip, with --allow",
                          host.text);
    if (host_equal(&own->host, &telephone->host) && own->port == telephone->port)
        return fail_input(error, "%s:%u is the simulator's own address; give the telephone's port",
                          host_uri_label(&own->host).text, own->port);
    return true;
}

static bool read_position(const char *text, const Console *console, LiveOptions *options,
                          GError **error)
{
    g_auto(GStrv) sides = g_strsplit(text, "=", 2);
    if (g_strv_length(sides) != 2 || g_str_has_prefix(text, "sip:"))
        return fail_input(error, "found '%s'; expected PSAP=sip:USER@ADDRESS:PORT", text);
    if (options->positions->len == GATEWAY_MOST_POSITIONS)
        return fail_input(error, "there may be at most %d", GATEWAY_MOST_POSITIONS);
    const GroupId group = find_group(console, g_strstrip(sides[0]), GROUPS_TO_PSAPS, error);
    if (!group)
        return false;
    Position position = {.psap = console_psap_of(console, group)};
    if (!network_position_meter(console->network, position.psap))
        return fail_input(error, "%s has no trunks, so no call could reach it", sides[0]);
    if (!target_parse(g_strstrip(sides[1]), &position.telephone, error) ||
        !can_reach(&options->gateway.sip.at, &position.telephone.peer.at, error))
        return false;
    g_array_append_val(options->positions, position);
    return true;
}

static bool read_unidentified(const char *text, const Console *console, LiveOptions *options,
                              GError **error)
{
    const GroupId group = find_group(console, text, GROUPS_INCOMING, error);
    if (!group)
        return false;
    options->gateway.unidentified = origin_of_end_office(&console->live, group);
    return true;
}

/* The first end office that can signal an ANI failure, or else the first of any kind. */
static Origin usual_unidentified(const Topology *topology)
{
    GroupId first = 0;
    for (GroupId id = 1; id < topology_id_limit(topology); id++) {
        const Office *office = topology_office(topology, group_id_tandem(id));
        const GroupSpec *spec = office_incoming(office, group_id_tgn(id));
        if (spec && routing_gets_number(&spec->in) && spec->in.signalling != SIGNALLING_FGD)
            return origin_of_end_office(topology, id);
        if (spec && !first)
            first = id;
    }
    return origin_of_end_office(topology, first);
}

static bool read_all(const Invocation *invocation, const Console *console, LiveOptions *options)
{
    /* Each may depend on those above it. */
    static const struct {
        const char *name;
        OptionReader *read;
    } readers[] = {
        {"allow", read_allow},
        {"allow-audio", read_allow_audio},
        {"sip", read_sip},
        {"position", read_position},
        {"audio-ports", read_audio_ports},
        {"unidentified", read_unidentified},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(readers); i++) {
        for (Words value = option_values(invocation, readers[i].name); value && *value; value++) {
            g_autoptr(GError) error = NULL;
            if (!readers[i].read(*value, console, options, &error))
                return command_refuse(invocation, "--%s: %s", readers[i].name, error->message);
        }
    }
    Msec *probe_after = &options->gateway.sip.probe_after;
    if (!option_duration(invocation, "probe-after", probe_after))
        return false;
    if (*probe_after < SECOND)
        return command_refuse(invocation, "--probe-after: it must be at least 1s");
    return true;
}

LiveOptions *live_options_read(const Invocation *invocation, const Console *console)
{
    g_autoptr(LiveOptions) options = g_new0(LiveOptions, 1);
    options->caller_hosts = host_list_new();
    options->audio_hosts = host_list_new();
    options->positions = g_array_new(FALSE, FALSE, sizeof(Position));
    options->gateway = (GatewaySettings){.sip = {.at.port = SIP_USUAL_PORT,
                                                 .caller_hosts = options->caller_hosts,
                                                 .audio_hosts = options->audio_hosts,
                                                 .lowest_audio_port = USUAL_LOWEST_PORT,
                                                 .highest_audio_port = USUAL_HIGHEST_PORT,
                                                 .probe_after = USUAL_PROBE_AFTER},
                                         .positions = options->positions,
                                         .unidentified = usual_unidentified(&console->live),
                                         .i3 = option_given(invocation, "i3")};
    host_parse("localhost", &options->gateway.sip.at.host);
    if (!read_all(invocation, console, options))
        return NULL;
    return g_steal_pointer(&options);
}

void live_options_free(LiveOptions *options)
{
    g_ptr_array_unref(options->caller_hosts);
    g_ptr_array_unref(options->audio_hosts);
    g_array_unref(options->positions);
    g_free(options);
}
