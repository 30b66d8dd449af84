#include "server/stream/globe_source.h"

#include "common/icosphere.h"
#include "common/log.h"
#include "common/pool.h"
#include "proto/globe_samples.h"

#include <xxhash.h>

#define SITES_SECONDS 1.0 // for which a list of sites stands, however often it is asked for

enum {
    SITE_LEVEL = 6, // one site for each 2 km that has edits, while there are few enough
    LOWEST_PRIORITY = 19,
};

// Bytes. The reserve is about one whole planet.
static const Rate client_rate = {32 * KIB, 512 * KIB};

struct GlobeSource {
    const World *world;
    const Wakeup *on_progress;
    LandMap map;
    size_t total; // samples
    Pool *pool;   // from the first request until the last piece

    // The worker's, while the job is with it.
    Job job;
    const BaseLand *base_land;
    Icosphere sphere;
    size_t sampled;
    Blob *piece;

    ARRAY(Blob *) pieces;
    Buffer sites; // encoded
    uint32_t sites_version;
    double sites_expire;
};

static void sample_piece(Job *job, int worker)
{
    (void)worker;
    GlobeSource *source = CONTAINER_OF(job, GlobeSource, job);
    bool flat = source->map.step > 0;
    if (source->sampled == 0 && !flat)
        source->sphere = icosphere_create(ICOSPHERE_FINEST);
    size_t count = MIN(GLOBE_PIECE_SAMPLES, source->total - source->sampled);
    int32_t x[GLOBE_PIECE_SAMPLES] = {0};
    int32_t z[GLOBE_PIECE_SAMPLES] = {0};
    for (size_t i = 0; i < count; i++) {
        size_t next = source->sampled++;
        VoxelPos place =
            flat ? land_map_place(source->map, next) : sphere_to_map(source->sphere.vertices[next]);
        x[i] = place.x;
        z[i] = place.z;
    }
    Surface surfaces[GLOBE_PIECE_SAMPLES];
    Sampler *sampler = sampler_create(source->base_land);
    sampler_surfaces(sampler, (int)count, x, z, surfaces);
    sampler_destroy(sampler);

    GlobeSample samples[GLOBE_PIECE_SAMPLES] = {0};
    for (size_t i = 0; i < count; i++)
        samples[i] = (GlobeSample){(int16_t)surfaces[i].height, surfaces[i].from_above};
    source->piece = globe_samples_pack(samples, count);
}

GlobeSource *globe_source_create(const BaseLand *base_land, LandMap map, const World *world,
                                 const Wakeup *on_progress)
{
    GlobeSource *source = NEW(GlobeSource);
    source->base_land = base_land;
    source->map = map;
    source->total = map.step > 0 ? land_map_samples(map) : icosphere_vertices(ICOSPHERE_FINEST);
    source->world = world;
    source->on_progress = on_progress;
    source->job.run = sample_piece;
    return source;
}

static void dismiss_worker(GlobeSource *source)
{
    pool_destroy(source->pool);
    source->pool = NULL;
    icosphere_free(&source->sphere);
}

void globe_source_destroy(GlobeSource *source)
{
    if (!source)
        return;
    if (source->pool && pool_wait(source->pool))
        blob_release(source->piece);
    dismiss_worker(source);
    ARRAY_EACH (piece, &source->pieces)
        blob_release(*piece);
    ARRAY_FREE(&source->pieces);
    ARRAY_FREE(&source->sites);
    free(source);
}

void globe_source_ask(GlobeSource *source, GlobeTransfer *transfer, GlobeAskMessage ask)
{
    Error error;
    if (!source->pool && source->pieces.count == 0) {
        source->pool = pool_create(1, source->on_progress, &error);
        if (!source->pool) {
            log_warning("cannot draw up the globe: %s", error.message);
            return;
        }
        pool_set_niceness(source->pool, LOWEST_PRIORITY);
        pool_submit(source->pool, &source->job);
    }
    // A client that asks again does not know what is already on its way.
    if (transfer->active)
        ask.held = MAX(ask.held, transfer->ask.held);
    transfer->ask = ask;
    transfer->active = true;
}

static void collect_piece(GlobeSource *source)
{
    if (!source->pool || !pool_collect(source->pool))
        return;
    ARRAY_PUSH(&source->pieces, source->piece);
    if (source->sampled < source->total)
        pool_submit(source->pool, &source->job);
    else
        dismiss_worker(source);
}

// Never zero, which stands for "none yet".
static uint32_t version_of(Bytes bytes)
{
    return (uint32_t)XXH3_64bits(bytes.data, bytes.size) | 1;
}

static void refresh_sites(GlobeSource *source, double now)
{
    if (now < source->sites_expire)
        return;
    source->sites_expire = now + SITES_SECONDS;
    ChunkList sites = {0};
    int level = SITE_LEVEL;
    while (!world_sites(world_home(source->world), level, GLOBE_MAX_SITES, &sites))
        level++;
    source->sites.count = 0;
    Wire wire = wire_writer(&source->sites);
    ChunkPos previous = {0};
    ARRAY_EACH (site, &sites)
        wire_chunk_pos(&wire, &previous, site);
    source->sites_version = version_of(buffer_bytes(&source->sites));
    ARRAY_FREE(&sites);
}

static void write_next(GlobeSource *source, GlobeTransfer *transfer, double now, Buffer *packet)
{
    size_t index = transfer->ask.held / GLOBE_PIECE_SAMPLES;
    if (transfer->ask.held >= source->total) {
        refresh_sites(source, now);
        SitesMessage sites = {source->sites_version, buffer_bytes(&source->sites)};
        if (sites.version != transfer->ask.sites_version)
            message_write(packet, &(Message){MESSAGE_SITES, .sites = sites});
        transfer->active = false;
    } else if (index < source->pieces.count) {
        // The land itself names the world, and gives away no more of the seed than it must.
        GlobeMessage globe = {version_of(blob_bytes(source->pieces.items[0])),
                              (uint32_t)index * GLOBE_PIECE_SAMPLES,
                              blob_bytes(source->pieces.items[index])};
        message_write(packet, &(Message){MESSAGE_GLOBE, .globe = globe});
        transfer->ask.held = globe.first + GLOBE_PIECE_SAMPLES;
    }
}

void globe_source_write(GlobeSource *source, GlobeTransfer *transfer, double now, Buffer *packet)
{
    if (!transfer->active)
        return;
    collect_piece(source);
    size_t start = packet->count;
    if (bucket_level(&transfer->allowance, client_rate, now) > 0)
        write_next(source, transfer, now, packet);
    bucket_spend(&transfer->allowance, client_rate, (double)(packet->count - start), now);
}
