#include "tools/planner/summary.h"

#include "base/calendar.h"
#include "base/duration.h"
#include "base/json.h"
#include "base/table.h"

static Label percent(uint64_t part, uint64_t whole)
{
    Label label = {"-"};
    if (whole > 0)
        g_snprintf(label.text, sizeof label.text, "%.2f%%", 100.0 * (double)part / (double)whole);
    return label;
}

static void write_outcomes(const Tally *tally, FILE *stream)
{
    static const char *const phrases[OUTCOME_COUNT] = {"answered",
                                                       "blocked at the end office",
                                                       "refused by the choke",
                                                       "blocked at the tandem",
                                                       "abandoned",
                                                       "ended otherwise",
                                                       "still waiting at the end"};
    g_autoptr(Table) table = table_new("lrr");
    table_cell(table, "Calls offered");
    table_cell(table, "%s", grouped(tally->offered).text);
    table_cell(table, "%s", "");
    for (int outcome = 0; outcome < OUTCOME_COUNT; outcome++) {
        if (outcome != OUTCOME_ANSWERED && tally->outcomes[outcome] == 0)
            continue;
        table_cell(table, "  %s", phrases[outcome]);
        table_cell(table, "%s", grouped(tally->outcomes[outcome]).text);
        table_cell(table, "%s", percent(tally->outcomes[outcome], tally->offered).text);
    }
    table_print(table, stream);
}

static void write_groups(const Office *office, const Tally *tally, FILE *stream)
{
    g_autoptr(Table) table = table_new("lrrrrrr");
    table_heading(table, "Trunk group|Trunks|Offered|Overflow|Blocking|Erlangs|Peak");
    for (unsigned tgn = 0; tgn <= HIGHEST_TGN; tgn++) {
        const GroupTally *group = &tally->groups[tgn];
        if (tgn ? !office->groups[tgn] : !group->offered)
            continue;
        if (tgn)
            table_cell(table, "%u %s%s", tgn, office->groups[tgn]->to_psap ? "to " : "",
                       office->groups[tgn]->name);
        else
            table_cell(table, "own lines (choke)");
        table_cell(table, "%s", group->trunks == UNLIMITED ? "-" : grouped(group->trunks).text);
        table_cell(table, "%s", grouped(group->offered).text);
        table_cell(table, "%s", grouped(group->overflow).text);
        table_cell(table, "%s", percent(group->overflow, group->offered).text);
        table_cell(table, "%.3f", group->erlangs);
        table_cell(table, "%u", group->peak);
    }
    table_print(table, stream);
}

static void write_psaps(const Office *office, const Tally *tally, FILE *stream)
{
    g_autoptr(Table) table = table_new("lrrrrrr");
    table_heading(table, "PSAP|Answered|Transfers in|Abandoned|Mean wait|Longest|In 15 s");
    for (unsigned tgn = 1; tgn <= HIGHEST_TGN; tgn++) {
        const PsapTally *psap = tally->psaps[tgn];
        if (!office_psap(office, tgn))
            continue;
        table_cell(table, "%s", office->groups[tgn]->name);
        table_cell(table, "%s", grouped(psap->answered).text);
        table_cell(table, "%s", grouped(psap->transfers_in).text);
        table_cell(table, "%s", grouped(psap->abandoned).text);
        if (psap->answered == 0) {
            table_heading(table, "-|-|-");
            continue;
        }
        table_cell(table, "%.1f s", (double)psap->total_wait / (double)psap->answered / SECOND);
        table_cell(table, "%.1f s", (double)psap->longest_wait / SECOND);
        table_cell(table, "%.1f%%", 100 * tally_answered_within(psap, 15));
    }
    table_print(table, stream);
}

static double mean_ali_delay(const AliCounts *ali)
{
    return (double)ali->delay / SECOND / (double)MAX(ali->lookups - ali->unanswered, 1);
}

