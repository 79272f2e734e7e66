#include "translators/profile.h"

const char *const profile_names[PROFILE_COUNT + 1] = {"1e5",  "1ae5",           "1ae6",
                                                      "1ae8", "bellsouth-2005", NULL};

/* ESCO and ESN: AT&T 2.112. ESNs in a number group: 1.06. PDSP: 2.83, 2.84. Lines: 2.25, 2.26. */
const Profile profiles[PROFILE_COUNT] = {
    {PROFILE_1E5, 255, 511, 8, 511, false, false},
    {PROFILE_1AE5, 255, 511, 8, 0, false, false},
    {PROFILE_1AE6, 255, 511, 511, 0, false, false},
    {PROFILE_1AE8, 255, 511, 511, 511, false, true},
    {PROFILE_BELLSOUTH_2005, MOST_ESCOS, MOST_ESNS, MOST_ESNS, 0, true, true},
};
