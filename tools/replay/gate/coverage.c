/* Follows the decisions of the switch while a trace plays, and records what they used. */
#include "tools/replay/gate/coverage_uses.h"

#include <stdlib.h>
#include <string.h>

#include "network/link.h"
#include "network/recording/watch.h"
#include "scenario/landing.h"

static void office_uses_free(gpointer data)
{
    OfficeUses *uses = data;
    free(uses->file);
    g_free(uses->shown);
    g_clear_pointer(&uses->scenario, scenario_free);
    g_array_unref(uses->entries);
    g_hash_table_unref(uses->others);
    g_free(uses);
}

Coverage *coverage_new(void)
{
    Coverage *coverage = g_new(Coverage, 1);
    coverage->offices = g_ptr_array_new_with_free_func(office_uses_free);
    return coverage;
}

void coverage_free(Coverage *coverage)
{
    g_ptr_array_unref(coverage->offices);
    g_free(coverage);
}

/* "SUBJECT, to DESTINATION", after the tandem's name if it has one. */
static char *name_use(const Office *office, const char *subject, Tn destination)
{
    const char *tandem = office->tandem_name.text;
    g_autofree char *name = translators_describe_dn(office->translators, destination);
    return g_strdup_printf("%s%s%s, to %s", tandem, *tandem ? ": " : "", subject, name);
}

char *coverage_name_default(const Office *office, Esco esco)
{
    const Esn esn = office->translators->escos[esco].default_esn;
    return name_use(office, label_printf("the default of ESCO %u, ESN %u", esco, esn).text,
                    office->translators->esns[esn].primary);
}

char *coverage_name_transfer(const Office *office, Esn esn, unsigned digit)
{
    return name_use(office, label_printf("*%u of ESN %u", landing_selective_code(digit), esn).text,
                    office->translators->esns[esn].transfer[digit - 1]);
}

char *coverage_name_speed_call(const Office *office, const GroupSpec *psap, unsigned code)
{
    g_autofree char *subject = g_strdup_printf("*%u at %s", code, psap->name);
    return name_use(office, subject, psap->out.speed_calls[code - FIRST_SPEED_CALL]);
}

char *coverage_name_alternate(const Office *office, const DnEntry *psap, AlternateOn cause)
{
    g_autofree char *subject = g_strconcat(
        psap->name, cause == ALTERNATE_ON_BUSY ? " when it is busy" : " on night service", NULL);
    return name_use(office, subject, psap->forward_to);
}

static void note_entry(OfficeUses *uses, const Office *office, Tn number)
{
    const DnLookup lookup = dn_esn_look_up(office->translators->dn_esn, number);
    const EntryUse use = {office->tandem_index, lookup.level, number, lookup.esn};
    if (lookup.esn && !lookup.unlisted)
        g_array_append_val(uses->entries, use);
}

static void note_selection(OfficeUses *uses, const Office *office, const Step *step)
{
    if (step->selection->cause == DEFAULT_NONE) {
        note_entry(uses, office, step->number);
        return;
    }
    const Port *caller = step->port;
    const Esco esco = caller->group ? caller->group->spec->in.esco
                                    : office_local_esco(office, tn_npa(caller->tn));
    g_hash_table_add(uses->others, coverage_name_default(office, esco));
}

static void note_code(OfficeUses *uses, const Office *office, Port *caller)
{
    const Port *psap = tandem_parties(caller).called;
    uint64_t keyed = 0;
    if (!psap || !psap->group || psap->digits.length != TRANSFER_CODE_LENGTH ||
        psap->digits.symbol[0] != '*' ||
        !digits_value(&psap->digits, 1, TRANSFER_CODE_LENGTH - 1, &keyed))
        return;
    const unsigned code = (unsigned)keyed;
    const GroupSpec *spec = psap->group->spec;
    const Esn esn = tandem_call_esn(caller);
    if (!office_transfer_code(office, spec, esn, code) ||
        !office_allows_code(office, &spec->out, code))
        return;
    if (code >= FIRST_SPEED_CALL) {
        g_hash_table_add(uses->others, coverage_name_speed_call(office, spec, code));
        return;
    }
    g_hash_table_add(uses->others,
                     coverage_name_transfer(office, esn, code - landing_selective_code(0)));
    /* A call that came over a link uses this tandem's entry only for such a transfer. */
    const Port *origin = link_trace_back(caller);
    if (origin && origin != caller)
        note_entry(uses, office, origin->request.number);
}

static void note_alternate(OfficeUses *uses, const Office *office, const Step *step)
{
    const AlternateOn cause =
        step->cause == CAUSE_ALL_BUSY ? ALTERNATE_ON_BUSY : ALTERNATE_ON_NIGHT;
    g_hash_table_add(
        uses->others,
        coverage_name_alternate(office, translators_dn(office->translators, step->number), cause));
}

static void on_step(Listener *listener, const Step *step)
{
    OfficeUses *uses = watcher_of(listener)->owner;
    const Office *office = tandem_office(watcher_of(listener)->tandem);
    if (step->kind == STEP_SELECTED)
        note_selection(uses, office, step);
    if (step->kind == STEP_FORWARDED && step->cause != CAUSE_REMOTE_FORWARD)
        note_alternate(uses, office, step);
    if (step->transfer && step->port && (step->kind == STEP_SEIZED || step->kind == STEP_REFUSED))
        note_code(uses, office, step->port);
}

static OfficeUses *find_uses(Coverage *coverage, const char *path, Words settings)
{
    char *file = realpath(path, NULL);
    for (guint i = 0; i < coverage->offices->len; i++) {
        OfficeUses *uses = coverage->offices->pdata[i];
        if (g_strcmp0(uses->file, file) == 0) {
            free(file);
            return uses;
        }
    }
    g_autoptr(Problems) problems = problems_new();
    OfficeUses *uses = g_new(OfficeUses, 1);
    *uses = (OfficeUses){.file = file,
                         .shown = words_printable(path),
                         .scenario = scenario_load(path, settings, LOAD_OFFICE_ONLY, problems),
                         .entries = g_array_new(FALSE, FALSE, sizeof(EntryUse)),
                         .others = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    g_ptr_array_add(coverage->offices, uses);
    return uses;
}

GArray *coverage_watch(Coverage *coverage, const Player *player, Words settings)
{
    /* A trace may name a scenario or the office file that it uses, and both are one office. */
    const Node *tree = player->trace->scenario->tree;
    const Node *office = node_get(tree, "office");
    const bool has_file = office && g_file_test(office->place.file, G_FILE_TEST_IS_REGULAR) &&
                          strcmp(office->place.file, player->trace->path) != 0;
    OfficeUses *uses = find_uses(coverage, (has_file ? office : tree)->place.file, settings);
    return watch_tandems(player->simulation, (Listener){.stepped = on_step}, uses);
}
