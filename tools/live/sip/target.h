/* Where SIP messages go. */
#pragma once

#include "tools/live/media/host.h"

enum { SIP_USUAL_PORT = 5060 };

typedef struct {
    Endpoint at;
    bool uses_tcp;
} Peer;

/* The user's name and the peer, as in sip:desk1@127.0.0.1:5070. `user` may be NULL or empty. */
char *peer_uri(const Peer *peer, const char *user);

/* A telephone that the gateway may call. Only the command line makes one of these. */
typedef struct {
    Peer peer;
    Label user;
} Target;

/* Takes only a plain URI with an IP address, whose user is not an emergency number. */
bool target_parse(const char *text, Target *target, GError **error);
