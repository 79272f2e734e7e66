/* Opens TCP sockets from the addresses that users type. Host names are never looked up. */
#include "base/sockets.h"

#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/words.h"

#define LOOPBACK "127.0.0.1"

enum { BACKLOG = 256 };

/* Returns NULL unless the text is PORT, HOST:PORT, or [HOST]:PORT as for IPv6. */
static GSocketAddress *read_address(const char *text)
{
    const char *colon = strrchr(text, ':');
    uint64_t port = 0;
    if (!whole_parse(colon ? colon + 1 : text, 0, UINT16_MAX, &port, NULL))
        return NULL;
    if (!colon)
        return g_inet_socket_address_new_from_string(LOOPBACK, (guint)port);
    g_autofree char *host = g_strndup(text, (gsize)(colon - text));
    g_strdelimit(host, "[]", ' ');
    g_strstrip(host);
    if (!*host || strcmp(host, "localhost") == 0)
        return g_inet_socket_address_new_from_string(LOOPBACK, (guint)port);
    return g_inet_socket_address_new_from_string(host, (guint)port);
}

GSocketAddress *socket_parse_address(const char *text, GError **error)
{
    GSocketAddress *address = read_address(text);
    if (!address)
        fail_input(error,
                   "found '%s'; expected a port, or an IP address and a port such as "
                   "127.0.0.1:9110",
                   text);
    return address;
}

/* Reads the address into `*where`, and makes a socket of its family. */
static GSocket *socket_for(const char *address, GSocketAddress **where, GError **error)
{
    *where = socket_parse_address(address, error);
    if (!*where)
        return NULL;
    return g_socket_new(g_socket_address_get_family(*where), G_SOCKET_TYPE_STREAM,
                        G_SOCKET_PROTOCOL_TCP, error);
}

GSocket *socket_bind(const char *address, GError **error)
{
    g_autoptr(GSocketAddress) where = NULL;
    g_autoptr(GSocket) socket = socket_for(address, &where, error);
    if (!socket)
        return NULL;
    g_socket_set_listen_backlog(socket, BACKLOG);
    if (!g_socket_bind(socket, where, TRUE, error) || !g_socket_listen(socket, error))
        return NULL;
    return g_steal_pointer(&socket);
}

GSocket *socket_listen(const char *address, GError **error)
{
    g_autoptr(GSocket) socket = socket_bind(address, error);
    if (!socket)
        return NULL;
    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(socket, NULL);
    g_autofree char *name = g_socket_connectable_to_string(G_SOCKET_CONNECTABLE(bound));
    fprintf(stderr, "listening on %s\n", name);
    return g_steal_pointer(&socket);
}

GSocket *socket_call(const char *address, unsigned timeout, GError **error)
{
    g_autoptr(GSocketAddress) where = NULL;
    g_autoptr(GSocket) socket = socket_for(address, &where, error);
    if (!socket)
        return NULL;
    g_socket_set_timeout(socket, timeout);
    if (g_socket_connect(socket, where, NULL, error))
        return g_steal_pointer(&socket);
    g_prefix_error(error, "%s: ", address);
    return NULL;
}

GSource *socket_watch(GSocket *socket, GIOCondition condition, GSocketSourceFunc callback,
                      gpointer data)
{
    GSource *source = g_socket_create_source(socket, condition, NULL);
    g_source_set_callback(source, G_SOURCE_FUNC(callback), data, NULL);
    g_source_attach(source, NULL);
    return source;
}

void socket_unwatch(GSource *source)
{
    g_source_destroy(source);
    g_source_unref(source);
}
