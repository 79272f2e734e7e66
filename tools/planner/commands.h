#pragma once

#include "tools/cli/command.h"

extern const Command run_command, check_command, route_command, example_command;
