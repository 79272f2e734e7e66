/* Translations data assembly (AT&T 2.94): builds the DN-to-ESN translator from entries in bulk.
 *
 * The entry that covers the fewest numbers wins, and at equal detail the earlier source. Within
 * one source, two entries of equal detail may not give a number different ESNs. */
#pragma once

#include "base/problems.h"
#include "translators/dn_esn.h"

typedef struct Assembly Assembly;

Assembly *assembly_new(Problems *problems);
void assembly_free(Assembly *assembly);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Assembly, assembly_free)

/* Starts the next source. */
void assembly_begin_source(Assembly *assembly);
/* `file` must last until the assembly is finished. */
void assembly_add(Assembly *assembly, const TnPattern *pattern, Esn esn, const char *file,
                  unsigned line);
/* Fills an empty table, and reports conflicts and groups with more than `esns_per_group` ESNs. */
void assembly_finish(Assembly *assembly, DnEsn *table, unsigned esns_per_group);
