#include "tools/planner/commands.h"

#include "tools/cli/jobs.h"

const Command *const planner_commands[] = {&run_command, &check_command, &route_command,
                                           &example_command, NULL};
