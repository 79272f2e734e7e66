/* Stands in for the server in a build without the feature `classroom`. */
#include "tools/classroom/command.h"

ExitStatus classroom_serve(const Invocation *invocation)
{
    (void)invocation;
    fputs("e911sim classroom: this program was built without libsoup. On Debian, install\n"
          "libsoup-3.0-dev and libicu-dev. Then build again with -Dclassroom=enabled.\n",
          stderr);
    return EXIT_UNFINISHED;
}
