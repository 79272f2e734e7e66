/* Reads the options of `live` that set up the gateway, and refuses any that would be unsafe. */
#pragma once

#include "tools/cli/command.h"
#include "tools/live/gateway/gateway.h"

typedef struct {
    GatewaySettings gateway;
    /* What the settings point to. */
    HostList *caller_hosts, *audio_hosts;
    GArray *positions;
} LiveOptions;

/* Returns NULL after printing a usage error. */
LiveOptions *live_options_read(const Invocation *invocation, const Console *console);
void live_options_free(LiveOptions *options);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LiveOptions, live_options_free)
