#include "server/store/parcels.h"

#include "common/log.h"
#include "common/random.h"
#include "server/elevation/elevation.h"
#include "server/store/savefile.h"
#include "server/stored/stored.h"

#include <pthread.h>
#include <xxhash.h>
#include <zstd.h>

enum {
    COMPRESSION_LEVEL = 3,
    MAX_COMPLAINTS = 20,
};

static ImportOpener *const openers[IMPORT_KIND_COUNT] = {
    [IMPORT_ELEVATION] = elevation_open,
    [IMPORT_VOXELS] = stored_open,
};

struct Parcels {
    pthread_mutex_t mutex;
    Database db;
    Map damaged; // those that have been logged
};

void parcel_pack(Bytes content, Buffer *packed)
{
    ZSTD_CCtx *context = ZSTD_createCCtx();
    memory_require(context != NULL);
    ZSTD_CCtx_setParameter(context, ZSTD_c_compressionLevel, COMPRESSION_LEVEL);
    ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
    ARRAY_RESERVE(packed, ZSTD_compressBound(content.size));
    packed->count =
        ZSTD_compress2(context, packed->items, packed->capacity, content.data, content.size);
    memory_require(!ZSTD_isError(packed->count));
    ZSTD_freeCCtx(context);
}

bool parcel_unpack(Bytes packed, Buffer *content)
{
    unsigned long long size = ZSTD_getFrameContentSize(packed.data, packed.size);
    content->count = 0;
    if (size > PARCEL_MAX_SIZE)
        return false;
    ARRAY_RESERVE(content, size + 1);
    if (ZSTD_decompress(content->items, size, packed.data, packed.size) != size)
        return false;
    content->count = size;
    return true;
}

uint64_t parcel_digest(ChunkPos pos, Bytes content)
{
    return XXH3_64bits_withSeed(content.data, content.size, chunk_key(pos));
}

Parcels *parcels_create(Database db)
{
    Parcels *parcels = NEW(Parcels);
    pthread_mutex_init(&parcels->mutex, NULL);
    parcels->db = db;
    return parcels;
}

Parcels *parcels_open_beside(const Database *db, Error *error)
{
    const char *path = sqlite3_db_filename(db->handle, "main");
    Database own;
    if (!(db->immutable.watched ? save_open_immutable(&own, path, error)
                                : db_open(&own, path, SQLITE_OPEN_READONLY, error)))
        return NULL;
    sqlite3_busy_timeout(own.handle, SAVE_LOCK_WAIT_MS);
    return parcels_create(own);
}

void parcels_destroy(Parcels *parcels)
{
    if (!parcels)
        return;
    db_close(&parcels->db);
    map_free(&parcels->damaged);
    pthread_mutex_destroy(&parcels->mutex);
    free(parcels);
}

Database *parcels_lock(Parcels *parcels)
{
    pthread_mutex_lock(&parcels->mutex);
    return &parcels->db;
}

void parcels_unlock(Parcels *parcels)
{
    pthread_mutex_unlock(&parcels->mutex);
}

static void complain(Parcels *parcels, ChunkPos pos, const Error *fault)
{
    parcels_lock(parcels);
    if (parcels->damaged.count < MAX_COMPLAINTS && !map_get(&parcels->damaged, chunk_key(pos))) {
        map_put(&parcels->damaged, chunk_key(pos), parcels);
        log_error("the land's parcel %d,%d,%d of level %d is left out, since %s; run "
                  "farfield-save check",
                  pos.x, pos.y, pos.z, pos.level, fault->message);
    }
    parcels_unlock(parcels);
}

static bool fetch(Database *db, ChunkPos pos, Buffer *packed)
{
    Query *row = db_query(db, "SELECT data FROM land WHERE level = ? AND x = ? AND z = ? AND y = ?",
                          "iiii", pos.level, pos.x, pos.z, pos.y);
    bool found = db_row(db, row);
    if (found) {
        Bytes data = db_column_bytes(row, 0);
        buffer_append(packed, data.data, data.size);
    }
    db_finish(row);
    return found;
}

static bool read_unshared(void *db, ChunkPos pos, Buffer *content)
{
    Buffer packed = {0};
    bool read = fetch(db, pos, &packed) && parcel_unpack(buffer_bytes(&packed), content);
    ARRAY_FREE(&packed);
    return read;
}

ParcelSource parcels_source_of(Database *db)
{
    return (ParcelSource){read_unshared, db};
}

static _Thread_local unsigned failures;

unsigned parcels_failures(void)
{
    return failures;
}

// Only the copying is done under the lock.
static bool read_parcel(void *context, ChunkPos pos, Buffer *content)
{
    Buffer packed = {0};
    Error fault;
    Database *db = parcels_lock(context);
    bool failed_before = db->failed; // a writer's failure is for the writer to collect
    bool found = fetch(db, pos, &packed);
    bool sound = failed_before || db_ok(db, &fault);
    parcels_unlock(context);

    if (sound && found && !parcel_unpack(buffer_bytes(&packed), content))
        sound = error_set(&fault, "it is damaged");
    failures += !sound;
    if (!sound)
        complain(context, pos, &fault);
    ARRAY_FREE(&packed);
    return sound && found;
}

ParcelSource parcels_source(Parcels *parcels)
{
    return (ParcelSource){read_parcel, parcels};
}

BaseLand *parcels_base_land(const ImportDesc *desc, int64_t seed, ParcelSource source, Error *error)
{
    BaseLand *base_land = openers[desc->kind](desc, seed, source, error);
    if (base_land)
        base_land->fingerprint = random_mix(random_mix((uint64_t)seed) + (uint64_t)desc->digest);
    return base_land;
}