void summary_write_text(const Scenario *scenario, uint64_t seed, const Tally *tally, FILE *stream)
{
    const Office *office = scenario->office;
    g_autofree char *name = printable(*office->name ? office->name : scenario->tree->place.file);
    fprintf(stream, "%s: %s from %s, seed %" G_GUINT64_FORMAT "\n\n", name,
            duration_label(scenario->plan->duration).text, wall_label(scenario->plan->start).text,
            seed);
    write_outcomes(tally, stream);
    fputc('\n', stream);
    write_groups(office, tally, stream);
    fputc('\n', stream);
    write_psaps(office, tally, stream);
    if (tally->has_ali)
        fprintf(stream,
                "\nALI look-ups: %s; %s with no record, %s with no link; mean delay %.2f s\n",
                grouped(tally->ali.lookups).text, grouped(tally->ali.misses).text,
                grouped(tally->ali.unanswered).text, mean_ali_delay(&tally->ali));
    fputs("\nCounts:", stream);
    for (int count = 0; count < PRINTED_COUNTS; count++) {
        if (tally->counts.of[count] || count == COUNT_ITS)
            fprintf(stream, "  %s %s", count_names[count], grouped(tally->counts.of[count]).text);
    }
    fputc('\n', stream);
}

static void write_json_groups(const Office *office, const Tally *tally, JsonWriter *json)
{
    json_begin_object(json, "groups");
    for (unsigned tgn = 1; tgn <= HIGHEST_TGN; tgn++) {
        if (!office->groups[tgn])
            continue;
        const GroupTally *group = &tally->groups[tgn];
        json_begin_object(json, grouped(tgn).text);
        json_whole(json, "trunks", group->trunks);
        json_whole(json, "offered", group->offered);
        json_whole(json, "overflow", group->overflow);
        json_real(json, "erlangs", group->erlangs);
        json_whole(json, "peak", group->peak);
        json_end_object(json);
    }
    json_end_object(json);
}

static void write_json_psaps(const Office *office, const Tally *tally, JsonWriter *json)
{
    json_begin_object(json, "psaps");
    for (unsigned tgn = 1; tgn <= HIGHEST_TGN; tgn++) {
        if (!office_psap(office, tgn))
            continue;
        const PsapTally *psap = tally->psaps[tgn];
        json_begin_object(json, office->groups[tgn]->name);
        json_whole(json, "answered", psap->answered);
        json_whole(json, "transfers_in", psap->transfers_in);
        json_real(json, "talk_seconds", (double)psap->talk / SECOND);
        json_end_object(json);
    }
    json_end_object(json);
}

void summary_write_json(const Scenario *scenario, uint64_t seed, const Tally *tally, FILE *stream)
{
    JsonWriter json = {.stream = stream};
    json_begin_object(&json, NULL);
    json_whole(&json, "format", 1);
    json_whole(&json, "seed", seed);
    json_whole(&json, "runs", 1);
    json_begin_object(&json, "calls");
    json_whole(&json, "offered", tally->offered);
    for (int outcome = 0; outcome < OUTCOME_COUNT; outcome++)
        json_whole(&json, outcome_names[outcome], tally->outcomes[outcome]);
    json_end_object(&json);
    write_json_groups(scenario->office, tally, &json);
    write_json_psaps(scenario->office, tally, &json);
    if (tally->has_ali) {
        json_begin_object(&json, "ali");
        json_whole(&json, "lookups", tally->ali.lookups);
        json_whole(&json, "misses", tally->ali.misses);
        json_whole(&json, "unanswered", tally->ali.unanswered);
        json_real(&json, "mean_delay_seconds", mean_ali_delay(&tally->ali));
        json_end_object(&json);
    }
    json_begin_object(&json, "counts");
    for (int count = 0; count < PRINTED_COUNTS; count++)
        json_whole(&json, count_names[count], tally->counts.of[count]);
    json_end_object(&json);
    json_end_object(&json);
}
