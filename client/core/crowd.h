// The other players: their names, and their movement made smooth between the server's updates.
#pragma once

#include "common/map.h"
#include "proto/messages.h"

// Another player, interpolated to the present.
typedef struct {
    uint32_t id;
    const char *name;
    Point position;
    float yaw, pitch;
    float speed; // m/s over the ground
    MoveMode mode;
} Figure;

// All zeros is an empty crowd.
typedef struct {
    Map members;
    ARRAY(Figure) figures;
} Crowd;

// Leaves it empty.
void crowd_free(Crowd *crowd);

// False if the name is not one, or the crowd is larger than any server's can be.
bool crowd_add(Crowd *crowd, const PlayerMessage *player);
// NULL for an unknown id.
const char *crowd_name(const Crowd *crowd, uint32_t id);
void crowd_remove(Crowd *crowd, uint32_t id);

// Takes a FIGURES list. False if it is malformed.
bool crowd_move(Crowd *crowd, Bytes figures, double now);
// Refills `figures` with those who are in sight.
void crowd_pose(Crowd *crowd, double now);
