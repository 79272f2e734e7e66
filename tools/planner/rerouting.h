/* The numbers whose calls go elsewhere in one office than in another. */
#pragma once

#include "tandem/office.h"

typedef struct {
    Esn esn;
    Tn destination;
} Route;

typedef struct {
    TnPattern numbers;
    Tgn unnumbered; /* if not 0, this is about that group's calls that come with no number */
    Route routes[2];
} Rerouting;

/* Rerouting, in order: every number of each office code that either office routes, and then the
 * groups' default routes. */
GArray *reroutings_find(const Office *const offices[2]);

/* "police-a (ESN 2)". Free it with g_free. */
char *route_describe(const Office *office, Route route);
