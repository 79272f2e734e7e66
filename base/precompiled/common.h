/* The headers that most files include. The optimised build compiles them once, to save time. Each
 * file must still include what it needs, as the other builds check. */
#include <glib.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
