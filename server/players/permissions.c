#include "server/players/permissions.h"

#include "server/state/claims.h"
#include "server/voxels/boxes.h"

#include <inttypes.h>

#define BURST_SECONDS 5.0 // of edits that a builder may make at once

enum {
    MAX_PENDING_EDITS = 256, // of one player, in the store's queue
};

bool permissions_may_ask(Asker asker, Error *error)
{
    return !asker.session || asker.session->pending_edits < MAX_PENDING_EDITS ||
           error_set(error, "too many of your edits are waiting to be saved");
}

static bool may_request(Asker asker, Error *error)
{
    return asker_role(asker) == ROLE_VISITOR ? error_set(error, "visitors may not edit")
                                             : permissions_may_ask(asker, error);
}

uint64_t permissions_take_ticket(Server *server, Asker asker, Error *error)
{
    return may_request(asker, error) ? asker_issue_ticket(server, asker) : 0;
}

static bool is_limited(Asker asker)
{
    return asker_role(asker) != ROLE_OPERATOR;
}

static Rate edit_rate(const Server *server)
{
    return (Rate){server->config.edit_rate, MAX(server->config.edit_rate * BURST_SECONDS, 1)};
}

static bool within_rate(Server *server, Session *session, int64_t voxels, Error *error)
{
    Rate rate = edit_rate(server);
    if ((double)voxels > rate.burst)
        return error_set(error, "only an operator may fill more than %.0f voxels at once",
                         rate.burst);
    if (!bucket_take(&session->record->edit_allowance, rate, (double)voxels, server->now))
        return error_set(error, "too fast: the edit rate is %g voxels a second", rate.per_second);
    return true;
}

// With the fences that touch a box.
static EditLimits limits_of(const Server *server, const Session *session, double reach, Box4 box)
{
    EditLimits limits = {.protection = server->config.spawn_protection,
                         .reach = reach,
                         .eye = body_eye(&session->body)};
    claims_fence(&server->claims, session->record->name, box, &limits);
    return limits;
}

bool permissions_allow_fill(Server *server, Asker asker, VoxelBox box, Error *error)
{
    if (!may_request(asker, error))
        return false;
    if (!is_limited(asker))
        return true;
    Box4 place = box4_of(session_slice(asker.session), box);
    EditLimits limits = limits_of(server, asker.session, server->config.edit_reach, place);
    bool allowed =
        limits_check_reach(&limits, box, error) &&
        limits_check_protection(&limits, place, store_spawn(server->store).position, error) &&
        (limits.fences.count == 0 || limits_refuse_fence(limits.fences.items, error)) &&
        within_rate(server, asker.session, box_volume(box), error);
    ARRAY_FREE(&limits.fences);
    return allowed;
}

bool permissions_allow_undo(Server *server, Asker asker, EditLimits *limits, Error *error)
{
    *limits = (EditLimits){0};
    if (!may_request(asker, error))
        return false;
    if (!is_limited(asker))
        return true;
    // Whoever has just overdrawn it with a large mistake must be able to take that back.
    bool overdrawn =
        bucket_level(&asker.session->record->edit_allowance, edit_rate(server), server->now) < 0;
    if (!overdrawn && !within_rate(server, asker.session, 1, error))
        return false;
    *limits = limits_of(server, asker.session, 0, box4_everything());
    return true;
}

double permissions_tool_reach(const Server *server, Asker asker)
{
    const Config *config = &server->config;
    double reach = config->tool_reach == SETTING_AUTO ? config->edit_reach : config->tool_reach;
    return is_limited(asker) ? reach : 0;
}

int64_t permissions_tool_volume(const Server *server, Asker asker)
{
    int volume = server->config.tool_volume;
    return !is_limited(asker)       ? 0
           : volume == SETTING_AUTO ? (int64_t)edit_rate(server).burst
                                    : volume;
}

bool permissions_reach(const Server *server, Asker asker, VoxelBox box, Error *error)
{
    if (!is_limited(asker))
        return true;
    EditLimits limits = {.reach = permissions_tool_reach(server, asker),
                         .eye = body_eye(&asker.session->body)};
    return limits_check_reach(&limits, box, error);
}

static double tool_rate(const Server *server)
{
    const Config *config = &server->config;
    if (config->tool_rate != SETTING_AUTO)
        return config->tool_rate;
    return config->tool_volume == SETTING_AUTO ? config->edit_rate
                                               : config->tool_volume / BURST_SECONDS;
}

// Tools and hands draw on one allowance, so that using both gives nobody more. This is what a
// tool's voxel costs in it.
static double tool_price(const Server *server)
{
    return server->config.edit_rate / tool_rate(server);
}

void permissions_charge_tool(Server *server, Session *session, int64_t voxels)
{
    if (session->role != ROLE_OPERATOR)
        bucket_spend(&session->record->edit_allowance, edit_rate(server),
                     (double)voxels * tool_price(server), server->now);
}

// A full allowance pays for the largest use, even if that overdraws it.
static int64_t affordable_voxels(const Server *server, Asker asker)
{
    Rate rate = edit_rate(server);
    double level = bucket_level(&asker.session->record->edit_allowance, rate, server->now);
    double volume = (double)permissions_tool_volume(server, asker);
    return (int64_t)(level >= rate.burst ? volume : CLAMP(level / tool_price(server), 0, volume));
}

bool permissions_allow_tool(Server *server, Asker asker, const Operation *operation,
                            EditLimits *limits, Error *error)
{
    *limits = (EditLimits){0};
    if (!may_request(asker, error))
        return false;
    if (!is_limited(asker))
        return true;
    int64_t volume = operation ? operation->volume : 0;
    int64_t most = permissions_tool_volume(server, asker),
            affordable = affordable_voxels(server, asker);
    if (volume > most)
        return error_set(
            error, "that is %" PRId64 " voxels, and a builder's tools take %" PRId64 " at most",
            volume, most);
    if (operation && !permissions_reach(server, asker, operation->footprint, error))
        return false;
    if (affordable < MAX(volume, 1))
        return error_set(error, "too fast: your tools change %g voxels a second",
                         tool_rate(server));

    // An operation may go beyond its footprint, but not beyond the reach.
    double reach = operation ? permissions_tool_reach(server, asker) : 0;
    int32_t half = 2 * (int32_t)reach + 2;
    VoxelBox near =
        box_around(voxel_of_point(body_eye(&asker.session->body)), (VoxelPos){half, half, half});
    *limits =
        limits_of(server, asker.session, reach,
                  operation ? box4_of(session_slice(asker.session), near) : box4_everything());
    limits->max_voxels = affordable;
    return true;
}
