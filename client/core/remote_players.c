#include "client/core/remote_players.h"

#include "common/point.h"
#include "common/text.h"
#include "proto/link.h"

#include <math.h>

// A figure glides to each new place in about the time until the next update, and a little more so
// that it is not left standing when one is late.
#define GLIDE_STRETCH 1.3
#define SHORTEST_GLIDE 0.1 // seconds
#define LONGEST_GLIDE 5.0
#define OUT_OF_SIGHT_SECONDS 13.0 // three slow updates missed
// Within this many metres a figure after a pause has just started to move, and is no far marker.
#define SETTING_OFF_DISTANCE 2.0
#define TELEPORT_SPEED 600.0 // m/s

typedef struct {
    char name[PLAYER_NAME_SIZE];
    bool seen, hand_lamp;
    Slice slice;
    FigureEntry from, to;
    double updated_at, glide_seconds;
} Member;

void remote_players_free(RemotePlayers *players)
{
    MAP_EACH (slot, &players->members)
        free(slot->value);
    map_free(&players->members);
    ARRAY_FREE(&players->figures);
}

bool remote_players_add(RemotePlayers *players, const PlayerMessage *player)
{
    if (players->members.count >= LINK_MAX_PEERS || !text_is_plain(player->name))
        return false;
    remote_players_remove(players, player->id);
    Member *member = NEW(Member);
    text_copy(member->name, sizeof member->name, player->name);
    map_put(&players->members, player->id, member);
    return true;
}

const char *remote_players_name(const RemotePlayers *players, uint32_t id)
{
    const Member *member = map_get(&players->members, id);
    return member ? member->name : NULL;
}

void remote_players_remove(RemotePlayers *players, uint32_t id)
{
    free(map_remove(&players->members, id));
}

void remote_players_switch_lamp(RemotePlayers *players, HandLampMessage lamp)
{
    Member *member = map_get(&players->members, lamp.id);
    if (member)
        member->hand_lamp = lamp.on;
}

static FigureEntry pose_at(const Member *member, double now)
{
    double share = CLAMP((now - member->updated_at) / member->glide_seconds, 0, 1);
    const FigureEntry *from = &member->from;
    FigureEntry pose = member->to;
    Point way = point_subtract(pose.position, from->position);
    pose.position = point_add(from->position, point_scale(way, share));
    float turn = pose.yaw - from->yaw;
    pose.yaw -= (turn - 360 * rintf(turn / 360)) * (float)(1 - share);
    pose.pitch = from->pitch + (pose.pitch - from->pitch) * (float)share;
    return pose;
}

static bool in_sight(const Member *member, double now)
{
    return member->seen && now < member->updated_at + OUT_OF_SIGHT_SECONDS;
}

static void move_member(Member *member, Slice slice, const FigureEntry *entry, double shortest,
                        double now)
{
    double distance = point_distance(member->to.position, entry->position);
    double pause = distance < SETTING_OFF_DISTANCE ? 0 : now - member->updated_at;
    double seconds = CLAMP(pause, shortest, LONGEST_GLIDE) * GLIDE_STRETCH;
    bool glides = in_sight(member, now) && slice.turned == member->slice.turned &&
                  distance < TELEPORT_SPEED * seconds;
    member->from = glides ? pose_at(member, now) : *entry;
    member->to = *entry;
    member->slice = slice;
    member->updated_at = now;
    member->glide_seconds = seconds;
    member->seen = true;
}

bool remote_players_move(RemotePlayers *players, const Message *message, double now)
{
    Wire wire = wire_reader(message->figures);
    while (wire_has_more(&wire)) {
        FigureEntry entry;
        Slice slice = SLICE_HOME;
        if (message->type == MESSAGE_FIGURES_AWAY)
            wire_slice(&wire, &slice);
        wire_figure(&wire, &entry);
        Member *member = map_get(&players->members, entry.id);
        if (member && !wire.failed)
            move_member(member, slice, &entry, MAX(players->pace_seconds, SHORTEST_GLIDE), now);
    }
    return !wire.failed;
}

void remote_players_pose(RemotePlayers *players, Slice viewer, double now)
{
    players->figures.count = 0;
    MAP_EACH (slot, &players->members) {
        const Member *member = slot->value;
        if (!in_sight(member, now))
            continue;
        FigureEntry pose = pose_at(member, now);
        Point way = point_subtract(member->to.position, member->from.position);
        bool gliding = now < member->updated_at + member->glide_seconds;
        float speed = gliding ? (float)(hypot(way.x, way.z) / member->glide_seconds) : 0;
        Point4 place = point4_of(member->slice, pose.position);
        int32_t offset = point4_slice(place, viewer.turned).hidden - viewer.hidden;
        ARRAY_PUSH(&players->figures,
                   (Figure){pose.id, member->name, point4_local(place, viewer.turned), pose.yaw,
                            pose.pitch, speed, pose.mode, offset,
                            member->hand_lamp && offset == 0});
    }
}
