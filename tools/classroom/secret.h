/* The random secrets by which the server knows the instructor, a student and a browser. */
#pragma once

#include <stdbool.h>

/* 128 bits, in hexadecimal. Free it with g_free. */
char *secret_new(void);
/* The time that this takes says nothing of how much of the guess is right. `guess` may be NULL. */
bool secret_matches(const char *secret, const char *guess);
