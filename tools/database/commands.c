#include "tools/cli/jobs.h"

const Command *const database_commands[] = {NULL};
