/* Works out confidence intervals from the spread between a study's batches, and formats them. */
#include "tools/planner/study/estimate.h"

#include <math.h>

#define SIGNIFICANCE 0.05
#define ROUNDING_ERROR 1e-12 /* a smaller spread than this is none */

/* The 97.5% point of Student's t, by degrees of freedom. */
static const double student_975[BATCHES] = {
    NAN,   12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228,
    2.201, 2.179,  2.160, 2.145, 2.131, 2.120, 2.110, 2.101, 2.093, 2.086, 2.080,
    2.074, 2.069,  2.064, 2.060, 2.056, 2.052, 2.048, 2.045, 2.042, 2.040};

/* A figure's value, and how far each batch moves it. A figure is a ratio of two sums, so its
 * variance comes from these residuals (the delta method) and not from the batches' own ratios. */
typedef struct {
    Ratio total;
    double value;
    double residuals[BATCHES]; /* 0 for a batch that is empty */
    double parts[BATCHES];     /* each batch's share of total.part, or NAN if it is empty */
    int batch_count;
} Spread;

static Spread spread_of(const Study *study, Sample sample, Figure figure)
{
    Spread spread = {.total = figure_ratio(figure, study->total, study->outline), .value = NAN};
    if (spread.total.whole > 0)
        spread.value = spread.total.part / spread.total.whole;
    for (int i = 0; i < BATCHES; i++) {
        const Tally *tally = study->batches[sample][i];
        spread.parts[i] = NAN;
        if (!tally)
            continue;
        const Ratio batch = figure_ratio(figure, tally, study->outline);
        spread.residuals[i] = (batch.part - spread.value * batch.whole) / spread.total.whole;
        /* A day that the log does not cover tells nothing. */
        if (sample != SAMPLE_RUNS && tally->offered == 0)
            continue;
        spread.parts[i] = batch.part;
        spread.batch_count++;
    }
    return spread;
}

/* Half the width of the interval by Student's t, or NAN if there are too few batches. */
static double half_width(const Spread *spread)
{
    const int count = spread->batch_count;
    if (count < 2)
        return NAN;
    double squares = 0;
    for (int i = 0; i < BATCHES; i++)
        squares += spread->residuals[i] * spread->residuals[i];
    return student_975[count - 1] * sqrt(squares * count / (count - 1));
}

static bool has_equal_parts(const Spread *spread)
{
    double least = INFINITY, most = -INFINITY;
    for (int i = 0; i < BATCHES; i++) {
        least = fmin(least, spread->parts[i]);
        most = fmax(most, spread->parts[i]);
    }
    return least == most;
}

/* A few batches often tie by chance, which does not make the figure certain. A tied count of calls
 * is given the spread of a Poisson count, and one call more, so that it takes six calls to be sure
 * of a difference, as in the sign test. Any other tie keeps its width of 0, as when two designs
 * face the same callers and treat them alike. */
static double half_width_allowing_for_ties(const Spread *spread, FigureKind kind)
{
    const double half = half_width(spread);
    if (isnan(half))
        return NAN;
    const bool has_spread = half > ROUNDING_ERROR * MAX(fabs(spread->value), 1);
    const bool counts_calls = figure_is_share(kind) || figure_is_count(kind);
    const double calls = fabs(spread->total.part);
    if (counts_calls && calls > 0 && (!has_spread || has_equal_parts(spread)))
        return MAX(half, (NORMAL_975 * sqrt(calls) + 1) / spread->total.whole);
    return half;
}

/* For a share of exactly 0 or 1, where the batches show no spread. The bound is the greatest chance
 * that could plausibly go unseen in so many independent trials: about 3 in their number. */
static Estimate with_one_sided_bound(Estimate share, double trials)
{
    const double unseen = -expm1(log(SIGNIFICANCE) / trials);
    if (share.value == 0) {
        share.low = 0;
        share.high = unseen;
    } else {
        share.low = 1 - unseen;
        share.high = 1;
    }
    return share;
}

Estimate estimate_wilson(Estimate share, double trials, double z)
{
    const double p = share.value;
    const double pull = z * z / trials;
    const double centre = (p + pull / 2) / (1 + pull);
    const double radius = z * sqrt((p * (1 - p) + pull / 4) / trials) / (1 + pull);
    share.low = MAX(centre - radius, 0);
    share.high = MIN(centre + radius, 1);
    return share;
}

/* Blocked calls come in bursts, so they tell less than as many independent trials would. This is
 * Wilson's interval for the number of trials that would give the spread seen between the batches
 * (Korn and Graubard's effective sample size). It stays between 0 and 1, and is wider on the side
 * away from the nearer of them. */
static Estimate with_wilson_bounds(Estimate share, double trials, double half)
{
    const double p = share.value;
    const double z2 = NORMAL_975 * NORMAL_975;
    double n = trials;
    if (half > 0)
        n = MIN(trials, z2 * p * (1 - p) / (half * half));
    return estimate_wilson(share, n, NORMAL_975);
}

