#include "server/players/edits.h"

#include "common/clock.h"
#include "common/text.h"
#include "common/world_height.h"

#define AWAIT_SECONDS 0.01
#define REACH_SLACK 1.5   // metres: reach is to a voxel's centre, from an eye that may have moved
#define BURST_SECONDS 5.0 // of edits that a builder may make at once

enum {
    MAX_PENDING_EDITS = 256, // of one player, in the store's queue
};

// A ticket names who is waiting for a result, and for which request. No player has the id zero.
static uint64_t issue_ticket(Asker asker)
{
    if (!asker.session)
        return asker.number;
    asker.session->pending_edits++;
    return (uint64_t)asker.session->id << 32 | asker.number;
}

static double farthest_corner(VoxelBox box, Point from)
{
    Point corner = {from.x * 2 < box.min.x + box.max.x + 1 ? box.max.x : box.min.x,
                    from.y * 2 < box.min.y + box.max.y + 1 ? box.max.y : box.min.y,
                    from.z * 2 < box.min.z + box.max.z + 1 ? box.max.z : box.min.z};
    return point_distance((Point){corner.x + 0.5, corner.y + 0.5, corner.z + 0.5}, from);
}

static bool may_request(Asker asker, Error *error)
{
    if (asker_role(asker) == ROLE_VISITOR)
        return error_set(error, "visitors may not edit");
    if (asker.session && asker.session->pending_edits >= MAX_PENDING_EDITS)
        return error_set(error, "too many of your edits are waiting to be saved");
    return true;
}

static bool within_rate(Server *server, Session *session, int64_t voxels, Error *error)
{
    Rate rate = {server->config.edit_rate, MAX(server->config.edit_rate * BURST_SECONDS, 1)};
    if ((double)voxels > rate.burst)
        return error_set(error, "only an operator may fill more than %.0f voxels at once",
                         rate.burst);
    if (!bucket_take(&session->edit_allowance, rate, (double)voxels, server->now))
        return error_set(error, "too fast: the edit rate is %g voxels a second", rate.per_second);
    return true;
}

static bool may_fill(Server *server, Asker asker, VoxelBox box, Material material, Error *error)
{
    const Config *config = &server->config;
    if (!may_request(asker, error))
        return false;
    if (!material_exists(material))
        return error_set(error, "there is no material number %d", material);
    if (!box_in_world(box))
        return error_set(
            error, "that is outside the world: x is within %d, z within %d, and y from %d to %d",
            WORLD_END_X, WORLD_END_Z, WORLD_MIN_Y, world_end_y() - 1);
    if (asker_role(asker) == ROLE_OPERATOR)
        return true;
    if (farthest_corner(box, body_eye(&asker.session->body)) > config->edit_reach + REACH_SLACK)
        return error_set(error, "too far away: your reach is %g m", config->edit_reach);
    if (box4_map_distance(box4_of(asker_author(asker).slice, box),
                          store_spawn(server->store).position) < config->spawn_protection)
        return error_set(error, "the land within %d m of the spawn is protected",
                         config->spawn_protection);
    return within_rate(server, asker.session, box_volume(box), error);
}

bool edits_fill(Server *server, Asker asker, VoxelBox box, Material material, Error *error)
{
    box = box_between(box.min, box.max);
    if (!may_fill(server, asker, box, material, error))
        return false;
    store_fill(server->store, issue_ticket(asker), asker_author(asker), box, material);
    return true;
}

bool edits_undo(Server *server, Asker asker, Error *error)
{
    bool limited = asker_role(asker) != ROLE_OPERATOR;
    if (!may_request(asker, error) || (limited && !within_rate(server, asker.session, 1, error)))
        return false;
    store_undo(server->store, issue_ticket(asker), asker_author(asker),
               (EditLimits){.protection = limited ? server->config.spawn_protection : 0});
    return true;
}

uint64_t edits_take_ticket(Asker asker, Error *error)
{
    return may_request(asker, error) ? issue_ticket(asker) : 0;
}

static void show_edit(void *context, WorldSlice *slice, ChunkPos pos, const VoxelChange *changes,
                      size_t count)
{
    Server *server = context;
    obstacles_forget(server->obstacles, slice, pos);
    ARRAY_EACH (session, &server->sessions) {
        if ((*session)->slice == slice)
            stream_edit((*session)->stream, pos, changes, count);
    }
}

// Returns the revision that the changed chunks now have, or zero if there are none.
static uint64_t apply(Server *server, const StoreResult *result)
{
    if (result->updates.count == 0)
        return 0;
    server->revision++;
    world_edit(server->world, (ChunkUpdates){result->updates.items, result->updates.count},
               server->revision, (EditListener){show_edit, server});
    return server->revision;
}

static void confirm(Server *server, const StoreResult *result, uint64_t revision)
{
    const char *text = result->ok ? result->report : result->error.message;
    uint32_t id = (uint32_t)(result->ticket >> 32), number = (uint32_t)result->ticket;
    if (id == 0)
        asker_answer(server, (Asker){NULL, number}, result->ok, text);
    Session *author = map_get(&server->players, id);
    if (!author)
        return;
    author->pending_edits--;
    Message message = {MESSAGE_RESULT, .result = {number, result->ok, revision, ""}};
    text_copy(message.result.text, sizeof message.result.text, text);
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

void edits_await_results(Server *server)
{
    while (store_stats(server->store).pending > 0)
        clock_sleep(AWAIT_SECONDS);
    edits_take_results(server);
}
