/* TCP sockets for the commands that listen or connect. An address is HOST:PORT, or a port alone,
 * which means that port on the loopback interface. */
#pragma once

#include <gio/gio.h>

GSocketAddress *socket_parse_address(const char *text, GError **error);
/* Listens, and says nothing. */
GSocket *socket_bind(const char *address, GError **error);
/* The same, but says on standard error where it listens. */
GSocket *socket_listen(const char *address, GError **error);
/* Every wait on the socket gives up after `timeout` seconds. */
GSocket *socket_call(const char *address, unsigned timeout, GError **error);

/* Calls back from the default main loop until it is unwatched. */
GSource *socket_watch(GSocket *socket, GIOCondition condition, GSocketSourceFunc callback,
                      gpointer data);
void socket_unwatch(GSource *source);
