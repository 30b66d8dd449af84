// Commands about whose land is whose, and who built what.
#include "server/commands/groups.h"

#include "common/parse.h"
#include "server/commands/tool_arguments.h"
#include "server/players/claiming.h"
#include "server/players/permissions.h"
#include "server/state/claims.h"
#include "server/voxels/boxes.h"

#include <inttypes.h>
#include <strings.h>

enum {
    LARGEST_RADIUS = 65536,
};

static void describe_claim(const Claim *claim, Buffer *text)
{
    Box4 box = claim->box;
    buffer_printf(text, "claim %" PRId64 ": %s, x %d to %d, z %d to %d", claim->id, claim->owner,
                  box.xyz.min.x, box.xyz.max.x, box.xyz.min.z, box.xyz.max.z);
    if (!box4_is_home(box))
        buffer_printf(text, ", w %d to %d", box.min_w, box.max_w);
    for (int i = 0; i < claim->trusted_count; i++)
        buffer_printf(text, "%s%s", i ? ", " : ", with ", claim->trusted[i]);
    buffer_printf(text, "\n");
}

static bool command_claim(CommandCall *call)
{
    Session *player = call->asker.session;
    int radius = 0;
    if (!player)
        return error_set(&call->error, "only a player can own a claim");
    if (!call_optional_int(call, 0, "RADIUS", 0, LARGEST_RADIUS, &radius))
        return false;
    VoxelBox box = box_around(voxel_of_point(player->body.position), (VoxelPos){radius, 0, radius});
    if (call->count == 0 && !call_selection(call, &box))
        return false;
    call->puts_records = true;
    const Claim *claim = claiming_add(call->server, player, box, &call->error);
    if (claim)
        describe_claim(claim, &call->output);
    return claim != NULL;
}

static bool stands_in(const Session *player, const Claim *claim)
{
    VoxelPos feet = voxel_of_point(player->body.position);
    feet.y = SEA_LEVEL;
    return box4_intersect(claim->box, box4_of(session_slice(player), (VoxelBox){feet, feet}));
}

static bool may_change(CommandCall *call, const Claim *claim)
{
    return asker_role(call->asker) == ROLE_OPERATOR ||
           claim_is_owned_by(claim, call->author.name) ||
           error_set(&call->error, "claim %" PRId64 " is %s's", claim->id, claim->owner);
}

// The one with that number or, without the argument, the one that the player stands in.
static Claim *find_claim(CommandCall *call, int index)
{
    Claim *found = NULL;
    int64_t id = 0;
    if (index < call->count) {
        if (!parse_int64(call->arguments[index], 1, INT64_MAX, &id, &call->error))
            return NULL;
        found = claims_find(&call->server->claims, id);
    } else if (call->asker.session) {
        ARRAY_EACH (claim, &call->server->claims)
            found = stands_in(call->asker.session, claim) ? claim : found;
    }
    if (!found && id)
        error_set(&call->error, "there is no claim %" PRId64, id);
    else if (!found)
        error_set(&call->error, "stand in the claim, or give its number, which 'claims' shows");
    return found && may_change(call, found) ? found : NULL;
}

static bool command_unclaim(CommandCall *call)
{
    Claim *claim = find_claim(call, 0);
    if (!claim)
        return false;
    buffer_printf(&call->output, "removed ");
    describe_claim(claim, &call->output);
    claiming_remove(call->server, claim);
    call->puts_records = true;
    return true;
}

// A builder sees their own and the one that they stand in. An operator sees all.
static bool command_claims(CommandCall *call)
{
    const Session *player = call->asker.session;
    bool sees_all = asker_role(call->asker) == ROLE_OPERATOR;
    ARRAY_EACH (claim, &call->server->claims) {
        bool seen =
            sees_all || claim_is_owned_by(claim, call->author.name) || stands_in(player, claim);
        if (seen && (call->count == 0 || claim_is_owned_by(claim, call->arguments[0])))
            describe_claim(claim, &call->output);
    }
    if (!sees_all)
        buffer_printf(&call->output, "you have claimed %" PRId64 " of your %d square metres",
                      claiming_area(call->server, call->author.name),
                      call->server->config.claim_area);
    else if (call->output.count == 0)
        buffer_printf(&call->output, "there are no claims");
    return true;
}

static bool set_trust(CommandCall *call, bool trusted)
{
    const PlayerRecord *record = roster_find(&call->server->roster, call->arguments[0]);
    if (trusted && !(record && record->claimed))
        return error_set(&call->error, "nobody called '%.40s' has played here", call->arguments[0]);
    const char *name = record ? record->name : call->arguments[0];
    const Claim *chosen = call->count > 1 ? find_claim(call, 1) : NULL;
    if (call->count > 1 && !chosen)
        return false;
    ARRAY_EACH (claim, &call->server->claims) {
        if (chosen ? claim != chosen : !claim_is_owned_by(claim, call->author.name))
            continue;
        if (!claiming_trust(call->server, claim, name, trusted, &call->error))
            return false;
        describe_claim(claim, &call->output);
    }
    call->puts_records = true;
    return call->output.count > 0 || error_set(&call->error, "you have no claim");
}

static bool command_trust(CommandCall *call)
{
    return set_trust(call, true);
}

static bool command_untrust(CommandCall *call)
{
    return set_trust(call, false);
}

static bool command_blame(CommandCall *call)
{
    VoxelPos voxel;
    if (!call_voxel_or_aim(call, 0, &voxel) || !permissions_may_ask(call->asker, &call->error))
        return false;
    store_blame(call->server->store, asker_issue_ticket(call->server, call->asker), call->author,
                voxel);
    call->deferred = true;
    return true;
}

static const Command commands[] = {
    {"claim", "[RADIUS]", "|n", ROLE_BUILDER, command_claim,
     "keep others from editing the selection, or around you"},
    {"unclaim", "[NUMBER]", "|n", ROLE_BUILDER, command_unclaim,
     "give up that claim, or the one you are in"},
    {"claims", "[PLAYER]", "|p", ROLE_BUILDER, command_claims, "list claims"},
    {"trust", "PLAYER [NUMBER]", "p|n", ROLE_BUILDER, command_trust,
     "let them edit in your claims, or in that one"},
    {"untrust", "PLAYER [NUMBER]", "p|n", ROLE_BUILDER, command_untrust, "stop that"},
    {"blame", "[X Y Z]", "|nnn", ROLE_VISITOR, command_blame,
     "tell who placed what you look at, and when"},
    {0},
};

const CommandGroup property_commands = {"property", commands};
