/* The gateway's life, and the beat of its frames. */
#include "tools/live/gateway/parts.h"
#include "tools/trainer/narration.h"

#define FRAME_INTERVAL ((Usec)FRAME_TIME * G_TIME_SPAN_MILLISECOND)
/* After a stall, this much audio is sent in a burst. Any more would only come too late. */
#define LONGEST_CATCH_UP (25 * FRAME_INTERVAL)
enum { ASLEEP = -1 }; /* a source's ready time */

void gateway_say(Gateway *gateway, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    narration_announce(gateway->console, g_strdelimit(text, "\r\n", ' '));
}

void gateway_settle(Gateway *gateway)
{
    console_advance(gateway->console, 0);
}

/* Frames are due at fixed times by the monotonic clock, so that lateness never adds up. */
static gboolean on_frame_due(gpointer data)
{
    Gateway *gateway = data;
    const Usec now = g_get_monotonic_time();
    pacer_catch_up(gateway->console->pacer);
    callers_update(gateway);
    desks_update(gateway);
    gateway->next_frame = MAX(gateway->next_frame, now - LONGEST_CATCH_UP);
    for (; gateway->next_frame <= now; gateway->next_frame += FRAME_INTERVAL)
        mixer_run_frame(gateway->mixer);
    const bool has_calls = gateway->callers.length > 0 || gateway->desks.length > 0;
    g_source_set_ready_time(gateway->ticker, has_calls ? gateway->next_frame : ASLEEP);
    return G_SOURCE_CONTINUE;
}

static void wake(Gateway *gateway)
{
    if (g_source_get_ready_time(gateway->ticker) != ASLEEP)
        return;
    gateway->next_frame = g_get_monotonic_time();
    g_source_set_ready_time(gateway->ticker, gateway->next_frame);
}

static void on_invited(SipListener *listener, Dialog *dialog)
{
    Gateway *gateway = CONTAINER_OF(listener, Gateway, listener);
    callers_add(gateway, dialog);
    wake(gateway);
}

static void on_noted(SipListener *listener, const char *text)
{
    Gateway *gateway = CONTAINER_OF(listener, Gateway, listener);
    if (gateway->console->pacer)
        pacer_catch_up(gateway->console->pacer); /* so that the note has the right time */
    gateway_say(gateway, "%s", text);
}

static void on_rang(Observer *observer, const Port *trunk)
{
    Gateway *gateway = CONTAINER_OF(observer, Gateway, observer);
    desks_add(gateway, trunk->group->members[trunk->member - 1]);
    wake(gateway);
}

static gboolean dispatch(GSource *source, GSourceFunc callback, gpointer data)
{
    (void)source;
    return callback(data);
}

static GSource *ticker_new(Gateway *gateway)
{
    static GSourceFuncs functions = {.dispatch = dispatch};
    GSource *ticker = g_source_new(&functions, sizeof(GSource));
    g_source_set_callback(ticker, on_frame_due, gateway, NULL);
    g_source_attach(ticker, NULL);
    return ticker;
}

Gateway *gateway_new(Console *console, const GatewaySettings *settings, GError **error)
{
    Gateway *gateway = g_new(Gateway, 1);
    *gateway = (Gateway){.console = console,
                         .settings = *settings,
                         .listener = {.invited = on_invited, .noted = on_noted},
                         .observer = {.rang_for_person = on_rang}};
    gateway->agent = sip_agent_new(&settings->sip, &gateway->listener, error);
    if (!gateway->agent) {
        g_free(gateway);
        return NULL;
    }
    gateway->mixer = mixer_new();
    gateway->ticker = ticker_new(gateway);
    gateway->run_id = g_strdup_printf("%08x%08x", g_random_int(), g_random_int());
    callers_start(gateway);
    desks_start(gateway);
    network_observe(console->network, &gateway->observer);
    return gateway;
}

void gateway_free(Gateway *gateway)
{
    network_stop_observing(gateway->console->network, &gateway->observer);
    g_source_destroy(gateway->ticker);
    g_source_unref(gateway->ticker);
    callers_stop(gateway);
    desks_stop(gateway);
    sip_agent_free(gateway->agent);
    mixer_free(gateway->mixer);
    g_free(gateway->run_id);
    g_free(gateway);
}

Endpoint gateway_endpoint(const Gateway *gateway)
{
    return sip_agent_endpoint(gateway->agent);
}
