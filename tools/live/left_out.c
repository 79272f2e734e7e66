/* Stands in for the gateway in a build without the feature `live`. */
#include "tools/live/command.h"

ExitStatus live_run(const Invocation *invocation)
{
    (void)invocation;
    fputs("e911sim live: this program was built without SIP, which needs Sofia-SIP and spandsp.\n"
          "On Debian, install libsofia-sip-ua-glib-dev and libspandsp-dev. Then build again with\n"
          "-Dlive=enabled.\n",
          stderr);
    return EXIT_UNFINISHED;
}
