#include "server/world/overlay.h"

#include <pthread.h>
#include <string.h>
#include <xxhash.h>

// Guards the exposures of all unsettled nodes. It is held for one copy at a time.
static pthread_mutex_t exposure_lock = PTHREAD_MUTEX_INITIALIZER;

static OverlayNode *node_retain(OverlayNode *node)
{
    if (node)
        node->references++;
    return node;
}

void overlay_release(OverlayNode *snapshot)
{
    if (!snapshot || --snapshot->references > 0)
        return;
    if (snapshot->is_leaf) {
        ARRAY_EACH (chunk, &snapshot->chunks)
            blob_release(chunk->overrides);
        ARRAY_FREE(&snapshot->chunks);
        blob_release(snapshot->digest);
    } else {
        for (int quarter = 0; quarter < 4; quarter++)
            overlay_release(snapshot->quarters[quarter]);
        free(snapshot->cells);
    }
    free(snapshot);
}

void overlay_free(Overlay *overlay)
{
    overlay_release(overlay->root);
    *overlay = (Overlay){0};
}

// Most stacks have one or two edited chunks, so the list has no room to spare.
static EditedChunk *add_chunk(EditedChunks *chunks, EditedChunk chunk)
{
    chunks->capacity = ++chunks->count;
    chunks->items = memory_resize(chunks->items, chunks->count, sizeof chunk);
    chunks->items[chunks->count - 1] = chunk;
    return &chunks->items[chunks->count - 1];
}

static void share_contents(OverlayNode *node, const OverlayNode *old)
{
    if (old->is_leaf) {
        ARRAY_EACH (chunk, &old->chunks)
            blob_retain(add_chunk(&node->chunks, *chunk)->overrides);
    } else {
        for (int quarter = 0; quarter < 4; quarter++)
            node->quarters[quarter] = node_retain(old->quarters[quarter]);
    }
}

// Makes *slot a node that nobody else can see and that is not settled.
static OverlayNode *node_for_writing(OverlayNode **slot, int level)
{
    OverlayNode *old = *slot;
    if (old && old->references == 1 && !old->settled)
        return old;

    OverlayNode *node = NEW(OverlayNode);
    node->references = 1;
    node->is_leaf = level == 0;
    if (old) {
        share_contents(node, old);
        node->edited = old->edited;
        node->unread = old->settled ? 0 : old->unread;
        node->exposure = overlay_exposure(old);
        overlay_release(old);
    }
    return *slot = node;
}

static int quarter_below(ChunkPos pos, int level)
{
    int octant = chunk_octant_below(pos, level);
    return (octant & 1) | (octant >> 2) << 1;
}

ChunkPos square_quarter(ChunkPos square, int quarter)
{
    ChunkPos child = chunk_child(square, (quarter & 1) | (quarter >> 1) << 2);
    child.y = 0;
    return child;
}

OverlayNode *overlay_find(const Overlay *overlay, ChunkPos pos)
{
    OverlayNode *node = overlay->root;
    for (int level = ROOT_LEVEL; node && level > pos.level; level--)
        node = node->quarters[quarter_below(pos, level)];
    return node;
}

static EditedChunk *chunk_in(const OverlayNode *leaf, int row)
{
    if (!leaf)
        return NULL;
    ARRAY_EACH (chunk, &leaf->chunks)
        if (chunk->row == row)
            return chunk;
    return NULL;
}

void overlay_put(Overlay *overlay, ChunkPos pos, Blob *overrides, uint64_t revision)
{
    const EditedChunk *old = chunk_in(overlay_find(overlay, pos), pos.y);
    int gained = (overrides != NULL) - (old && old->overrides);
    overlay->puts++;
    OverlayNode *node = NULL, **slot = &overlay->root;
    for (int level = ROOT_LEVEL; level >= 0; level--) {
        node = node_for_writing(slot, level);
        node->revision = revision;
        node->edited += gained;
        node->unread++;
        if (level > 0)
            slot = &node->quarters[quarter_below(pos, level)];
    }
    // A chunk whose edits are all undone stays in the list, which remembers the revision.
    EditedChunk *chunk = chunk_in(node, pos.y);
    if (!chunk)
        chunk = add_chunk(&node->chunks, (EditedChunk){.row = pos.y});
    blob_retain(overrides);
    blob_release(chunk->overrides);
    chunk->overrides = overrides;
    chunk->revision = revision;
}

