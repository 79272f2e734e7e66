/* `e911sim live`. A build without its libraries takes this from left_out.c. */
#pragma once

#include "tools/cli/command.h"

ExitStatus live_run(const Invocation *invocation);
