#include "client/core/cover.h"

#include "common/memory.h"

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

struct Cover {
    Node root;
    CoverListener listener;
    size_t unsettled; // chunks that are retired or not ready
    Notices to_hide, to_show, to_drop;
    ChunkList swapped;
};

Cover *cover_create(CoverListener listener)
{
    Cover *cover = NEW(Cover);
    cover->listener = listener;
    return cover;
}

static void free_children(Node *node)
{
    for (int octant = 0; node->children && octant < 8; octant++)
        free_children(&node->children[octant]);
    free(node->children);
    node->children = NULL;
}

void cover_destroy(Cover *cover)
{
    if (!cover)
        return;
    free_children(&cover->root);
    ARRAY_FREE(&cover->to_hide);
    ARRAY_FREE(&cover->to_show);
    ARRAY_FREE(&cover->to_drop);
    ARRAY_FREE(&cover->swapped);
    free(cover);
}

static Node *touch(Cover *cover, ChunkPos pos)
{
    Node *node = &cover->root;
    for (int level = ROOT_LEVEL; level > pos.level; level--) {
        node->changed = true;
        if (!node->children)
            node->children = NEW_ARRAY(Node, 8);
        node = &node->children[chunk_octant_below(pos, level)];
    }
    node->changed = true;
    return node;
}

static bool is_unsettled(const Node *node)
{
    return node->presence == CHUNK_RETIRED || (node->presence == CHUNK_LOADED && !node->ready);
}

static void set_state(Cover *cover, Node *node, Presence presence, bool ready)
{
    cover->unsettled -= is_unsettled(node);
    node->presence = (uint8_t)presence;
    node->ready = ready && presence != CHUNK_ABSENT;
    cover->unsettled += is_unsettled(node);
}

void cover_load(Cover *cover, ChunkPos pos, void *item)
{
    Node *node = touch(cover, pos);
    node->item = item;
    set_state(cover, node, CHUNK_LOADED, node->ready);
}

void cover_ready(Cover *cover, ChunkPos pos)
{
    Node *node = touch(cover, pos);
    set_state(cover, node, node->presence, true);
}

void cover_unload(Cover *cover, ChunkPos pos)
{
    Node *node = touch(cover, pos);
    if (node->presence == CHUNK_LOADED)
        set_state(cover, node, CHUNK_RETIRED, node->ready);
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

static void decide(Cover *cover, Node *node, ChunkPos pos, int above, bool within_swap)
{
    node->changed = false;
    node->above = (uint8_t)above;

    if (node->presence == CHUNK_RETIRED && !still_needed(node, above)) {
        set_state(cover, node, CHUNK_ABSENT, false);
        give_notice(&cover->to_drop, node, pos);
    }
    bool shown = node->ready && !(above & ABOVE_SHOWN);
    if (shown != node->shown) {
        give_notice(shown ? &cover->to_show : &cover->to_hide, node, pos);
        if (!within_swap)
            ARRAY_PUSH(&cover->swapped, pos);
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
            decide(cover, child, chunk_child(pos, octant), above, within_swap);
        empty &= child->presence == CHUNK_ABSENT && !child->children;
    }
    node->blocked = is_blocked(node); // what was just dropped no longer stands in for anything
    if (empty)
        free_children(node);
}

static void announce(Notices *notices, CoverCallback *callback, void *context)
{
    ARRAY_EACH (notice, notices)
        callback(context, notice->pos, notice->item);
    notices->count = 0;
}

const ChunkList *cover_update(Cover *cover)
{
    cover->swapped.count = 0;
    if (!cover->root.changed)
        return &cover->swapped;
    find_blocked(&cover->root);
    decide(cover, &cover->root, CHUNK_ROOT, 0, false);
    announce(&cover->to_hide, cover->listener.hide, cover->listener.context);
    announce(&cover->to_show, cover->listener.show, cover->listener.context);
    announce(&cover->to_drop, cover->listener.drop, cover->listener.context);
    return &cover->swapped;
}

bool cover_settled(const Cover *cover)
{
    return cover->unsettled == 0 && !cover->root.changed;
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

bool cover_neighbours(const Cover *cover, ChunkPos pos, Face face,
                      void (*visit)(void *context, void *item), void *context)
{
    ChunkPos target = chunk_neighbour(pos, face);
    if (!chunk_in_world(target))
        return true;
    const Node *node = &cover->root;
    int level = ROOT_LEVEL;
    for (; level > target.level && !node->shown; level--) {
        if (!node->children)
            return false;
        node = &node->children[chunk_octant_below(target, level)];
    }
    ChunkPos at = chunk_of_voxel(chunk_origin(target), level);
    return visit_face(node, at, &(Visitor){face ^ 1, visit, context});
}
