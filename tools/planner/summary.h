/* A run's results, for people and for programs. */
#pragma once

#include "tools/planner/tally.h"
#include "tools/scenario/scenario.h"

void summary_write_text(const Scenario *scenario, uint64_t seed, const Tally *tally, FILE *stream);
void summary_write_json(const Scenario *scenario, uint64_t seed, const Tally *tally, FILE *stream);
