#include "tandem/network/plan.h"

#include "base/calendar.h"

const char *const outcome_names[OUTCOME_COUNT + 1] = {
    "answered", "blocked_at_office", "choked", "blocked_at_tandem", "abandoned",
    "other",    "in_progress",       NULL};

const char *const ani_sent_names[] = {"good", "multiparty", "failure", "garbled", "missing", NULL};

Habits habits_default(void)
{
    /* Seattle Police, September 2020, without the calls of no length. */
    return (Habits){.talk = distribution_lognormal(201 * SECOND, 224 * SECOND),
                    .patience = distribution_fixed(NEVER),
                    .redial_after = distribution_fixed(10 * SECOND),
                    .redial_limit = 3};
}

Staffing staffing_default(void)
{
    return (Staffing){.positions = UNLIMITED, .answer = distribution_fixed(6 * SECOND)};
}

static void zone_clear(gpointer zone)
{
    number_set_unref(((Zone *)zone)->numbers);
}

static void traffic_free(gpointer data)
{
    Traffic *traffic = data;
    g_free(traffic->stream);
    g_array_unref(traffic->zones);
    g_clear_pointer(&traffic->log, g_array_unref);
    g_free(traffic);
}

static void happening_clear(gpointer happening)
{
    g_free(((Happening *)happening)->message);
}

Plan *plan_new(void)
{
    Plan *plan = g_new0(Plan, 1);
    plan->start = DEFAULT_START;
    plan->duration = HOUR;
    plan->seed = 1;
    plan->traffic = g_ptr_array_new_with_free_func(traffic_free);
    plan->calls = g_array_new(FALSE, FALSE, sizeof(ScriptedCall));
    plan->happenings = g_array_new(FALSE, FALSE, sizeof(Happening));
    g_array_set_clear_func(plan->happenings, happening_clear);
    for (unsigned tgn = 0; tgn <= HIGHEST_TGN; tgn++)
        plan->staffing[tgn] = staffing_default();
    return plan;
}

void plan_free(Plan *plan)
{
    g_ptr_array_unref(plan->traffic);
    g_array_unref(plan->calls);
    g_array_unref(plan->happenings);
    g_free(plan->database);
    g_free(plan);
}

Traffic *plan_add_traffic(Plan *plan)
{
    Traffic *traffic = g_new0(Traffic, 1);
    traffic->zones = g_array_new(FALSE, FALSE, sizeof(Zone));
    g_array_set_clear_func(traffic->zones, zone_clear);
    traffic->habits = habits_default();
    g_ptr_array_add(plan->traffic, traffic);
    return traffic;
}
