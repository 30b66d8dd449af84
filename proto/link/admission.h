// Limits on what one address may open: links at a time, and handshakes a second.
#pragma once

#include "common/address_limiter.h"
#include "proto/link.h"

// Set `max_per_address` and leave the rest zero.
typedef struct {
    int max_per_address;
    Map links; // an int for each address that has any
    AddressLimiter handshakes;
} Admission;

// Every link must have left.
void admission_free(Admission *admission);

// Counts a new link until admission_leave, or says why not.
bool admission_enter(Admission *admission, uint32_t address, double now, CloseReason *refusal);
void admission_leave(Admission *admission, uint32_t address);
