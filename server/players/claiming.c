#include "server/players/claiming.h"

#include "common/text.h"
#include "server/state/claims.h"
#include "server/voxels/boxes.h"

#include <inttypes.h>
#include <string.h>

enum {
    MAX_CLAIMS = 32, // of one builder
};

int64_t claiming_area(const Server *server, const char *name)
{
    int64_t area = 0;
    ARRAY_EACH (claim, &server->claims)
        area += claim_is_owned_by(claim, name) ? claim_area(claim->box) : 0;
    return area;
}

static bool within_quota(const Server *server, const char *name, Box4 box, Error *error)
{
    int count = 0;
    ARRAY_EACH (claim, &server->claims)
        count += claim_is_owned_by(claim, name);
    int64_t left = MAX(server->config.claim_area - claiming_area(server, name), 0);
    if (count >= MAX_CLAIMS)
        return error_set(error, "you have %d claims, which is the most: give one up first", count);
    if (claim_area(box) > left)
        return error_set(
            error, "that is %" PRId64 " square metres, and %" PRId64 " are left of your quota",
            claim_area(box), left);
    EditLimits limits = {.protection = server->config.spawn_protection};
    return limits_check_protection(&limits, box, store_spawn(server->store).position, error);
}

static bool may_claim(const Server *server, const Session *session, Box4 box, Error *error)
{
    if (session_is_guest(session))
        return error_set(error, "a guest's name is not kept, so a guest cannot claim land");
    ARRAY_EACH (claim, &server->claims) {
        if (box4_intersect(claim->box, box))
            return error_set(error, "that overlaps claim %" PRId64 ", which is %s's", claim->id,
                             claim->owner);
    }
    return session->role == ROLE_OPERATOR ||
           within_quota(server, session->record->name, box, error);
}

const Claim *claiming_add(Server *server, Session *session, VoxelBox box, Error *error)
{
    box.min.y = whole_world().min.y;
    box.max.y = whole_world().max.y;
    box_intersect(box, whole_world(), &box);
    ClaimList *claims = &server->claims;
    Claim claim = {.id = claims->count ? claims->items[claims->count - 1].id + 1 : 1,
                   .box = box4_of(session_slice(session), box)};
    if (!may_claim(server, session, claim.box, error))
        return NULL;
    text_copy(claim.owner, sizeof claim.owner, session->record->name);
    store_put_claim(server->store, &claim);
    ARRAY_PUSH(claims, claim);
    return &claims->items[claims->count - 1];
}

void claiming_remove(Server *server, Claim *claim)
{
    ClaimList *claims = &server->claims;
    store_put_claim(server->store, &(Claim){.id = claim->id});
    claims->count--;
    memmove(claim, claim + 1, (size_t)(claims->items + claims->count - claim) * sizeof *claim);
}

bool claiming_trust(Server *server, Claim *claim, const char *name, bool trusted, Error *error)
{
    int place = claim_find_trusted(claim, name);
    if (trusted == (place >= 0))
        return true;
    if (trusted && claim->trusted_count == CLAIM_MAX_TRUSTED)
        return error_set(error, "claim %" PRId64 " is shared with %d players, which is the most",
                         claim->id, CLAIM_MAX_TRUSTED);
    if (trusted)
        text_copy(claim->trusted[claim->trusted_count++], PLAYER_NAME_SIZE, name);
    else
        memmove(claim->trusted[place], claim->trusted[--claim->trusted_count], PLAYER_NAME_SIZE);
    store_put_claim(server->store, claim);
    return true;
}

void claiming_forget(Server *server, const char *name)
{
    for (size_t i = server->claims.count; i-- > 0;) {
        Claim *claim = &server->claims.items[i];
        if (claim_is_owned_by(claim, name))
            claiming_remove(server, claim);
        else
            claiming_trust(server, claim, name, false, &(Error){0});
    }
}
