/* What a position's telephone is told of a call. It all comes from the digits that reached the
 * PSAP, and none of it from the caller's INVITE, so a fault on the way shows as it would on a real
 * display. */
#include "tools/live/gateway/location.h"
#include "tools/live/gateway/parts.h"

/* A good number has ten digits. One that stands for a failure has as many as the display shows. */
static Label display_user(const Port *trunk)
{
    if (trunk->group->spec->out.ani == ANI_NO_DISPLAY)
        return (Label){"anonymous"};
    return label_printf("%07" G_GUINT64_FORMAT, desk_full_number(trunk));
}

/* What else the display shows, which a telephone can give only as the caller's name. */
static char *display_name(const AniDisplay *display)
{
    GString *name = g_string_new(NULL);
    if (display->flash)
        g_string_append(name, " flashing");
    if (display->callback)
        g_string_append_printf(name, " callback %s", tn_label(display->callback).text);
    return g_strchug(g_string_free(name, FALSE));
}

static char *i3_headers(const Gateway *gateway, uint64_t call)
{
    /* A transfer can go on ringing after its caller has left, and then has no serial. */
    const Label id = label_printf("%s%" G_GINT64_MODIFIER "x", gateway->run_id,
                                  call ? call : (uint64_t)g_get_real_time());
    return g_strdup_printf(
        "Call-Info: <urn:emergency:uid:callid:c%s:e911sim.invalid>;purpose=emergency-CallId\r\n"
        "Call-Info: <urn:emergency:uid:incidentid:i%s:e911sim.invalid>"
        ";purpose=emergency-IncidentId\r\n"
        "Resource-Priority: esnet.1\r\n",
        id.text, id.text);
}

Dialog *invitation_send(Gateway *gateway, const Port *trunk, uint64_t call, const Target *telephone,
                        GError **error)
{
    const AniDisplay display = desk_display(trunk);
    const Label user = display_user(trunk);
    g_autofree char *name = display_name(&display);
    g_autofree char *headers = NULL;
    g_autofree char *location = NULL;
    if (gateway->settings.i3) {
        AliRecord record;
        headers = i3_headers(gateway, call);
        if (desk_find_ali(trunk, &record))
            location = location_document(&record);
    }
    const Invitation invitation = {.from_user = user.text,
                                   .from_name = *name ? name : NULL,
                                   .headers = headers,
                                   .location = location};
    return dialog_call(gateway->agent, telephone, &invitation, error);
}
