#include "client/core/replica.h"

#include "common/map.h"
#include "common/random.h"
#include "common/spares.h"
#include "common/world_height.h"
#include "proto/codec.h"

#include <xxhash.h>

#define UNANSWERED UINT64_MAX // as a prediction's revision

enum {
    // Twice what the widest rings can need.
    MAX_CHUNKS = 250000,
    MAX_BYTES = 256 * MIB,
    MAX_PATCHES = 256,   // to a chunk, before they are folded into its payload
    DECODED_CHUNKS = 12, // a body touches eight at most
};

// What the server says a chunk is: a payload, and the deltas since.
typedef struct {
    ChunkPos pos;
    Blob *payload;
    ARRAY(VoxelChange) patches;
    uint64_t revision;
} Held;

typedef struct {
    uint32_t request;
    const Held *held;
    VoxelChange change;
    uint64_t revision; // that ends it
} Prediction;

// A chunk as the player sees it, with predictions.
typedef struct {
    const Held *held;
    Chunk *chunk;
    uint64_t used_at;
} Decoded;

struct Replica {
    Map held;
    Spares spare_held;
    Blob *uniform[MATERIAL_ID_COUNT]; // payloads, once they have come
    size_t chunks[LEVEL_COUNT], bytes[LEVEL_COUNT];
    size_t total_bytes;
    ARRAY(Prediction) predictions; // oldest first
    ARRAY(VoxelChange) touched;    // scratch
    ReplicaListener listener;
    Codec *codec;
    Decoded decoded[DECODED_CHUNKS];
    uint64_t uses;
};

Replica *replica_create(void)
{
    Replica *replica = NEW(Replica);
    replica->codec = codec_create();
    return replica;
}

void replica_destroy(Replica *replica)
{
    if (!replica)
        return;
    replica->listener = (ReplicaListener){0};
    replica_clear(replica);
    for (int i = 0; i < DECODED_CHUNKS; i++)
        free(replica->decoded[i].chunk);
    for (int i = 0; i < MATERIAL_ID_COUNT; i++)
        blob_release(replica->uniform[i]);
    spares_free(&replica->spare_held);
    ARRAY_FREE(&replica->predictions);
    ARRAY_FREE(&replica->touched);
    codec_destroy(replica->codec);
    free(replica);
}

void replica_listen(Replica *replica, ReplicaListener listener)
{
    replica->listener = listener;
}

// Decoding.

static void forget_decoded(Replica *replica, const Held *held)
{
    for (int i = 0; i < DECODED_CHUNKS; i++)
        if (replica->decoded[i].held == held)
            replica->decoded[i] = (Decoded){.chunk = replica->decoded[i].chunk};
}

// Decodes what the server says into the least recently used slot, and leaves the slot unclaimed.
static Decoded *decode_confirmed(Replica *replica, const Held *held)
{
    Decoded *slot = &replica->decoded[0];
    for (int i = 1; i < DECODED_CHUNKS; i++)
        if (replica->decoded[i].used_at < slot->used_at)
            slot = &replica->decoded[i];
    *slot = (Decoded){.chunk = slot->chunk ? slot->chunk : NEW(Chunk)};
    codec_decode(replica->codec, blob_bytes(held->payload), slot->chunk);
    ARRAY_EACH (patch, &held->patches)
        chunk_set_cell(slot->chunk, patch->index, (Cell){patch->material, 0});
    return slot;
}

static const Chunk *cells_of(Replica *replica, const Held *held)
{
    Decoded *slot = replica->decoded;
    while (slot < replica->decoded + DECODED_CHUNKS && slot->held != held)
        slot++;
    if (slot == replica->decoded + DECODED_CHUNKS) {
        slot = decode_confirmed(replica, held);
        slot->held = held;
        ARRAY_EACH (prediction, &replica->predictions)
            if (prediction->held == held)
                chunk_set_cell(slot->chunk, prediction->change.index,
                               (Cell){prediction->change.material, 0});
    }
    slot->used_at = ++replica->uses;
    return slot->chunk;
}

static bool is_uniform(const Replica *replica, const Held *held, Material *material)
{
    return held->patches.count == 0 && replica->predictions.count == 0 &&
           payload_is_uniform(blob_bytes(held->payload), material);
}

static Cell cell_of(Replica *replica, const Held *held, VoxelPos voxel)
{
    Material material;
    if (is_uniform(replica, held, &material))
        return (Cell){material, 0};
    return chunk_cell(cells_of(replica, held), cell_index_of_voxel(voxel, held->pos.level));
}

// Changes.

static void account(Replica *replica, const Held *held, int sign)
{
    size_t bytes =
        held->payload ? held->payload->size + held->patches.capacity * sizeof(VoxelChange) : 0;
    replica->bytes[held->pos.level] += bytes * sign;
    replica->total_bytes += bytes * sign;
}

