#include "tools/cli/jobs.h"

const Command *const ci_commands[] = {NULL};
