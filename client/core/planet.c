#include "client/core/planet.h"

#include "common/icosphere.h"

void planet_free(Planet *planet)
{
    ARRAY_FREE(&planet->samples);
    ARRAY_FREE(&planet->sites);
    *planet = (Planet){0};
}

static bool take_piece(Planet *planet, const GlobeMessage *globe)
{
    if (globe->topology != planet->topology) {
        planet->samples.count = planet->sites.count = 0;
        planet->surface = 0;
        planet->topology = globe->topology;
    }
    if (globe->first != planet->samples.count)
        return true; // asked for twice
    size_t total =
        planet->map.step > 0 ? land_map_samples(planet->map) : icosphere_vertices(ICOSPHERE_FINEST);
    ARRAY_RESERVE(&planet->samples, total);
    size_t count = globe_samples_unpack(globe->piece, planet->samples.items + globe->first,
                                        total - globe->first);
    planet->samples.count += count;
    return count > 0;
}

static bool take_sites(Planet *planet, const SitesMessage *sites)
{
    Wire wire = wire_reader(sites->entries);
    ChunkPos previous = {0};
    planet->surface = sites->version;
    planet->sites.count = 0;
    while (wire_has_more(&wire)) {
        ChunkPos pos;
        wire_chunk_pos(&wire, &previous, &pos);
        wire_require(&wire, planet->sites.count < GLOBE_MAX_SITES);
        if (!wire.failed)
            ARRAY_PUSH(&planet->sites, pos);
    }
    return !wire.failed;
}

bool planet_take(Planet *planet, const Message *message)
{
    return message->type == MESSAGE_GLOBE ? take_piece(planet, &message->globe)
                                          : take_sites(planet, &message->sites);
}
