#include "proto/link/admission.h"

#include "common/bucket.h"

// For each link that an address may hold.
enum {
    HANDSHAKES_PER_SECOND = 2,
    HANDSHAKE_BURST = 10,
};

typedef struct {
    int links;
    Bucket handshakes;
} Caller;

static Rate handshake_rate(const Admission *admission)
{
    double links = admission->max_per_address;
    return (Rate){HANDSHAKES_PER_SECOND * links, HANDSHAKE_BURST * links};
}

void admission_free(Admission *admission)
{
    MAP_EACH (slot, &admission->addresses)
        free(slot->value);
    map_free(&admission->addresses);
}

bool admission_enter(Admission *admission, uint32_t address, double now, CloseReason *refusal)
{
    Caller *caller = map_get(&admission->addresses, address);
    if (!caller) {
        caller = NEW(Caller);
        map_put(&admission->addresses, address, caller);
    }
    if (caller->links >= admission->max_per_address) {
        *refusal = CLOSE_TOO_MANY;
        return false;
    }
    if (!bucket_take(&caller->handshakes, handshake_rate(admission), 1, now)) {
        *refusal = CLOSE_TOO_FAST;
        return false;
    }
    caller->links++;
    return true;
}

void admission_leave(Admission *admission, uint32_t address)
{
    Caller *caller = map_get(&admission->addresses, address);
    caller->links--;
}

void admission_prune(Admission *admission, double now)
{
    Rate rate = handshake_rate(admission);
    ARRAY(uint64_t) forgotten = {0};
    MAP_EACH (slot, &admission->addresses) {
        const Caller *caller = slot->value;
        if (caller->links == 0 && bucket_level(&caller->handshakes, rate, now) >= rate.burst)
            ARRAY_PUSH(&forgotten, slot->key);
    }
    ARRAY_EACH (address, &forgotten)
        free(map_remove(&admission->addresses, *address));
    ARRAY_FREE(&forgotten);
}
