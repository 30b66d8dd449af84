#include "client/mesh/lod_swap.h"

#include "common/spares.h"

typedef enum {
    CHUNK_ABSENT,
    CHUNK_LOADED,
    CHUNK_RETIRED, // unloaded, but still needed on screen
} Presence;

// What a node's ancestors mean for it.
enum {
    ABOVE_SHOWN = 1,  // one is on screen, so it is not
    ABOVE_COMING = 2, // one is loaded and not ready, and may be what replaces it
    ABOVE_READY = 4,  // one is loaded and ready, so nothing retired is needed
};

typedef struct Node {
    struct Node *children; // eight, or NULL
    void *item;
    uint8_t presence;
    bool ready;
    bool shown;
    bool changed; // it or something below it, since the last update
    bool blocked; // some loaded chunk at or below it has nothing to stand in for it there
    uint8_t above;
} Node;

typedef struct {
    ChunkPos pos;
    void *item;
} Notice;

typedef ARRAY(Notice) Notices;

struct LodSwap {
    Node root;
    LodSwapListener listener;
    size_t unsettled; // chunks that are retired or not ready
    Notices to_hide, to_show, to_drop;
    ChunkList swapped;
    Spares spare_children;
};

LodSwap *lod_swap_create(LodSwapListener listener)
{
    LodSwap *swap = NEW(LodSwap);
    swap->listener = listener;
    return swap;
}

static void free_children(LodSwap *swap, Node *node)
{
    if (!node->children)
        return;
    for (int octant = 0; octant < 8; octant++)
        free_children(swap, &node->children[octant]);
    spares_give(&swap->spare_children, node->children, 8 * sizeof(Node));
    node->children = NULL;
}

void lod_swap_destroy(LodSwap *swap)
{
    if (!swap)
        return;
    free_children(swap, &swap->root);
    spares_free(&swap->spare_children);
    ARRAY_FREE(&swap->to_hide);
    ARRAY_FREE(&swap->to_show);
    ARRAY_FREE(&swap->to_drop);
    ARRAY_FREE(&swap->swapped);
    free(swap);
}

static Node *touch(LodSwap *swap, ChunkPos pos)
{
    Node *node = &swap->root;
    for (int level = ROOT_LEVEL; level > pos.level; level--) {
        node->changed = true;
        if (!node->children)
            node->children = spares_take(&swap->spare_children, 8 * sizeof(Node));
        node = &node->children[chunk_octant_below(pos, level)];
    }
    node->changed = true;
    return node;
}

static bool is_unsettled(const Node *node)
{
    return node->presence == CHUNK_RETIRED || (node->presence == CHUNK_LOADED && !node->ready);
}

static void set_state(LodSwap *swap, Node *node, Presence presence, bool ready)
{
    swap->unsettled -= is_unsettled(node);
    node->presence = (uint8_t)presence;
    node->ready = ready && presence != CHUNK_ABSENT;
    swap->unsettled += is_unsettled(node);
}

void lod_swap_load(LodSwap *swap, ChunkPos pos, void *item)
{
    Node *node = touch(swap, pos);
    node->item = item;
    set_state(swap, node, CHUNK_LOADED, node->ready);
}

void lod_swap_ready(LodSwap *swap, ChunkPos pos)
{
    Node *node = touch(swap, pos);
    set_state(swap, node, node->presence, true);
}

void lod_swap_unload(LodSwap *swap, ChunkPos pos)
{
    Node *node = touch(swap, pos);
    if (node->presence == CHUNK_LOADED)
        set_state(swap, node, CHUNK_RETIRED, node->ready);
}

void *lod_swap_find(const LodSwap *swap, ChunkPos pos)
{
    const Node *node = &swap->root;
    for (int level = ROOT_LEVEL; level > pos.level; level--) {
        if (!node->children)
            return NULL;
        node = &node->children[chunk_octant_below(pos, level)];
    }
    return node->presence != CHUNK_ABSENT && chunk_in_world(pos) ? node->item : NULL;
}

static void visit_all(const Node *node, ChunkPos pos, LodSwapCallback *visit, void *context)
{
    if (node->presence != CHUNK_ABSENT)
        visit(context, pos, node->item);
    for (int octant = 0; node->children && octant < 8; octant++)
        visit_all(&node->children[octant], chunk_child(pos, octant), visit, context);
}

void lod_swap_each(const LodSwap *swap, LodSwapCallback *visit, void *context)
{
    visit_all(&swap->root, CHUNK_ROOT, visit, context);
}

