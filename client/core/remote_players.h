// The other players: their names, and their movement made smooth between the server's updates.
#pragma once

#include "common/map.h"
#include "proto/messages.h"

// Another player, interpolated to the present.
typedef struct {
    uint32_t id;
    const char *name;
    Point position; // in the viewer's slice, or where they would be if they stepped into it
    float yaw, pitch;
    float speed; // m/s over the ground
    MoveMode mode;
    int32_t offset; // metres along the viewer's hidden axis; zero in the viewer's slice
    bool hand_lamp; // is on, and shines in that slice
} Figure;

// All zeros is nobody.
typedef struct {
    Map members;
    ARRAY(Figure) figures;
    double pace_seconds; // between the packets in which the others send their steps
} RemotePlayers;

// Leaves it empty.
void remote_players_free(RemotePlayers *players);

// False if the name is not one, or there are more players than any server can hold.
bool remote_players_add(RemotePlayers *players, const PlayerMessage *player);
// NULL for an unknown id.
const char *remote_players_name(const RemotePlayers *players, uint32_t id);
void remote_players_remove(RemotePlayers *players, uint32_t id);
void remote_players_switch_lamp(RemotePlayers *players, HandLampMessage lamp);

// Takes a FIGURES or a FIGURES_AWAY. False if it is malformed.
bool remote_players_move(RemotePlayers *players, const Message *message, double now);
// Refills `figures` with those who are in sight.
void remote_players_pose(RemotePlayers *players, Slice viewer, double now);
