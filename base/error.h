/* The GError domain. Assertions are for our own bugs; these are for everything else. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#define E911_ERROR e911_error_quark()

typedef enum {
    ERROR_INPUT,  /* the user can mend it: exit 2 */
    ERROR_SYSTEM, /* the disk or the system let us down: exit 3 */
} ErrorCode;

GQuark e911_error_quark(void);

/* Each sets the error and returns false, so that a parser can `return fail_input(...)`. */
bool fail_input(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
bool fail_system(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
