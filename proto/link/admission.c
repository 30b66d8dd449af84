#include "proto/link/admission.h"

// For each link that an address may hold.
enum {
    HANDSHAKES_PER_SECOND = 2,
    HANDSHAKE_BURST = 10,
};

void admission_free(Admission *admission)
{
    map_free(&admission->links);
    address_limiter_free(&admission->handshakes);
}

bool admission_enter(Admission *admission, uint32_t address, double now, CloseReason *refusal)
{
    double most = admission->max_per_address;
    Rate rate = {HANDSHAKES_PER_SECOND * most, HANDSHAKE_BURST * most};
    int *links = map_get(&admission->links, address);
    if (links && *links >= most) {
        *refusal = CLOSE_TOO_MANY;
        return false;
    }
    if (!address_limiter_allows(&admission->handshakes, address, rate, now)) {
        *refusal = CLOSE_TOO_FAST;
        return false;
    }
    address_limiter_count(&admission->handshakes, address, rate, now);
    if (!links) {
        links = NEW(int);
        map_put(&admission->links, address, links);
    }
    ++*links;
    return true;
}

void admission_leave(Admission *admission, uint32_t address)
{
    int *links = map_get(&admission->links, address);
    if (--*links == 0)
        free(map_remove(&admission->links, address));
}
