#include "server/stream/rings.h"

#include <math.h>

// Each level sees the eye at the centre of a cube this many times smaller than its chunks, so it
// has nothing to decide until the eye leaves that cube.
#define EYE_GRID_SHIFT 2
// In chunks: how far that centre can be from the true eye, rounded up.
#define EYE_SLACK 0.25

typedef enum {
    NODE_ABSENT,
    NODE_FAR,
    NODE_NEAR,
    NODE_SPLIT,
    NODE_REFINED, // split only because it is among the extra splits
} NodeState;

typedef struct Node {
    struct Node *children; // eight if it is split
    NodeState state;
    uint8_t finest; // level of any chunk that the rings themselves put below a split node
    bool extra;     // it is among the extra splits
} Node;

struct Rings {
    Node root;
    View view;
    const Map *extra_splits; // may be NULL
    Point eye[LEVEL_COUNT];  // as each level sees it
};

typedef struct {
    const Rings *rings;
    RingChanges *changes;
    bool exact;
    int coarsest_moved; // level whose eye has moved, or -1
    bool refining;      // the extra splits have changed
    size_t visited;
} Pass;

Rings *rings_create(void)
{
    Rings *rings = NEW(Rings);
    rings->root.extra = true;
    return rings;
}

static void free_children(Node *node)
{
    for (int octant = 0; node->children && octant < 8; octant++)
        free_children(&node->children[octant]);
    free(node->children);
    node->children = NULL;
}

void rings_destroy(Rings *rings)
{
    if (rings)
        free_children(&rings->root);
    free(rings);
}

// The radius within which something starts, or the wider one within which it goes on.
static double limit(const Pass *pass, double radius, int level, bool already)
{
    return radius + (already && !pass->exact ? VIEW_HYSTERESIS * chunk_width(level) : 0);
}

static NodeState wanted_state(const Pass *pass, ChunkPos pos, NodeState present)
{
    const View *view = &pass->rings->view;
    const Point *eye = pass->rings->eye;
    int top = view->levels - 1;
    if (!chunk_touches_world(pos))
        return NODE_ABSENT;
    if (pos.level >= top) {
        // Reach is measured on the map, so the land stays under a flyer at any height.
        double reach = view_reach(view) + EYE_SLACK * chunk_width(top);
        if (chunk_map_distance(pos, eye[top]) >= limit(pass, reach, top, present != NODE_ABSENT))
            return NODE_ABSENT;
        if (pos.level > top)
            return NODE_SPLIT;
    }
    if (pos.level == 0) {
        double near = limit(pass, view->near, 0, present == NODE_NEAR);
        return chunk_distance(pos, eye[0]) < near ? NODE_NEAR : NODE_FAR;
    }
    int finer = pos.level - 1;
    double radius = limit(pass, view->radius[finer], finer, present == NODE_SPLIT);
    return chunk_distance(pos, eye[finer]) < radius ? NODE_SPLIT : NODE_FAR;
}

static void unload(Node *node, ChunkPos pos, RingChanges *changes)
{
    if (node->state == NODE_FAR || node->state == NODE_NEAR)
        ARRAY_PUSH(&changes->unload, pos);
    for (int octant = 0; node->children && octant < 8; octant++)
        unload(&node->children[octant], chunk_child(pos, octant), changes);
    free_children(node);
}

static bool is_split(NodeState state)
{
    return state == NODE_SPLIT || state == NODE_REFINED;
}

static void change_state(Node *node, ChunkPos pos, NodeState state, RingChanges *changes)
{
    if (node->state == NODE_FAR && state == NODE_NEAR) {
        ARRAY_PUSH(&changes->promote, pos);
    } else if (node->state == NODE_NEAR && state == NODE_FAR) {
        ARRAY_PUSH(&changes->demote, pos);
    } else if (!is_split(node->state) || !is_split(state)) {
        unload(node, pos, changes);
        if (is_split(state))
            node->children = NEW_ARRAY(Node, 8);
        else if (state == NODE_FAR)
            ARRAY_PUSH(&changes->load_far, pos);
        else if (state == NODE_NEAR)
            ARRAY_PUSH(&changes->load_near, pos);
    }
    node->state = state;
}

