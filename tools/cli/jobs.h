/* The commands of each tool, for program.c to gather. Every list is ended by NULL. */
#pragma once

#include "tools/cli/command.h"

extern const Command *const planner_commands[];
extern const Command *const replay_commands[];
extern const Command *const trainer_commands[];
extern const Command *const classroom_commands[];
extern const Command *const database_commands[];
extern const Command *const live_commands[];
extern const Command *const audio_commands[];
