#include "tandem/control.h"

#include <string.h>

#include "base/error.h"

/* By ControlKind: the words for off, then for on. */
static const char *const phrases[][2] = {{"night off", "night on"},
                                         {"power-fail off", "power-fail on"},
                                         {"overload off", "overload on"},
                                         {"restore", "fail"},
                                         {"restore", "fail"}};

bool control_is_port(const char *port)
{
    return g_str_has_prefix(port, "psap.") || g_str_has_prefix(port, "pool.") ||
           strcmp(port, "office") == 0 || strcmp(port, "pdsp") == 0;
}

static bool parse_port(const Office *office, const char *port, Control *control, GError **error)
{
    const char *name = strchr(port, '.') ? strchr(port, '.') + 1 : "";
    if (g_str_has_prefix(port, "psap.")) {
        const GroupSpec *psap = office_psap_named(office, name);
        *control = (Control){.kind = CONTROL_NIGHT, .psap = psap ? psap->tgn : 0};
        return psap || fail_input(error, "found '%s'; the office has no PSAP of that name", port);
    }
    if (g_str_has_prefix(port, "pool.")) {
        const int pool = words_find(pool_names, name);
        g_autofree char *hint = words_suggest(pool_names, name);
        *control = (Control){CONTROL_POOL_FAILURE, .pool = (PoolId)pool, .circuits = UNLIMITED};
        return pool >= 0 || fail_input(error, "found '%s' for a pool; %s", name, hint);
    }
    *control = (Control){.kind = strcmp(port, "pdsp") ? CONTROL_OVERLOAD : CONTROL_PDSP_FAILURE};
    return control_is_port(port) ||
           fail_input(error, "found '%s'; expected psap.NAME, pool.NAME, pdsp or office", port);
}

bool control_parse(const Office *office, const char *port, const char *words, Control *control,
                   GError **error)
{
    if (!parse_port(office, port, control, error))
        return false;
    g_autofree char *first = g_strndup(words, strcspn(words, " \t"));
    g_autofree char *rest = g_strstrip(g_strdup(words + strlen(first)));
    if (control->kind == CONTROL_POOL_FAILURE && strcmp(first, "fail") == 0 && *rest) {
        uint64_t circuits = 0;
        const bool valid = whole_parse(rest, 1, MOST_TRUNKS_IN_OFFICE, &circuits, error);
        control->on = true;
        control->circuits = (unsigned)circuits;
        return valid;
    }
    const bool psap = control->kind == CONTROL_NIGHT;
    const char *allowed[] = {phrases[control->kind][0], phrases[control->kind][1],
                             psap ? phrases[CONTROL_POWER_FAILURE][0] : NULL,
                             phrases[CONTROL_POWER_FAILURE][1], NULL};
    g_autofree char *phrase = g_strconcat(first, *rest ? " " : "", rest, NULL);
    const int found = words_find(allowed, phrase);
    if (found < 0) {
        g_autofree char *hint = words_suggest(allowed, phrase);
        return fail_input(error, "found '%s' for %s; %s", phrase, port, hint);
    }
    control->on = found % 2 == 1;
    if (found >= 2)
        control->kind = CONTROL_POWER_FAILURE;
    return true;
}

char *control_port(const Office *office, const Control *control)
{
    if (control->kind == CONTROL_NIGHT || control->kind == CONTROL_POWER_FAILURE)
        return g_strconcat("psap.", office->groups[control->psap]->name, NULL);
    if (control->kind == CONTROL_POOL_FAILURE)
        return g_strconcat("pool.", pool_names[control->pool], NULL);
    return g_strdup(control->kind == CONTROL_OVERLOAD ? "office" : "pdsp");
}

Label control_words(const Control *control)
{
    Label label;
    g_strlcpy(label.text, phrases[control->kind][control->on], sizeof label.text);
    if (control->kind == CONTROL_POOL_FAILURE && control->on && control->circuits != UNLIMITED)
        g_snprintf(label.text, sizeof label.text, "fail %u", control->circuits);
    return label;
}