// True if a split node may hold something that the levels which saw the move decide on.
static bool may_change_inside(const Pass *pass, const Node *node, ChunkPos pos)
{
    const Rings *rings = pass->rings;
    int level = pass->coarsest_moved;
    return node->finest <= level || level == rings->view.levels - 1 ||
           chunk_distance(pos, rings->eye[level]) < rings->view.radius[level] + chunk_width(level);
}

static void update_children(Pass *pass, Node *parent, ChunkPos parent_pos)
{
    const Map *extra_splits = parent->extra ? pass->rings->extra_splits : NULL;
    parent->finest = (uint8_t)(parent->state == NODE_REFINED ? ROOT_LEVEL : parent_pos.level - 1);
    for (int octant = 0; octant < 8; octant++) {
        Node *node = &parent->children[octant];
        ChunkPos pos = chunk_child(parent_pos, octant);
        NodeState state = wanted_state(pass, pos, node->state);
        bool was_extra = node->extra;
        node->extra = extra_splits && map_get(extra_splits, chunk_key(pos));
        if (state == NODE_FAR && node->extra)
            state = NODE_REFINED;
        bool changed = state != node->state;
        pass->visited++;
        if (changed)
            change_state(node, pos, state, pass->changes);
        if (!is_split(state))
            continue;
        if (changed ||
            (pass->refining ? was_extra || node->extra : may_change_inside(pass, node, pos)))
            update_children(pass, node, pos);
        parent->finest = MIN(parent->finest, node->finest);
    }
}

// Returns the coarsest level that sees the eye in a new place, or -1.
static int place_eye(Rings *rings, Point eye)
{
    int moved = -1;
    for (int level = 0; level < rings->view.levels; level++) {
        int shift = level + CHUNK_SHIFT - EYE_GRID_SHIFT;
        CellPos cube = cell_of_voxel(voxel_of_point(eye), shift);
        Point centre = {ldexp(cube.x + 0.5, shift), ldexp(cube.y + 0.5, shift),
                        ldexp(cube.z + 0.5, shift)};
        if (point_distance(centre, rings->eye[level]) > 0)
            moved = level;
        rings->eye[level] = centre;
    }
    return moved;
}

static void clear_changes(RingChanges *changes)
{
    changes->load_far.count = changes->load_near.count = 0;
    changes->promote.count = changes->demote.count = changes->unload.count = 0;
}

void rings_jump(Rings *rings, const View *view, Point eye, RingChanges *changes)
{
    clear_changes(changes);
    rings->view = *view;
    place_eye(rings, eye);
    if (!rings->root.children)
        rings->root.children = NEW_ARRAY(Node, 8);
    Pass pass = {rings, changes, .exact = true, .coarsest_moved = view->levels - 1};
    update_children(&pass, &rings->root, CHUNK_ROOT);
}

size_t rings_move(Rings *rings, Point eye, RingChanges *changes)
{
    clear_changes(changes);
    Pass pass = {rings, changes, .coarsest_moved = place_eye(rings, eye)};
    if (pass.coarsest_moved >= 0)
        update_children(&pass, &rings->root, CHUNK_ROOT);
    return pass.visited;
}

void rings_refine(Rings *rings, const Map *splits, RingChanges *changes)
{
    clear_changes(changes);
    rings->extra_splits = splits;
    update_children(&(Pass){rings, changes, .coarsest_moved = -1, .refining = true}, &rings->root,
                    CHUNK_ROOT);
}

void ring_changes_free(RingChanges *changes)
{
    ARRAY_FREE(&changes->load_far);
    ARRAY_FREE(&changes->load_near);
    ARRAY_FREE(&changes->promote);
    ARRAY_FREE(&changes->demote);
    ARRAY_FREE(&changes->unload);
}