// Takes over the reference. NULL leaves the chunk with nothing to free.
static void set_payload(Replica *replica, Held *held, Blob *payload)
{
    account(replica, held, -1);
    blob_release(held->payload);
    held->payload = payload;
    ARRAY_FREE(&held->patches);
    account(replica, held, 1);
}

// Ends a chunk's predictions up to a revision, and adds their voxels to `touched`. True if any
// stay.
static bool end_predictions(Replica *replica, const Held *held, uint64_t revision)
{
    bool some_stay = false;
    size_t kept = 0;
    ARRAY_EACH (prediction, &replica->predictions) {
        if (prediction->held == held && prediction->revision <= revision) {
            ARRAY_PUSH(&replica->touched, prediction->change);
        } else {
            some_stay |= prediction->held == held;
            replica->predictions.items[kept++] = *prediction;
        }
    }
    replica->predictions.count = kept;
    return some_stay;
}

// Brings a level-0 chunk's looks up to date after the voxels in `touched` may have changed.
static void show_touched(Replica *replica, const Held *held)
{
    end_predictions(replica, held, held->revision);
    if (replica->touched.count == 0)
        return;
    forget_decoded(replica, held);
    if (replica->listener.edit) {
        const Chunk *chunk = cells_of(replica, held);
        ARRAY_EACH (change, &replica->touched)
            change->material = chunk->material[change->index];
        Blob *payload = codec_encode(replica->codec, chunk);
        replica->listener.edit(replica->listener.context, held->pos, payload,
                               replica->touched.items, replica->touched.count);
        blob_release(payload);
    }
    replica->touched.count = 0;
}

// Most chunks are all air or all rock, and those of a kind share one payload.
static Blob *keep_payload(Replica *replica, Bytes payload)
{
    Material material;
    if (!payload_is_uniform(payload, &material))
        return blob_create(payload);
    Blob **shared = &replica->uniform[material];
    if (!*shared)
        *shared = blob_create(payload);
    return blob_retain(*shared);
}

static void load(Replica *replica, ChunkPos pos, const LoadEntry *entry)
{
    Held *held = map_get(&replica->held, chunk_key(pos));
    if (!held) {
        held = spares_take(&replica->spare_held, sizeof(Held));
        held->pos = pos;
        map_put(&replica->held, chunk_key(pos), held);
        replica->chunks[pos.level]++;
    } else if (entry->revision < held->revision) {
        return;
    }
    held->revision = entry->revision;
    set_payload(replica, held, keep_payload(replica, entry->payload));
    forget_decoded(replica, held);
    bool predicted = end_predictions(replica, held, held->revision);
    replica->touched.count = 0;
    if (!replica->listener.load)
        return;
    Blob *shown = predicted ? codec_encode(replica->codec, cells_of(replica, held))
                            : blob_retain(held->payload);
    replica->listener.load(replica->listener.context, pos, shown, entry->near && pos.level == 0);
    blob_release(shown);
}

static void unload(Replica *replica, ChunkPos pos, Held *held)
{
    __builtin_prefetch(held); // it is long out of the cache, and the listener does not need it
    if (replica->listener.unload)
        replica->listener.unload(replica->listener.context, pos);
    end_predictions(replica, held, UNANSWERED);
    replica->touched.count = 0;
    forget_decoded(replica, held);
    set_payload(replica, held, NULL);
    replica->chunks[held->pos.level]--;
    spares_give(&replica->spare_held, held, sizeof *held);
}

void replica_clear(Replica *replica)
{
    Map held = replica->held;
    replica->held = (Map){0};
    MAP_EACH (slot, &held)
        unload(replica, chunk_of_key(slot->key), slot->value);
    map_free(&held);
}

void replica_change_slice(Replica *replica)
{
    while (replica->predictions.count > 0)
        replica_resolve(replica, replica->predictions.items[0].request, 0);
    MAP_EACH (slot, &replica->held)
        ((Held *)slot->value)->revision = 0;
}

static bool within_limits(const Replica *replica)
{
    return replica->held.count <= MAX_CHUNKS && replica->total_bytes <= MAX_BYTES;
}

bool batch_reader_open(BatchReader *reader, const Message *message)
{
    MessageType type = message->type;
    if (type != MESSAGE_LOAD && type != MESSAGE_UNLOAD && type != MESSAGE_PROMOTE &&
        type != MESSAGE_DEMOTE)
        return false;
    *reader =
        (BatchReader){type, wire_reader(message->batch.entries), {.level = message->batch.level}};
    return true;
}

bool replica_take_next(Replica *replica, BatchReader *reader)
{
    ChunkPos pos;
    LoadEntry entry;
    wire_chunk_pos(&reader->entries, &reader->previous, &pos);
    if (reader->type == MESSAGE_LOAD)
        wire_load(&reader->entries, &entry);
    if (reader->entries.failed || !within_limits(replica))
        return false;

    if (reader->type == MESSAGE_LOAD) {
        load(replica, pos, &entry);
    } else if (reader->type == MESSAGE_UNLOAD) {
        Held *held = map_remove(&replica->held, chunk_key(pos));
        if (held)
            unload(replica, pos, held);
    } else if (pos.level == 0 && replica->listener.band &&
               map_get(&replica->held, chunk_key(pos))) {
        replica->listener.band(replica->listener.context, pos, reader->type == MESSAGE_PROMOTE);
    }
    return true;
}

