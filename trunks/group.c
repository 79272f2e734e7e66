#include "trunks/group.h"

#include "trunks/pool.h"

const char *const signalling_names[] = {"mf", "bylink", "message", "fgd", NULL};
const char *const emergency_digit_names[] = {"911", "11", "1", "ani-only", "none", NULL};
const char *const psap_kind_names[] = {"e911", "ringing", NULL};
const char *const ani_format_names[] = {"8", "none", "10", "20", NULL};
const char *const supervision_names[] = {"loop", "e-and-m", NULL};
const char *const transfer_service_names[] = {"selective", "fixed", "manual", NULL};

const char *const pool_names[POOL_COUNT + 1] = {"mf_receivers", "mf_transmitters", "conference",
                                                "dtmf_receivers", NULL};