static Estimate symmetric_estimate(FigureKind kind, double value, double half)
{
    return (Estimate){.value = value, .low = value - half, .high = value + half, .kind = kind};
}

Estimate estimate_unknown(FigureKind kind)
{
    return (Estimate){.value = NAN, .low = NAN, .high = NAN, .kind = kind};
}

/* Every run of a log repeats the same calls, which are no more trials than one run's. */
static double count_trials(const Study *study, const Spread *spread)
{
    if (!study->outline->has_log)
        return spread->total.whole;
    return MAX(spread->total.whole / (double)study->total->runs, 1);
}

static Estimate estimate_from_batches(const Study *study, Figure figure)
{
    const Spread spread = spread_of(study, study->sample, figure);
    /* A share's own bounds, below, need no spread. */
    double half = half_width(&spread);
    if (!figure_is_share(figure.kind))
        half = half_width_allowing_for_ties(&spread, figure.kind);
    Estimate estimate = symmetric_estimate(figure.kind, spread.value, half);
    if (estimate.low < 0)
        estimate.low = 0;
    if (!figure_is_share(figure.kind))
        return estimate;
    if (estimate.value == 0 || estimate.value == 1)
        return with_one_sided_bound(estimate, count_trials(study, &spread));
    if (isnan(half))
        return estimate;
    return with_wilson_bounds(estimate, count_trials(study, &spread), half);
}

Estimate estimate_figure(const Study *study, Figure figure)
{
    Estimate estimate = estimate_from_batches(study, figure);
    /* If a log's busy hour was the busiest only by chance, next month it will be like its rivals.
     */
    if (figure.rival_hours) {
        const Estimate rivals = estimate_from_batches(study, figure_in_hour(figure, RIVAL_HOURS));
        if (rivals.low < estimate.low)
            estimate.low = rivals.low;
    }
    return estimate;
}

Estimate estimate_difference(const Study *a, Figure in_a, const Study *b, Figure in_b)
{
    const Sample sample = a->sample == b->sample ? a->sample : SAMPLE_RUNS;
    const Spread before = spread_of(a, sample, in_a);
    Spread change = spread_of(b, sample, in_b);
    change.value -= before.value;
    change.total.part -= before.total.part;
    for (int i = 0; i < BATCHES; i++) {
        change.residuals[i] -= before.residuals[i];
        change.parts[i] -= before.parts[i];
    }
    return symmetric_estimate(in_a.kind, change.value,
                              half_width_allowing_for_ties(&change, in_a.kind));
}

/* Two decimals, or up to four where two would not show how far the share is from 0% or 100%. */
static int percent_decimals(double share)
{
    const double gap = 100 * MIN(fabs(share), fabs(1 - share));
    if (gap == 0 || gap >= 0.0995)
        return 2;
    if (gap >= 0.00995)
        return 3;
    return 4;
}

Label estimate_percent_label(double share)
{
    if (isnan(share))
        return (Label){"-"};
    return label_printf("%.*f%%", percent_decimals(share), 100 * share);
}

/* `plus` goes before a positive value: "+" for a difference, and otherwise "". */
static Label value_label(FigureKind kind, double value, const char *plus)
{
    if (isnan(value))
        return (Label){"-"};
    if (figure_is_share(kind))
        return label_printf("%s%s", value > 0 ? plus : "", estimate_percent_label(value).text);

    const int decimals = kind == FIGURE_ERLANGS ? 3 : 1;
    const char *unit = kind == FIGURE_MEAN_WAIT || kind == FIGURE_OTHER_WAIT ? " s" : "";
    /* A value that rounds to zero has no sign. */
    if (fabs(value) < 0.5 * pow(10, -decimals))
        value = 0;
    return label_printf("%s%.*f%s", value > 0 ? plus : "", decimals, value, unit);
}

static Label range_label(Estimate estimate, const char *plus)
{
    if (isnan(estimate.high))
        return (Label){""};
    return label_printf("%s to %s", value_label(estimate.kind, estimate.low, plus).text,
                        value_label(estimate.kind, estimate.high, plus).text);
}

Label estimate_label(Estimate estimate)
{
    if (estimate.value == 0 && figure_is_share(estimate.kind) && estimate.kind != FIGURE_ANSWERED)
        return label_printf("<%s", estimate_percent_label(estimate.high).text);
    return value_label(estimate.kind, estimate.value, "");
}

Label estimate_interval_label(Estimate estimate)
{
    return range_label(estimate, "");
}

Label estimate_difference_label(Estimate difference)
{
    return value_label(difference.kind, difference.value, "+");
}

Label estimate_difference_interval_label(Estimate difference)
{
    return range_label(difference, "+");
}

void estimate_write_json(JsonWriter *json, const char *key, Estimate estimate)
{
    json_begin_object(json, key);
    json_real(json, "value", estimate.value);
    json_real(json, "low", estimate.low);
    json_real(json, "high", estimate.high);
    json_end_object(json);
}
