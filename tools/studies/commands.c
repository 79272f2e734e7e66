#include "tools/cli/jobs.h"

const Command *const study_commands[] = {NULL};
