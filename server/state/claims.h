// Questions about the claims on a world. Pure functions.
#pragma once

#include "server/store/claim_rows.h"
#include "server/store/edit_limits.h"

// Names are compared in any letter case.
bool claim_is_owned_by(const Claim *claim, const char *name);
// Its place in the list of the trusted, or -1.
int claim_find_trusted(const Claim *claim, const char *name);
// In square metres.
int64_t claim_area(Box4 box);

// NULL if there is none.
Claim *claims_find(const ClaimList *claims, int64_t id);
// Adds a fence for each claim that touches a box, and in which that player may not edit.
void claims_fence(const ClaimList *claims, const char *name, Box4 box, EditLimits *limits);
