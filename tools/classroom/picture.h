/* What the picture of the network is drawn from: each tandem's trunks, and the calls on them. */
#pragma once

#include "base/json.h"
#include "tools/classroom/lab.h"

/* Writes the member `tandems`. */
void picture_write(JsonWriter *json, const Lab *lab);
