#include "server/state/claims.h"

#include "common/text.h"
#include "server/voxels/boxes.h"

#include <strings.h>

bool claim_is_owned_by(const Claim *claim, const char *name)
{
    return strcasecmp(claim->owner, name) == 0;
}

int claim_find_trusted(const Claim *claim, const char *name)
{
    for (int i = 0; i < claim->trusted_count; i++) {
        if (strcasecmp(claim->trusted[i], name) == 0)
            return i;
    }
    return -1;
}

int64_t claim_area(Box4 box)
{
    VoxelPos size = box_size(box.xyz);
    return (int64_t)size.x * size.z * (box.max_w - box.min_w + 1);
}

Claim *claims_find(const ClaimList *claims, int64_t id)
{
    ARRAY_EACH (claim, claims) {
        if (claim->id == id)
            return claim;
    }
    return NULL;
}

void claims_fence(const ClaimList *claims, const char *name, Box4 box, EditLimits *limits)
{
    ARRAY_EACH (claim, claims) {
        if (!box4_intersect(claim->box, box) || claim_is_owned_by(claim, name) ||
            claim_find_trusted(claim, name) >= 0)
            continue;
        Fence fence = {.box = claim->box};
        text_copy(fence.owner, sizeof fence.owner, claim->owner);
        ARRAY_PUSH(&limits->fences, fence);
    }
}
