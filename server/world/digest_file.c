#include "server/world/digest_file.h"

#include "common/map.h"

#include <string.h>
#include <xxhash.h>

#define MAGIC UINT64_C(0x5453454749444646) // "FFDIGEST", on a little-endian machine

typedef struct {
    uint64_t magic, version, land;
    uint64_t checksum; // of all that follows the header
} Header;

// The digest follows it.
typedef struct {
    uint64_t key, size;
} Record;

static void pack_leaf(void *context, OverlayNode *leaf, ChunkPos stack)
{
    Buffer *file = context;
    if (!leaf->settled || file->count + sizeof(Record) + leaf->digest->size > DIGEST_FILE_MAX_SIZE)
        return;
    Record record = {overlay_hash(leaf, stack, ALL_ROWS), leaf->digest->size};
    buffer_append(file, &record, sizeof record);
    buffer_append(file, leaf->digest->data, leaf->digest->size);
}

static Header header_for(Bytes file, uint64_t land)
{
    return (Header){MAGIC, DIGEST_VERSION, land,
                    XXH3_64bits(file.data + sizeof(Header), file.size - sizeof(Header))};
}

void digest_file_pack(OverlayNode *root, uint64_t land, Buffer *file)
{
    buffer_extend(file, sizeof(Header));
    overlay_visit(root, CHUNK_ROOT, 0, pack_leaf, file);
    Header header = header_for(buffer_bytes(file), land);
    memcpy(file->items, &header, sizeof header);
}

static void list_leaf(void *context, OverlayNode *leaf, ChunkPos stack)
{
    if (!leaf->settled)
        map_put(context, overlay_hash(leaf, stack, ALL_ROWS), leaf);
}

size_t digest_file_unpack(Bytes file, uint64_t land, Overlay *overlay)
{
    if (file.size < sizeof(Header))
        return 0;
    Header header = header_for(file, land);
    if (memcmp(file.data, &header, sizeof header) != 0)
        return 0;

    Map leaves = {0};
    overlay_visit(overlay->root, CHUNK_ROOT, 0, list_leaf, &leaves);
    size_t settled = 0;
    Record record;
    for (size_t at = sizeof header; file.size - at >= sizeof record; at += record.size) {
        memcpy(&record, file.data + at, sizeof record);
        at += sizeof record;
        Bytes digest = {file.data + at, record.size};
        if (record.size > file.size - at || !digest_is_sound(digest))
            break;
        OverlayNode *leaf = map_remove(&leaves, record.key);
        if (leaf) {
            overlay_settle_leaf(leaf, blob_create(digest));
            settled++;
        }
    }
    map_free(&leaves);
    return settled;
}
