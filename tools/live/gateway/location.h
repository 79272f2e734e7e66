/* An ALI record's address as a PIDF-LO document (RFC 4119), in the civic form of RFC 5139. */
#pragma once

#include "base/ali_record.h"

/* NULL if the record has no address. Free it with g_free. */
char *location_document(const AliRecord *record);
