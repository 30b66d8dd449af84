#include "server/world/overlay.h"

#include "common/log.h"
#include "common/random.h"
#include "server/store/overrides.h"
#include "server/world/reduce.h"

#include <pthread.h>
#include <xxhash.h>

// What a node contributes to its parent (see reduce.h), and the recipe that it was made from.
typedef struct {
    Blob *changes; // NULL if there are none
    uint64_t hash; // of the changes; zero if there are none
    uint64_t recipe;
} Lift;

struct OverlayNode {
    OverlayNode *children[8];
    Blob *overrides; // at level 0
    uint64_t revision;
    unsigned edited;     // level-0 chunks at or below it that have overrides
    unsigned references; // counted on the tick thread alone

    // Workers fill in `lift` once, holding the lock. Until then `earlier` keeps the lift from
    // before the last edit, which still holds if the edit did not get this far up.
    atomic_bool lifted;
    pthread_mutex_t lock;
    Lift lift, earlier;
};

struct Builder {
    Sampler *sampler;
    OverridesCodec *codec;
    Chunk generated, edited;
    Runs runs;
    Buffer changes;
    uint64_t counts[LEVEL_COUNT];
};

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
    for (int octant = 0; octant < 8; octant++)
        overlay_release(snapshot->children[octant]);
    blob_release(snapshot->overrides);
    blob_release(snapshot->lift.changes);
    blob_release(snapshot->earlier.changes);
    pthread_mutex_destroy(&snapshot->lock);
    free(snapshot);
}

void overlay_free(Overlay *overlay)
{
    overlay_release(overlay->root);
    *overlay = (Overlay){0};
}

// Makes *slot a node that nobody else can see and that has no lift yet.
static OverlayNode *node_for_writing(OverlayNode **slot)
{
    OverlayNode *old = *slot;
    if (old && old->references == 1 && !old->lifted)
        return old;

    OverlayNode *node = NEW(OverlayNode);
    node->references = 1;
    pthread_mutex_init(&node->lock, NULL);
    if (old) {
        for (int octant = 0; octant < 8; octant++)
            node->children[octant] = node_retain(old->children[octant]);
        node->overrides = blob_retain(old->overrides);
        node->edited = old->edited;
        node->earlier = old->lifted ? old->lift : old->earlier;
        blob_retain(node->earlier.changes);
        overlay_release(old);
    }
    return *slot = node;
}

static OverlayNode *find(const Overlay *overlay, ChunkPos pos)
{
    OverlayNode *node = overlay->root;
    for (int level = ROOT_LEVEL; node && level > pos.level; level--)
        node = node->children[chunk_octant_below(pos, level)];
    return node;
}

void overlay_put(Overlay *overlay, ChunkPos pos, Blob *overrides, uint64_t revision)
{
    const OverlayNode *old = find(overlay, pos);
    int gained = (overrides != NULL) - (old && old->overrides);
    OverlayNode *node = node_for_writing(&overlay->root);
    node->edited += gained;
    for (int level = ROOT_LEVEL; level > 0; level--) {
        node = node_for_writing(&node->children[chunk_octant_below(pos, level)]);
        node->revision = revision;
        node->edited += gained;
    }
    // A chunk whose edits are all undone keeps its node, which remembers the revision.
    blob_release(node->overrides);
    node->overrides = blob_retain(overrides);
}

bool overlay_has_edits(const Overlay *overlay, ChunkPos pos)
{
    const OverlayNode *node = find(overlay, pos);
    return node && node->edited > 0;
}

size_t overlay_edited_chunks(const Overlay *overlay)
{
    return overlay->root ? overlay->root->edited : 0;
}

