/* IP addresses, and the lists of them that the user allows. Host names are never looked up, so
 * nothing that a message says can make the gateway ask a name server, or wait for one. */
#pragma once

#include <netinet/in.h>

#include "base/words.h"

typedef struct {
    bool is_ipv6;
    uint8_t bytes[sizeof(struct in6_addr)]; /* the rest are zero after an IPv4 address */
} Host;

typedef struct {
    Host host;
    uint16_t port;
} Endpoint;

/* Takes an IPv6 address with or without its brackets, and `localhost` as 127.0.0.1. */
bool host_parse(const char *text, Host *host);
bool host_equal(const Host *a, const Host *b);
bool host_is_loopback(const Host *host);
/* False for 0.0.0.0, ::, and multicast and broadcast addresses. */
bool host_is_one_machine(const Host *host);
Label host_label(const Host *host);
/* With the brackets that a URI puts round an IPv6 address. */
Label host_uri_label(const Host *host);

typedef union {
    struct sockaddr any;
    struct sockaddr_in ipv4;
    struct sockaddr_in6 ipv6;
} NativeAddress;

Endpoint endpoint_from_native(const NativeAddress *native);
/* Returns the length of the address. */
socklen_t endpoint_to_native(const Endpoint *endpoint, NativeAddress *native);

/* An array of GInetAddressMask. */
typedef GPtrArray HostList;

HostList *host_list_new(void);
/* The text is an address, or a network such as 192.0.2.0/24. */
bool host_list_add(HostList *list, const char *text, GError **error);
bool host_list_has(const HostList *list, const Host *host);
