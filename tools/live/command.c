/* Declares `live`. Every build has this, so the help is always the same. */
#include "tools/live/command.h"

#include "tools/cli/jobs.h"

static const Option live_options[] = {
    {"sip", "HOST:PORT", "where to take SIP calls; the default is 127.0.0.1:5060"},
    {"position", "PSAP=SIP-URI", "ring this telephone for that PSAP's calls (may be repeated)"},
    {"i3", NULL, "send each position the ALI address, and the call's identifiers"},
    {"calls", "FILE", "write a CSV row for each call"},
    {"trace", "FILE", "write the run as a trace that replays"},
    {"traffic", NULL, "begin with the scenario's traffic on"},
    {"unidentified", "GROUP", "the TGN or end office of callers who have no usable number"},
    {"allow", "ADDRESS", "take calls only from this address or network (may be repeated)"},
    {"allow-audio", "ADDRESS", "let a call's audio go there too, if it asks (may be repeated)"},
    {"audio-ports", "LOW-HIGH", "the UDP ports for audio; the default is 16384-32767"},
    {"probe-after", "DURATION", "check on a telephone after this long with no audio (20s)"},
    {"script", "FILE", "take the console's commands from a file"},
    {"listen", "HOST:PORT", "let others join the console by telnet or nc"},
    OPTION_SET,
    {0},
};

static const Command live_command = {
    .name = "live",
    .arguments = "SCENARIO",
    .summary = "Put real SIP telephones on the switch, as callers and as call-takers",
    .details =
        "NEVER DIAL 911 FROM A SOFTPHONE THAT HAS A REAL ACCOUNT. Call sip:tandem@HOST:PORT\n"
        "instead, which reaches the simulator in the same way.\n"
        "The console is on standard input. The run ends on quit, or on a signal.",
    .example = "e911sim live data/scenarios/two-towns.yaml --sip 127.0.0.1:5060 "
               "--position police-a=sip:desk@127.0.0.1:5070",
    .options = live_options,
    .least_arguments = 1,
    .most_arguments = 1,
    .run = live_run,
};

const Command *const live_commands[] = {&live_command, NULL};