uint64_t overlay_revision(const Overlay *overlay, ChunkPos pos)
{
    const OverlayNode *node = overlay_find(overlay, pos);
    if (pos.level > 0)
        return node ? node->revision : 0;
    const EditedChunk *chunk = chunk_in(node, pos.y);
    return chunk ? chunk->revision : 0;
}

size_t overlay_edited_chunks(const Overlay *overlay)
{
    return overlay->root ? overlay->root->edited : 0;
}

static bool list_sites(const OverlayNode *node, ChunkPos pos, int level, size_t limit,
                       ChunkList *sites)
{
    if (pos.level == 0) {
        pos.y = FIRST_ROW;
        ARRAY_EACH (chunk, &node->chunks)
            pos.y = chunk->overrides ? MAX(pos.y, chunk->row) : pos.y;
        ARRAY_PUSH(sites, pos);
        return sites->count <= limit;
    }
    for (int quarter = 0; node && quarter < 4; quarter++) {
        const OverlayNode *child = node->quarters[quarter];
        if (!child || child->edited == 0)
            continue;
        bool fits = list_sites(child, square_quarter(pos, quarter), level, limit, sites);
        if (!fits || pos.level <= level)
            return fits;
    }
    return true;
}

bool overlay_sites(const Overlay *overlay, int level, size_t limit, ChunkList *sites)
{
    sites->count = 0;
    return list_sites(overlay->root, CHUNK_ROOT, level, limit, sites);
}

OverlayNode *overlay_snapshot(Overlay *overlay, ChunkPos pos)
{
    return node_retain(overlay_find(overlay, pos));
}

static unsigned unread_in(const OverlayNode *node)
{
    return node && !node->settled ? node->unread : 0;
}

bool overlay_next_unsettled(const Overlay *overlay, unsigned limit, ChunkPos *square)
{
    const OverlayNode *node = overlay->root;
    if (!node || node->settled)
        return false;
    for (*square = CHUNK_ROOT; !node->is_leaf;) {
        unsigned unread = 0;
        int busiest = 0;
        for (int quarter = 0; quarter < 4; quarter++) {
            unread += unread_in(node->quarters[quarter]);
            if (unread_in(node->quarters[quarter]) > unread_in(node->quarters[busiest]))
                busiest = quarter;
        }
        if (unread <= limit || !node->quarters[busiest])
            break;
        node = node->quarters[busiest];
        *square = square_quarter(*square, busiest);
    }
    return true;
}

Exposure overlay_exposure(const OverlayNode *node)
{
    if (node->settled)
        return node->exposure;
    pthread_mutex_lock(&exposure_lock);
    Exposure exposure = node->exposure;
    pthread_mutex_unlock(&exposure_lock);
    return exposure;
}

bool overlay_settle(OverlayNode *node, Exposure exposure)
{
    bool changed = memcmp(&node->exposure, &exposure, sizeof exposure) != 0;
    pthread_mutex_lock(&exposure_lock);
    node->exposure = exposure;
    pthread_mutex_unlock(&exposure_lock);
    node->settled = true;
    return changed;
}

bool overlay_settle_leaf(OverlayNode *leaf, Blob *digest)
{
    leaf->digest = digest;
    return overlay_settle(leaf, digest_exposure(blob_bytes(digest)));
}

void overlay_visit(OverlayNode *node, ChunkPos square, int level,
                   void (*visit)(void *context, OverlayNode *node, ChunkPos square), void *context)
{
    if (!node || node->edited == 0)
        return;
    if (square.level == level) {
        visit(context, node, square);
        return;
    }
    for (int quarter = 0; quarter < 4; quarter++)
        overlay_visit(node->quarters[quarter], square_quarter(square, quarter), level, visit,
                      context);
}

uint64_t overlay_hash(const OverlayNode *leaf, ChunkPos square, RowRange rows)
{
    // A sum, because the order of the list tells of the order of the edits.
    uint64_t sum = 0;
    ARRAY_EACH (chunk, &leaf->chunks) {
        square.y = chunk->row;
        if (chunk->overrides && chunk->row >= rows.first && chunk->row <= rows.last)
            sum += XXH3_64bits_withSeed(chunk->overrides->data, chunk->overrides->size,
                                        chunk_key(square));
    }
    return sum;
}
