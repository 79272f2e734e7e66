#include "tools/cli/jobs.h"

const Command *const trainer_commands[] = {NULL};
