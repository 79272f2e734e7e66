/* The program as one Command, with every job's commands under it. */
#pragma once

#include "tools/cli/command.h"

typedef struct {
    Command command;
    GPtrArray *commands; /* holds command.subcommands */
} Program;

Program *program_new(void);
void program_free(Program *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Program, program_free)
