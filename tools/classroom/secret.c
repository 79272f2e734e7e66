/* Makes secrets and checks them. */
#include "tools/classroom/secret.h"

#include <glib.h>
#include <inttypes.h>
#include <string.h>
#include <sys/random.h>

char *secret_new(void)
{
    uint64_t bits[2];
    if (getentropy(bits, sizeof bits) != 0)
        g_error("the system has no random numbers for a secret");
    return g_strdup_printf("%016" PRIx64 "%016" PRIx64, bits[0], bits[1]);
}

bool secret_matches(const char *secret, const char *guess)
{
    if (!guess || strlen(guess) != strlen(secret))
        return false;
    int difference = 0;
    for (size_t i = 0; secret[i]; i++)
        difference |= secret[i] ^ guess[i];
    return difference == 0;
}
