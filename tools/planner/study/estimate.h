/* The value of a figure in a study, with its 95% confidence interval. docs/results.md gives the
 * method. */
#pragma once

#include "base/json.h"
#include "tools/planner/study/figure.h"

#define NORMAL_975 1.959964 /* the 97.5% point of the normal distribution */

/* NAN stands for what is not known: the value when there was nothing to count, and the bounds
 * when there was only one run and no log. A share of exactly 0 or 1 has bounds even after one run.
 */
typedef struct {
    double value, low, high;
    FigureKind kind;
} Estimate;

Estimate estimate_unknown(FigureKind kind);
Estimate estimate_figure(const Study *study, Figure figure);
/* Gives a share Wilson's bounds for so many independent trials, at `z` standard deviations. */
Estimate estimate_wilson(Estimate share, double trials, double z);
/* The figure in `b` less that in `a`. The studies must have the same runs. Their batches are
 * compared in pairs, so the chance variation that they share cancels out. */
Estimate estimate_difference(const Study *a, Figure in_a, const Study *b, Figure in_b);

/* "1.41%", "0.582" or "-". A share of 0 is shown as its upper bound, "<0.78%", unless it is a
 * share answered in time. */
Label estimate_label(Estimate estimate);
/* "0.90% to 2.10%", or "" if there are no bounds. */
Label estimate_interval_label(Estimate estimate);
/* The same two with their signs, for a difference. */
Label estimate_difference_label(Estimate difference);
Label estimate_difference_interval_label(Estimate difference);
/* "1.41%", with more decimals for a share that is close to 0 or 1. */
Label estimate_percent_label(double share);

/* Writes {"value": ..., "low": ..., "high": ...}. */
void estimate_write_json(JsonWriter *json, const char *key, Estimate estimate);
