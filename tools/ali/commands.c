#include "tools/cli/jobs.h"

const Command *const ali_commands[] = {NULL};