static bool take_delta(Replica *replica, const DeltaMessage *delta)
{
    Held *held = map_get(&replica->held, chunk_key(delta->pos));
    if (!held || delta->revision <= held->revision)
        return true;
    account(replica, held, -1);
    Wire wire = wire_reader(delta->changes);
    while (wire_has_more(&wire)) {
        VoxelChange change;
        wire_change(&wire, &change);
        if (wire.failed)
            break;
        ARRAY_PUSH(&held->patches, change);
        ARRAY_PUSH(&replica->touched, change);
    }
    account(replica, held, 1);
    held->revision = delta->revision;
    if (held->patches.count > MAX_PATCHES)
        set_payload(replica, held,
                    codec_encode(replica->codec, decode_confirmed(replica, held)->chunk));
    show_touched(replica, held);
    return !wire.failed && within_limits(replica);
}

bool replica_take(Replica *replica, const Message *message)
{
    BatchReader reader;
    if (!batch_reader_open(&reader, message))
        return take_delta(replica, &message->delta);
    while (batch_reader_has_more(&reader))
        if (!replica_take_next(replica, &reader))
            return false;
    return true;
}

static const Held *held_at(const Replica *replica, VoxelPos voxel, int level)
{
    return map_get(&replica->held, chunk_key(chunk_of_voxel(voxel, level)));
}

void replica_predict(Replica *replica, uint32_t request, VoxelPos voxel, Material material)
{
    const Held *held = voxel_in_world(voxel) ? held_at(replica, voxel, 0) : NULL;
    if (!held)
        return;
    VoxelChange change = {(uint16_t)cell_index_of_voxel(voxel, 0), material};
    ARRAY_PUSH(&replica->predictions, (Prediction){request, held, change, UNANSWERED});
    ARRAY_PUSH(&replica->touched, change);
    show_touched(replica, held);
}

void replica_resolve(Replica *replica, uint32_t request, uint64_t revision)
{
    ARRAY_EACH (prediction, &replica->predictions) {
        if (prediction->request == request) {
            prediction->revision = revision;
            show_touched(replica, prediction->held);
            return;
        }
    }
}

// Questions.

bool replica_cell(Replica *replica, VoxelPos voxel, Cell *cell, int *level)
{
    for (*level = 0; *level < LEVEL_COUNT && voxel_in_world(voxel); ++*level) {
        const Held *held = held_at(replica, voxel, *level);
        if (held) {
            *cell = cell_of(replica, held, voxel);
            return true;
        }
    }
    return false;
}

static Space space_at(void *context, VoxelPos voxel)
{
    const Held *held = held_at(context, voxel, 0);
    return held ? space_of_material(cell_of(context, held, voxel).material) : SPACE_UNKNOWN;
}

LandProbe replica_land(Replica *replica)
{
    return (LandProbe){space_at, replica};
}

bool replica_ground(Replica *replica, int32_t x, int32_t z, Ground *ground)
{
    Cell cell;
    int level;
    for (int32_t y = world_end_y() - 1; replica_cell(replica, (VoxelPos){x, y, z}, &cell, &level);
         y--) {
        int32_t size = 1 << level;
        y = floor_shift(y, level) * size;
        if (cell.material == MATERIAL_AIR)
            continue;
        if (cell_is_wet(cell))
            *ground = (Ground){y + size, MATERIAL_WATER, level};
        else
            *ground =
                (Ground){y + (double)size * cell_fill(cell) / FILL_STEPS, cell.material, level};
        return true;
    }
    return false;
}

uint64_t replica_digest(Replica *replica)
{
    uint64_t digest = 0; // a sum, so that the map's order does not matter
    MAP_EACH (slot, &replica->held) {
        Material material;
        const Chunk *chunk = NULL;
        if (!is_uniform(replica, slot->value, &material)) {
            chunk = cells_of(replica, slot->value);
            material = chunk->material[0];
        }
        uint64_t hash =
            chunk && !chunk_is_uniform(chunk) ? XXH3_64bits(chunk, sizeof *chunk) : material;
        digest += random_mix(random_mix(slot->key) ^ hash);
    }
    return digest;
}

void replica_list(const Replica *replica, ChunkList *chunks)
{
    chunks->count = 0;
    MAP_EACH (slot, &replica->held)
        ARRAY_PUSH(chunks, chunk_of_key(slot->key));
}

size_t replica_chunks(const Replica *replica, int level)
{
    return replica->chunks[level];
}

size_t replica_bytes(const Replica *replica, int level)
{
    return replica->bytes[level];
}
