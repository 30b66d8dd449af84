#include "server/players/edits.h"

#include "common/clock.h"
#include "common/text.h"
#include "common/world_height.h"
#include "server/players/permissions.h"
#include "server/players/tools.h"

#define AWAIT_SECONDS 0.01

bool edits_fill(Server *server, Asker asker, VoxelBox box, Material material, Error *error)
{
    box = box_between(box.min, box.max);
    if (!material_exists(material))
        return error_set(error, "there is no material number %d", material);
    if (!box_in_world(box))
        return error_set(
            error, "that is outside the world: x is within %d, z within %d, and y from %d to %d",
            WORLD_END_X, WORLD_END_Z, WORLD_MIN_Y, world_end_y() - 1);
    if (!permissions_allow_fill(server, asker, box, error))
        return false;
    store_fill(server->store, asker_issue_ticket(server, asker), asker_author(asker), box,
               material);
    return true;
}

bool edits_undo(Server *server, Asker asker, Error *error)
{
    EditLimits limits;
    if (!permissions_allow_undo(server, asker, &limits, error))
        return false;
    store_undo(server->store, asker_issue_ticket(server, asker), asker_author(asker), limits);
    return true;
}

static void show_edit(void *context, WorldSlice *slice, ChunkPos pos, const VoxelChange *changes,
                      size_t count)
{
    Server *server = context;
    obstacles_edit(server->obstacles, slice, pos, changes, count);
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
    Asker asker;
    if (!asker_of_ticket(server, result->ticket, &asker))
        return;
    tools_take_result(server, asker, result);
    Session *author = asker.session;
    if (!author) {
        asker_answer(server, asker, result->ok, text);
        return;
    }
    author->pending_edits--;
    // A client shows a single voxel without being told.
    if (revision && (result->of_tool || result->voxels > 1))
        stream_hurry(author->stream);
    Message message = {MESSAGE_RESULT, .result = {asker.number, result->ok, revision, ""}};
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
