#include "tools/live/media/host.h"

#include <arpa/inet.h>
#include <gio/gio.h>
#include <string.h>

#include "base/error.h"

static GInetAddress *address_of(const Host *host)
{
    return g_inet_address_new_from_bytes(host->bytes, host->is_ipv6 ? G_SOCKET_FAMILY_IPV6
                                                                    : G_SOCKET_FAMILY_IPV4);
}

bool host_parse(const char *text, Host *host)
{
    *host = (Host){0};
    if (g_ascii_strcasecmp(text, "localhost") == 0)
        text = "127.0.0.1";
    if (inet_pton(AF_INET, text, host->bytes) == 1)
        return true;
    g_autofree char *bare = g_strstrip(g_strdelimit(g_strdup(text), "[]", ' '));
    host->is_ipv6 = true;
    return inet_pton(AF_INET6, bare, host->bytes) == 1;
}

bool host_equal(const Host *a, const Host *b)
{
    return a->is_ipv6 == b->is_ipv6 && memcmp(a->bytes, b->bytes, sizeof a->bytes) == 0;
}

bool host_is_loopback(const Host *host)
{
    g_autoptr(GInetAddress) address = address_of(host);
    return g_inet_address_get_is_loopback(address);
}

bool host_is_one_machine(const Host *host)
{
    static const Host broadcast = {.bytes = {255, 255, 255, 255}};
    g_autoptr(GInetAddress) address = address_of(host);
    return !g_inet_address_get_is_any(address) && !g_inet_address_get_is_multicast(address) &&
           !host_equal(host, &broadcast);
}

Label host_label(const Host *host)
{
    Label label = {""};
    inet_ntop(host->is_ipv6 ? AF_INET6 : AF_INET, host->bytes, label.text, sizeof label.text);
    return label;
}

Label host_uri_label(const Host *host)
{
    if (host->is_ipv6)
        return label_printf("[%s]", host_label(host).text);
    return host_label(host);
}

Endpoint endpoint_from_native(const NativeAddress *native)
{
    Endpoint endpoint = {0};
    if (native->any.sa_family == AF_INET6) {
        endpoint.host.is_ipv6 = true;
        endpoint.port = ntohs(native->ipv6.sin6_port);
        memcpy(endpoint.host.bytes, &native->ipv6.sin6_addr, sizeof native->ipv6.sin6_addr);
    } else {
        endpoint.port = ntohs(native->ipv4.sin_port);
        memcpy(endpoint.host.bytes, &native->ipv4.sin_addr, sizeof native->ipv4.sin_addr);
    }
    return endpoint;
}

socklen_t endpoint_to_native(const Endpoint *endpoint, NativeAddress *native)
{
    const uint16_t port = htons(endpoint->port);
    if (endpoint->host.is_ipv6) {
        native->ipv6 = (struct sockaddr_in6){.sin6_family = AF_INET6, .sin6_port = port};
        memcpy(&native->ipv6.sin6_addr, endpoint->host.bytes, sizeof native->ipv6.sin6_addr);
        return sizeof native->ipv6;
    }
    native->ipv4 = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = port};
    memcpy(&native->ipv4.sin_addr, endpoint->host.bytes, sizeof native->ipv4.sin_addr);
    return sizeof native->ipv4;
}

HostList *host_list_new(void)
{
    return g_ptr_array_new_with_free_func(g_object_unref);
}

bool host_list_add(HostList *list, const char *text, GError **error)
{
    Host host;
    g_autoptr(GInetAddressMask) mask = NULL;
    if (!host_parse(text, &host))
        mask = g_inet_address_mask_new_from_string(text, NULL);
    else if (host_is_one_machine(&host))
        mask = g_inet_address_mask_new_from_string(host_label(&host).text, NULL);
    if (!mask)
        return fail_input(error,
                          "found '%s'; expected one machine's IP address, or a network such as "
                          "192.0.2.0/24 whose last bits are zero",
                          text);
    if (g_inet_address_mask_get_length(mask) == 0)
        return fail_input(error, "%s is every machine; list only those that you trust", text);
    g_ptr_array_add(list, g_steal_pointer(&mask));
    return true;
}

bool host_list_has(const HostList *list, const Host *host)
{
    g_autoptr(GInetAddress) address = address_of(host);
    for (guint i = 0; i < list->len; i++) {
        if (g_inet_address_mask_matches(list->pdata[i], address))
            return true;
    }
    return false;
}