static bool children_blocked(const Node *node)
{
    for (int octant = 0; node->children && octant < 8; octant++)
        if (node->children[octant].blocked)
            return true;
    return false;
}

static bool is_blocked(const Node *node)
{
    return !node->ready && (node->presence == CHUNK_LOADED || children_blocked(node));
}

static void find_blocked(Node *node)
{
    for (int octant = 0; node->children && octant < 8; octant++)
        if (node->children[octant].changed)
            find_blocked(&node->children[octant]);
    node->blocked = is_blocked(node);
}

// The server unloads a chunk only after sending all that replaces it. So a retired chunk is needed
// for just as long as a loaded one that overlaps it is not ready.
static bool still_needed(const Node *node, int above)
{
    return node->ready && !(above & ABOVE_READY) &&
           ((above & ABOVE_COMING) || children_blocked(node));
}

// A swap has hundreds of items, none of them in the cache. They can be on their way meanwhile.
static void give_notice(Notices *notices, const Node *node, ChunkPos pos)
{
    __builtin_prefetch(node->item);
    ARRAY_PUSH(notices, (Notice){pos, node->item});
}

static void decide(LodSwap *swap, Node *node, ChunkPos pos, int above, bool within_swap)
{
    node->changed = false;
    node->above = (uint8_t)above;

    if (node->presence == CHUNK_RETIRED && !still_needed(node, above)) {
        set_state(swap, node, CHUNK_ABSENT, false);
        give_notice(&swap->to_drop, node, pos);
    }
    bool shown = node->ready && !(above & ABOVE_SHOWN);
    if (shown != node->shown) {
        give_notice(shown ? &swap->to_show : &swap->to_hide, node, pos);
        if (!within_swap)
            ARRAY_PUSH(&swap->swapped, pos);
        within_swap = true;
        node->shown = shown;
    }
    if (!node->children)
        return;

    above |= shown ? ABOVE_SHOWN : 0;
    if (node->presence == CHUNK_LOADED)
        above |= node->ready ? ABOVE_READY : ABOVE_COMING;
    bool empty = true;
    for (int octant = 0; octant < 8; octant++) {
        Node *child = &node->children[octant];
        if (child->changed || child->above != above)
            decide(swap, child, chunk_child(pos, octant), above, within_swap);
        empty &= child->presence == CHUNK_ABSENT && !child->children;
    }
    node->blocked = is_blocked(node); // what was just dropped no longer stands in for anything
    if (empty)
        free_children(swap, node);
}

static void announce(Notices *notices, LodSwapCallback *callback, void *context)
{
    ARRAY_EACH (notice, notices)
        callback(context, notice->pos, notice->item);
    notices->count = 0;
}

const ChunkList *lod_swap_update(LodSwap *swap)
{
    swap->swapped.count = 0;
    if (!swap->root.changed)
        return &swap->swapped;
    find_blocked(&swap->root);
    decide(swap, &swap->root, CHUNK_ROOT, 0, false);
    announce(&swap->to_hide, swap->listener.hide, swap->listener.context);
    announce(&swap->to_show, swap->listener.show, swap->listener.context);
    announce(&swap->to_drop, swap->listener.drop, swap->listener.context);
    return &swap->swapped;
}

bool lod_swap_settled(const LodSwap *swap)
{
    return swap->unsettled == 0 && !swap->root.changed;
}

typedef struct {
    Face face; // of the neighbours, that looks back at the chunk
    void (*visit)(void *context, void *item);
    void *context;
} Visitor;

static bool visit_face(const Node *node, ChunkPos pos, const Visitor *visitor)
{
    if (node->shown) {
        visitor->visit(visitor->context, node->item);
        return true;
    }
    if (!node->children)
        return !chunk_in_world(pos);
    bool whole = true;
    for (int octant = 0; octant < 8; octant++)
        if ((octant >> visitor->face / 2 & 1) == (int)(visitor->face & 1))
            whole &= visit_face(&node->children[octant], chunk_child(pos, octant), visitor);
    return whole;
}

bool lod_swap_neighbours(const LodSwap *swap, ChunkPos pos, Face face,
                         void (*visit)(void *context, void *item), void *context)
{
    ChunkPos target = chunk_neighbour(pos, face);
    if (!chunk_in_world(target))
        return true;
    const Node *node = &swap->root;
    int level = ROOT_LEVEL;
    for (; level > target.level && !node->shown; level--) {
        if (!node->children)
            return false;
        node = &node->children[chunk_octant_below(target, level)];
    }
    ChunkPos at = chunk_of_voxel(chunk_origin(target), level);
    return visit_face(node, at, &(Visitor){face ^ 1, visit, context});
}
