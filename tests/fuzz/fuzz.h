/* The libFuzzer targets. Each takes arbitrary bytes, and aborts if what should hold does not. */
#pragma once

#include "scenario/scenario.h"
#include "tandem/tandem.h"

/* `bytes` has a NUL after its end, so a target that wants text can take it as a string. */
typedef void FuzzTarget(const char *bytes, size_t size);

/* text.c */
FuzzTarget fuzz_values, fuzz_scenario, fuzz_settings, fuzz_log, fuzz_routing, fuzz_trace,
    fuzz_messages;
/* tables.c */
FuzzTarget fuzz_archive, fuzz_workbook, fuzz_init;
/* database.c */
FuzzTarget fuzz_import, fuzz_3780, fuzz_ali;
/* console.c */
FuzzTarget fuzz_console, fuzz_drill;
/* classroom.c */
FuzzTarget fuzz_classroom;
/* shard.c */
FuzzTarget fuzz_shard;
/* audio.c */
FuzzTarget fuzz_wav;
/* live.c */
FuzzTarget fuzz_sdp, fuzz_rtp;

/* Both return a path in the scratch folder, which holds copies of the example office.yaml and of
 * the town's files. The path lasts as long as the process. */
const char *scratch_path(const char *name);
const char *scratch_write(const char *name, const char *bytes, size_t size);

/* Gives the waits of one input their share of events. See console.c. */
void ration_events(void);

/* Whatever the input, what is said about it must be safe to print. */
void check_problems(Problems *problems);
void check_switch(const Tandem *tandem);
