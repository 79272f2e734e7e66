/* Works out what to dial for a REFER. The transfer is then made by the tandem like any other, so a
 * REFER can reach nothing that the position's keys could not. */
#include <string.h>

#include "tools/live/gateway/parts.h"
#include "tools/trainer/names.h"

enum { LOWEST_CODE = 11, HIGHEST_CODE = FIRST_SPEED_CALL + SPEED_CALLS - 1 };

/* The PSAP of the position whose URI this is, or 0. */
static GroupId psap_of_telephone(const Gateway *gateway, const Referral *referral)
{
    const GArray *positions = gateway->settings.positions;
    for (guint i = 0; referral->has_endpoint && i < positions->len; i++) {
        const Position *position = &g_array_index(positions, Position, i);
        const Target *telephone = &position->telephone;
        if (strcmp(telephone->user.text, referral->user.text) == 0 &&
            host_equal(&telephone->peer.at.host, &referral->at.host) &&
            telephone->peer.at.port == referral->at.port)
            return position->psap;
    }
    return 0;
}

static GroupId psap_named(const Console *console, const Office *office, const char *name)
{
    /* A number here is one to dial, and never a group's. */
    if (name[strspn(name, FIGURES)] == '\0')
        return 0;
    const GroupId group = names_find_group(console, office->tandem_index, name, GROUPS_TO_PSAPS);
    return group ? console_psap_of(console, group) : 0;
}

/* A code is the first choice, since a PSAP's number may be nondialable (AT&T 2.13). */
static Digits keys_for_psap(const Console *console, const Port *trunk, GroupId psap)
{
    const Office *office = tandem_office(tandem_of_port(trunk));
    const GroupSpec *own = trunk->group->spec;
    for (unsigned code = LOWEST_CODE; code <= HIGHEST_CODE; code++) {
        const Tn number = office_transfer_code(office, own, tandem_call_esn(trunk), code);
        if (!number || !office_allows_code(office, &own->out, code))
            continue;
        const GroupId reached = simulation_psap_at(
            console->simulation, topology_resolve(&console->live, office, number));
        if (reached && console_psap_of(console, reached) == psap) {
            Digits keys = {0};
            digits_add_text(&keys, label_printf("*%u", code).text);
            return keys;
        }
    }
    return transfer_share_digits(&(TransferShare){.psap = psap}, &console->live, office);
}

bool referral_to_keys(const Gateway *gateway, const Port *trunk, const Referral *referral,
                      Digits *keys)
{
    const Office *office = tandem_office(tandem_of_port(trunk));
    const char *user = referral->user.text;
    const Npa home = office->translators->home_npa;
    GroupId psap = psap_of_telephone(gateway, referral);
    if (!psap)
        psap = psap_named(gateway->console, office, user);
    Tn number = 0;
    if (psap)
        *keys = keys_for_psap(gateway->console, trunk, psap);
    else if (g_regex_match_simple("^[*][1-4][0-9]$", user, G_REGEX_RAW | G_REGEX_DOLLAR_ENDONLY,
                                  0) ||
             office_extension(office, user))
        digits_add_text(keys, user);
    else if (tn_parse(user, home, &number, NULL))
        digits_add_dialled(keys, number, home);
    return keys->length > 0;
}
