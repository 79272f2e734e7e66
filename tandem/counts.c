#include "tandem/counts.h"

#include <stddef.h>

const char *const count_names[COUNT_KINDS + 1] = {"ITS", "OGC", "ANC", "ANI", "ANT", "ANF", "ANM",
                                                  "OTS", "DFT", "OPF", "PRG", "TDA", "DGC", "ANO",
                                                  "PDS", "HDW", "CHK", "AMA", "UNA", NULL};

const char *const count_meanings[COUNT_KINDS] = {
    [COUNT_ITS] = "seizures of dedicated incoming trunks",
    [COUNT_OGC] = "911 calls from the tandem's own lines",
    [COUNT_ANC] = "calls with valid ANI",
    [COUNT_ANI] = "calls whose end office could not identify the line",
    [COUNT_ANT] = "calls whose ANI did not come in time",
    [COUNT_ANF] = "calls with malformed ANI",
    [COUNT_ANM] = "calls from multiparty lines",
    [COUNT_OTS] = "seizures of trunks to PSAPs",
    [COUNT_DFT] = "calls default-routed because something went wrong",
    [COUNT_OPF] = "failures to outpulse ANI to a PSAP",
    [COUNT_PRG] = "program errors",
    [COUNT_TDA] = "translation data errors",
    [COUNT_DGC] = "digit collection errors",
    [COUNT_ANO] = "ANI outpulsing errors",
    [COUNT_PDS] = "PDSP errors",
    [COUNT_HDW] = "hardware errors",
    [COUNT_CHK] = "local calls refused by the choke",
    [COUNT_AMA] = "billing records for transfers to outside numbers",
    [COUNT_UNA] = "calls from lines that the PDSP holds as unassigned",
};

const TroubleSpec trouble_specs[TROUBLE_COUNT] = {
    [TROUBLE_IMPOSSIBLE_STATE] = {101, COUNT_PRG,
                                  "call processing met a report that it has no use for",
                                  "This is a fault in the simulator: report it with a trace."},
    [TROUBLE_MUTILATED_ESN] = {102, COUNT_PRG, "the ESN's entry holds no directory number",
                               "Verify the ESN and give it its primary PSAP again."},
    [TROUBLE_NO_ROUTE] = {103, COUNT_PRG, "the PSAP's directory number leads to no trunk group",
                          "Verify the number and give it the PSAP's trunk group."},
    [TROUBLE_NO_ESN] = {201, COUNT_TDA, "the caller's number has no ESN",
                        "Find the number's zone and enter it in the DN-to-ESN translator."},
    [TROUBLE_INVALID_ESN] = {202, COUNT_TDA, "the caller's number leads to an unassigned ESN",
                             "Build that ESN, or move the number to one that exists."},
    [TROUBLE_NO_ESCO] = {203, COUNT_TDA, "the call's ESCO is unassigned",
                         "Build the ESCO, or give the trunk group one that exists."},
    [TROUBLE_NO_DEFAULT_ESN] = {204, COUNT_TDA, "the ESCO's default ESN is unassigned",
                                "Build that ESN, or give the ESCO another default."},
    [TROUBLE_PERMANENT_SIGNAL] =
        {301, COUNT_DGC, "a trunk was seized and no digits came",
         "The trunk may be stuck off-hook at the end office. Look at the high-and-wet list."},
    [TROUBLE_PARTIAL_DIAL] = {302, COUNT_DGC, "the digits stopped before they were complete",
                              "Suspect the end office's sender, or this trunk if it recurs."},
    [TROUBLE_EARLY_DIAL] = {303, COUNT_DGC, "dial pulses came before the bylink trunk was ready",
                            "Suspect the step-by-step office's trunk circuit."},
    [TROUBLE_WRONG_DIGITS] =
        {304, COUNT_DGC, "the digits were neither the group's emergency digits nor a test code",
         "Check that both ends of the group agree on the digits."},
    [TROUBLE_ANI_TIMEOUT] =
        {305, COUNT_DGC, "the ANI did not come in time",
         "Suspect the end office's identifier. Take TGN counts to find the group."},
    [TROUBLE_ANI_FORMAT] = {306, COUNT_DGC, "the ANI was malformed",
                            "Suspect the end office's MF transmitters, or a noisy trunk."},
    [TROUBLE_NO_WINK] = {401, COUNT_ANO, "the PSAP did not wink",
                         "The trunk is now on the maintenance list. Have the PSAP's equipment "
                         "mended, then test the trunk."},
    [TROUBLE_PDSP_TIMEOUT] = {501, COUNT_PDS, "the PDSP did not reply",
                              "Calls are default-routed until the PDSP is back in service."},
    [TROUBLE_PDSP_BUSY] = {502, COUNT_PDS, "all ten PDSP request blocks were in use",
                           "The PDSP is slow or down. Calls are default-routed meanwhile."},
    [TROUBLE_TRUNK_FAILED] = {601, COUNT_HDW, "a trunk circuit failed",
                              "The trunk is out of service. Restore it when it has been mended."},
};