static bool list_sites(const OverlayNode *node, ChunkPos pos, int level, size_t limit,
                       ChunkList *sites)
{
    if (pos.level == 0) {
        ARRAY_PUSH(sites, pos);
        return sites->count <= limit;
    }
    for (int octant = 0; node && octant < 8; octant++) {
        const OverlayNode *child = node->children[octant];
        if (!child || child->edited == 0)
            continue;
        bool fits = list_sites(child, chunk_child(pos, octant), level, limit, sites);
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

uint64_t overlay_revision(const Overlay *overlay, ChunkPos pos)
{
    const OverlayNode *node = find(overlay, pos);
    return node ? node->revision : 0;
}

OverlayNode *overlay_snapshot(Overlay *overlay, ChunkPos pos)
{
    return node_retain(find(overlay, pos));
}

Builder *builder_create(const Generator *generator)
{
    Builder *builder = NEW(Builder);
    builder->sampler = sampler_create(generator);
    builder->codec = overrides_codec_create();
    return builder;
}

void builder_destroy(Builder *builder)
{
    if (!builder)
        return;
    sampler_destroy(builder->sampler);
    overrides_codec_destroy(builder->codec);
    ARRAY_FREE(&builder->runs);
    ARRAY_FREE(&builder->changes);
    free(builder);
}

// NULL stands for all columns.
static void generate(Builder *builder, ChunkPos pos, const ColumnSet *columns)
{
    if (columns)
        sampler_columns(builder->sampler, pos, columns, &builder->generated);
    else
        sampler_chunk(builder->sampler, pos, &builder->generated);
    builder->counts[pos.level]++;
}

// The node's children must be lifted, here and below.
static ColumnSet edited_columns(Builder *builder, const OverlayNode *node)
{
    ColumnSet columns = {0};
    if (node->overrides &&
        overrides_unpack(builder->codec, blob_bytes(node->overrides), &builder->runs)) {
        ARRAY_EACH (run, &builder->runs)
            for (int column = run->start / CHUNK_SIZE;
                 column * CHUNK_SIZE < run->start + run->length; column++)
                reduce_need_cell(&columns, column * CHUNK_SIZE);
    }
    for (int octant = 0; octant < 8; octant++) {
        const OverlayNode *child = node->children[octant];
        if (child && child->lift.changes)
            reduce_need_lift(&columns, blob_bytes(child->lift.changes), octant);
    }
    return columns;
}

// Makes the builder's edited chunk from its generated one.
static void compose(Builder *builder, const OverlayNode *node, ChunkPos pos)
{
    builder->edited = builder->generated;
    if (node->overrides &&
        !overrides_apply(builder->codec, blob_bytes(node->overrides), &builder->edited))
        log_error("the edits of chunk %d,%d,%d are damaged, so it is shown as generated; run "
                  "farfield-save check",
                  pos.x, pos.y, pos.z);
    for (int octant = 0; octant < 8; octant++) {
        const OverlayNode *child = node->children[octant];
        if (child && child->lift.changes)
            reduce_apply(blob_bytes(child->lift.changes), octant, &builder->edited);
    }
}

static uint64_t hash_of(const Blob *blob)
{
    return blob ? XXH3_64bits(blob->data, blob->size) | 1 : 0;
}

// With the node's lock held.
static void make_lift(Builder *builder, OverlayNode *node, ChunkPos pos)
{
    uint64_t recipe = builder_recipe(builder, node, pos);
    if (recipe == node->earlier.recipe) {
        node->lift = node->earlier;
        blob_retain(node->lift.changes);
    } else if (recipe != 0) {
        ColumnSet columns = edited_columns(builder, node);
        generate(builder, pos, &columns);
        compose(builder, node, pos);
        builder->changes.count = 0;
        reduce_lift(&builder->generated, &builder->edited, &columns, pos.level, &builder->changes);
        Blob *changes =
            builder->changes.count ? blob_create(buffer_bytes(&builder->changes)) : NULL;
        node->lift = (Lift){changes, hash_of(changes), recipe};
    }
    node->lifted = true;
}

// Locks are only ever taken downwards, so they cannot deadlock.
static void lift_children(Builder *builder, OverlayNode *node, ChunkPos pos, bool wait)
{
    for (int octant = 0; octant < 8; octant++) {
        OverlayNode *child = node->children[octant];
        if (!child || child->lifted)
            continue;
        if (pthread_mutex_trylock(&child->lock) != 0) {
            // Another worker is in there: share its work rather than sleep through it.
            lift_children(builder, child, chunk_child(pos, octant), false);
            if (!wait)
                continue;
            pthread_mutex_lock(&child->lock);
        }
        if (!child->lifted)
            make_lift(builder, child, chunk_child(pos, octant));
        pthread_mutex_unlock(&child->lock);
    }
}

uint64_t builder_recipe(Builder *builder, OverlayNode *snapshot, ChunkPos pos)
{
    if (!snapshot)
        return 0;
    lift_children(builder, snapshot, pos, true);
    uint64_t recipe = hash_of(snapshot->overrides);
    for (int octant = 0; octant < 8; octant++) {
        const OverlayNode *child = snapshot->children[octant];
        if (child && child->lift.changes)
            recipe = random_mix(recipe ^ (child->lift.hash + (uint64_t)octant)) | 1;
    }
    return recipe;
}

bool builder_uniform(Builder *builder, OverlayNode *snapshot, ChunkPos pos, Material *material)
{
    return builder_recipe(builder, snapshot, pos) == 0 &&
           sampler_uniform(builder->sampler, pos, material);
}

const Chunk *builder_chunk(Builder *builder, OverlayNode *snapshot, ChunkPos pos)
{
    uint64_t recipe = builder_recipe(builder, snapshot, pos);
    generate(builder, pos, NULL);
    if (recipe == 0)
        return &builder->generated;
    compose(builder, snapshot, pos);
    return &builder->edited;
}

uint64_t builder_generated(const Builder *builder, int level)
{
    return builder->counts[level];
}
