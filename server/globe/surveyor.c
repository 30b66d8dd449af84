#include "server/globe/surveyor.h"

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

struct Surveyor {
    const World *world;
    const Wakeup *on_progress;
    Pool *pool; // from the first request until the last piece

    // The worker's, while the job is with it.
    Job job;
    const Generator *generator;
    Icosphere sphere;
    size_t sampled; // vertices
    Blob *piece;

    ARRAY(Blob *) pieces;
    Buffer sites; // encoded
    uint32_t sites_version;
    double sites_expire;
};

static void sample_piece(Job *job, int worker)
{
    (void)worker;
    Surveyor *surveyor = CONTAINER_OF(job, Surveyor, job);
    if (surveyor->sampled == 0)
        surveyor->sphere = icosphere_create(ICOSPHERE_FINEST);
    size_t count =
        MIN(GLOBE_PIECE_SAMPLES, icosphere_vertices(ICOSPHERE_FINEST) - surveyor->sampled);
    int32_t x[GLOBE_PIECE_SAMPLES] = {0};
    int32_t z[GLOBE_PIECE_SAMPLES] = {0};
    for (size_t i = 0; i < count; i++) {
        VoxelPos place = sphere_to_map(surveyor->sphere.vertices[surveyor->sampled++]);
        x[i] = place.x;
        z[i] = place.z;
    }
    Surface surfaces[GLOBE_PIECE_SAMPLES];
    Sampler *sampler = sampler_create(surveyor->generator);
    sampler_surfaces(sampler, (int)count, x, z, surfaces);
    sampler_destroy(sampler);

    GlobeSample samples[GLOBE_PIECE_SAMPLES] = {0};
    for (size_t i = 0; i < count; i++)
        samples[i] = (GlobeSample){(int16_t)surfaces[i].height, surfaces[i].cover};
    surveyor->piece = globe_samples_pack(samples, count);
}

Surveyor *surveyor_create(const Generator *generator, const World *world, const Wakeup *on_progress)
{
    Surveyor *surveyor = NEW(Surveyor);
    surveyor->generator = generator;
    surveyor->world = world;
    surveyor->on_progress = on_progress;
    surveyor->job.run = sample_piece;
    return surveyor;
}

static void dismiss_worker(Surveyor *surveyor)
{
    pool_destroy(surveyor->pool);
    surveyor->pool = NULL;
    icosphere_free(&surveyor->sphere);
}

void surveyor_destroy(Surveyor *surveyor)
{
    if (!surveyor)
        return;
    if (surveyor->pool && pool_wait(surveyor->pool))
        blob_release(surveyor->piece);
    dismiss_worker(surveyor);
    ARRAY_EACH (piece, &surveyor->pieces)
        blob_release(*piece);
    ARRAY_FREE(&surveyor->pieces);
    ARRAY_FREE(&surveyor->sites);
    free(surveyor);
}

void surveyor_ask(Surveyor *surveyor, GlobeTransfer *transfer, GlobeAskMessage ask)
{
    Error error;
    if (!surveyor->pool && surveyor->pieces.count == 0) {
        surveyor->pool = pool_create(1, surveyor->on_progress, &error);
        if (!surveyor->pool) {
            log_warning("cannot draw up the globe: %s", error.message);
            return;
        }
        pool_set_niceness(surveyor->pool, LOWEST_PRIORITY);
        pool_submit(surveyor->pool, &surveyor->job);
    }
    // A client that asks again does not know what is already on its way.
    if (transfer->active)
        ask.held = MAX(ask.held, transfer->ask.held);
    transfer->ask = ask;
    transfer->active = true;
}

static void collect_piece(Surveyor *surveyor)
{
    if (!surveyor->pool || !pool_collect(surveyor->pool))
        return;
    ARRAY_PUSH(&surveyor->pieces, surveyor->piece);
    if (surveyor->sampled < icosphere_vertices(ICOSPHERE_FINEST))
        pool_submit(surveyor->pool, &surveyor->job);
    else
        dismiss_worker(surveyor);
}

// Never zero, which stands for "none yet".
static uint32_t version_of(Bytes bytes)
{
    return (uint32_t)XXH3_64bits(bytes.data, bytes.size) | 1;
}

static void refresh_sites(Surveyor *surveyor, double now)
{
    if (now < surveyor->sites_expire)
        return;
    surveyor->sites_expire = now + SITES_SECONDS;
    ChunkList sites = {0};
    int level = SITE_LEVEL;
    while (!world_sites(surveyor->world, level, GLOBE_MAX_SITES, &sites))
        level++;
    surveyor->sites.count = 0;
    Wire wire = wire_writer(&surveyor->sites);
    ChunkPos previous = {0};
    ARRAY_EACH (site, &sites)
        wire_chunk_pos(&wire, &previous, site);
    surveyor->sites_version = version_of(buffer_bytes(&surveyor->sites));
    ARRAY_FREE(&sites);
}

static void write_next(Surveyor *surveyor, GlobeTransfer *transfer, double now, Buffer *packet)
{
    size_t index = transfer->ask.held / GLOBE_PIECE_SAMPLES;
    if (transfer->ask.held >= icosphere_vertices(ICOSPHERE_FINEST)) {
        refresh_sites(surveyor, now);
        SitesMessage sites = {surveyor->sites_version, buffer_bytes(&surveyor->sites)};
        if (sites.version != transfer->ask.sites_version)
            message_write(packet, &(Message){MESSAGE_SITES, .sites = sites});
        transfer->active = false;
    } else if (index < surveyor->pieces.count) {
        // The land itself names the world, and gives away no more of the seed than it must.
        GlobeMessage globe = {version_of(blob_bytes(surveyor->pieces.items[0])),
                              (uint32_t)index * GLOBE_PIECE_SAMPLES,
                              blob_bytes(surveyor->pieces.items[index])};
        message_write(packet, &(Message){MESSAGE_GLOBE, .globe = globe});
        transfer->ask.held = globe.first + GLOBE_PIECE_SAMPLES;
    }
}

void surveyor_write(Surveyor *surveyor, GlobeTransfer *transfer, double now, Buffer *packet)
{
    if (!transfer->active)
        return;
    collect_piece(surveyor);
    size_t start = packet->count;
    if (bucket_level(&transfer->allowance, client_rate, now) > 0)
        write_next(surveyor, transfer, now, packet);
    bucket_spend(&transfer->allowance, client_rate, (double)(packet->count - start), now);
}
