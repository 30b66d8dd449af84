// Limits on what one address may open: links at a time, and handshakes a second.
#pragma once

#include "common/map.h"
#include "proto/link.h"

// Set `max_per_address` and leave the rest zero.
typedef struct {
    int max_per_address;
    Map addresses;
} Admission;

void admission_free(Admission *admission);

// Counts a new link until admission_leave, or says why not.
bool admission_enter(Admission *admission, uint32_t address, double now, CloseReason *refusal);
void admission_leave(Admission *admission, uint32_t address);
// Forgets addresses that have no links and a clean record.
void admission_prune(Admission *admission, double now);
