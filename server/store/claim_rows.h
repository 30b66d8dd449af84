// Claims, as the save keeps them. The table is made with the first one. Failures stick to the
// database.
#pragma once

#include "common/player.h"
#include "server/store/database.h"
#include "server/voxels/box4.h"

enum {
    CLAIM_MAX_TRUSTED = 16,
};

// Land that only its owner, and those whom they trust, may edit.
typedef struct {
    int64_t id;
    char owner[PLAYER_NAME_SIZE]; // empty for a claim that is given up
    Box4 box;                     // at every height
    int trusted_count;
    char trusted[CLAIM_MAX_TRUSTED][PLAYER_NAME_SIZE];
} Claim;

typedef ARRAY(Claim) ClaimList;

// Adds, replaces or deletes the row with its id.
void claim_rows_write(Database *db, const Claim *claim);
// Adds them to the list, by id. False if a row is damaged; the sound ones are read all the same.
bool claim_rows_read(Database *db, ClaimList *claims, Error *error);
