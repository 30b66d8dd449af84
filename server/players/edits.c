#include "server/players/edits.h"

#include "common/text.h"

#include <math.h>

#define REACH_SLACK 1.5   // metres: reach is to a voxel's centre, from an eye that may have moved
#define BURST_SECONDS 5.0 // of edits that a builder may make at once

enum {
    MAX_PENDING_EDITS = 256, // of one player, in the store's queue
};

// A ticket names who is waiting for a result, and for which request.
static uint64_t ticket_of(const Session *session, uint32_t request)
{
    return (uint64_t)session->id << 32 | request;
}

static double farthest_corner(VoxelBox box, Point from)
{
    Point corner = {from.x * 2 < box.min.x + box.max.x + 1 ? box.max.x : box.min.x,
                    from.y * 2 < box.min.y + box.max.y + 1 ? box.max.y : box.min.y,
                    from.z * 2 < box.min.z + box.max.z + 1 ? box.max.z : box.min.z};
    return point_distance((Point){corner.x + 0.5, corner.y + 0.5, corner.z + 0.5}, from);
}

static double map_distance(VoxelBox box, Point from)
{
    return hypot(CLAMP(from.x, box.min.x, box.max.x + 1) - from.x,
                 CLAMP(from.z, box.min.z, box.max.z + 1) - from.z);
}

static bool may_request(const Session *session, Error *error)
{
    if (session->role == ROLE_VISITOR)
        return error_set(error, "visitors may not edit");
    if (session->pending_edits >= MAX_PENDING_EDITS)
        return error_set(error, "too many of your edits are waiting to be saved");
    return true;
}

static bool within_rate(Server *server, Session *session, int64_t voxels, Error *error)
{
    Rate rate = {server->config.edit_rate, MAX(server->config.edit_rate * BURST_SECONDS, 1)};
    if (session->role == ROLE_OPERATOR)
        return true;
    if ((double)voxels > rate.burst)
        return error_set(error, "only an operator may fill more than %.0f voxels at once",
                         rate.burst);
    if (!bucket_take(&session->edit_allowance, rate, (double)voxels, server->now))
        return error_set(error, "too fast: the edit rate is %g voxels a second", rate.per_second);
    return true;
}

static bool may_fill(Server *server, Session *session, VoxelBox box, Material material,
                     Error *error)
{
    const Config *config = &server->config;
    if (!may_request(session, error))
        return false;
    if (!material_exists(material))
        return error_set(error, "there is no material number %d", material);
    if (!box_in_world(box))
        return error_set(
            error, "that is outside the world: x is within %d, z within %d, and y from %d to %d",
            WORLD_END_X, WORLD_END_Z, WORLD_MIN_Y, WORLD_END_Y - 1);
    if (session->role == ROLE_OPERATOR)
        return true;
    if (farthest_corner(box, body_eye(&session->body)) > config->edit_reach + REACH_SLACK)
        return error_set(error, "too far away: your reach is %g m", config->edit_reach);
    if (map_distance(box, store_spawn(server->store).position) < config->spawn_protection)
        return error_set(error, "the land within %d m of the spawn is protected",
                         config->spawn_protection);
    return within_rate(server, session, box_volume(box), error);
}

void edits_fill(Server *server, Session *session, uint32_t request, VoxelBox box, Material material)
{
    Error error;
    box = box_between(box.min, box.max);
    if (!may_fill(server, session, box, material, &error)) {
        session_reply(session, request, false, error.message);
        return;
    }
    session->pending_edits++;
    store_fill(server->store, ticket_of(session, request), session->record->name, box, material);
}

void edits_undo(Server *server, Session *session, uint32_t request)
{
    Error error;
    if (!may_request(session, &error) || !within_rate(server, session, 1, &error)) {
        session_reply(session, request, false, error.message);
        return;
    }
    session->pending_edits++;
    store_undo(server->store, ticket_of(session, request), session->record->name);
}

// Returns the revision that the changed chunks now have, or zero if there are none.
static uint64_t apply(Server *server, const StoreResult *result)
{
    if (result->updates.count == 0)
        return 0;
    server->revision++;
    ARRAY_EACH (update, &result->updates) {
        world_edit(server->world, update->pos, update->overrides, server->revision);
        obstacles_forget(server->obstacles, update->pos);
    }
    ARRAY_EACH (session, &server->sessions) {
        if ((*session)->state != SESSION_PLAYING)
            continue;
        ARRAY_EACH (update, &result->updates)
            stream_edit((*session)->stream, update->pos, update->changes, update->change_count);
    }
    return server->revision;
}

static void confirm(Server *server, const StoreResult *result, uint64_t revision)
{
    Session *author = map_get(&server->players, result->ticket >> 32);
    if (!author)
        return;
    author->pending_edits--;
    Message message = {MESSAGE_RESULT, .result = {(uint32_t)result->ticket, result->ok, revision}};
    text_copy(message.result.text, sizeof message.result.text,
              result->ok ? result->report : result->error.message);
    session_send(author, &message);
}

static void report_health(Server *server)
{
    Error error;
    bool failing = !store_healthy(server->store, &error);
    if (failing && !server->store_failing)
        players_notice(server, "The world cannot be saved just now, so edits are taken back: %s",
                       error.message);
    if (!failing && server->store_failing)
        players_notice(server, "The world can be saved again.");
    server->store_failing = failing;
}

void edits_take_results(Server *server)
{
    report_health(server);
    for (StoreResult *result; (result = store_next_result(server->store));) {
        confirm(server, result, apply(server, result));
        store_result_free(result);
    }
}
