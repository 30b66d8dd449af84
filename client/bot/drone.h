// One bot of a swarm. On the wire it is a player who walks, flies and edits, but it keeps no land
// and knows of nobody else, so that thousands fit beside the server that they measure. It learns
// where it is from the server's reports.
//
// It belongs to the swarm's thread. Its creator destroys it.
#pragma once

#include "client/bot/swarm.h"
#include "common/histogram.h"

#define DRONE_TURN_SECONDS 0.05

typedef struct Drone Drone;

// What all of a swarm's drones add to.
typedef struct {
    int connected, dropped, failed, rejoined, teleports, refused_edits, open_edits;
    int queued; // were told to wait
    double longest_join;
    uint64_t bytes;
    Histogram edit_times;
    // Of those whose view has been complete, since then.
    int complete;
    double settled_bytes, settled_seconds;
    Error first_trouble;
} SwarmTally;

// It borrows both, and calls at its first turn.
Drone *drone_create(const SwarmDesc *desc, int index, SwarmTally *tally);
// Leaves. A drone that never joined, or is still owed an answer, counts as trouble.
void drone_destroy(Drone *drone, double now);

// Of its present call, or -1. It changes only in drone_take_turn, and is closed by the drone.
int drone_fd(const Drone *drone);
// Call it when that is readable.
void drone_receive(Drone *drone, double now);
// Call it every DRONE_TURN_SECONDS. True if it has made a new call.
bool drone_take_turn(Drone *drone, bool editing, double now);
