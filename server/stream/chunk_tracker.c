#include "server/stream/chunk_tracker.h"

#include <math.h>

#define GROUND_RADIUS 24.0 // metres
// The coarse first view splits a chunk only if the eye is within this share of its width.
#define HORIZON_SPLIT 0.25
// Out of view, a chunk waits as if it were this many times as far.
#define BEHIND_PENALTY 3.0
#define IN_VIEW_COSINE 0.4

// A plan that need not be whole looks this far for detail, and then twice as far until it has
// enough.
#define FIRST_PLAN_METRES 64.0

enum {
    SPARE_CHUNKS = 256, // that a client may hold beyond one and a half times its view
    RANKS_PER_METRE = 256,
    KIND_SHIFT = 29, // which leaves room for 2,000 km
};

typedef struct Node {
    struct Node *children; // eight, or NULL
    uint64_t hash;         // of what the client holds
    bool wanted : 1;       // it is in the rings' cut
    bool near : 1;
    bool held : 1;
    bool held_near : 1;
    bool stale : 1;
    bool edited : 1; // at level 0, since it was last sent
    bool fine : 1;   // a level-0 chunk has been sent from here or below

    // Summaries of the node and all below it, which chunk_tracker_settle brings up to date.
    bool changed : 1;
    bool covered : 1;  // what is wanted there is held, or something that fills its place is
    bool complete : 1; // what is wanted there is held, and current
    bool holds : 1;    // anything at all is held there
} Node;

struct ChunkTracker {
    Node root;
    ChunkTrackerCounts counts;
    bool has_stale;
};

ChunkTracker *chunk_tracker_create(void)
{
    return NEW(ChunkTracker);
}

// Frees all below a node. Held chunks go on the list, if there is one.
static void prune(ChunkTracker *tracker, Node *node, ChunkPos pos, ChunkList *unload)
{
    for (int octant = 0; node->children && octant < 8; octant++) {
        Node *child = &node->children[octant];
        tracker->counts.held -= child->held;
        if (child->held && unload)
            ARRAY_PUSH(unload, chunk_child(pos, octant));
        prune(tracker, child, chunk_child(pos, octant), unload);
    }
    free(node->children);
    node->children = NULL;
}

void chunk_tracker_destroy(ChunkTracker *tracker)
{
    if (tracker)
        prune(tracker, &tracker->root, CHUNK_ROOT, NULL);
    free(tracker);
}

static void set_wanted(ChunkTracker *tracker, const ChunkList *list, bool wanted, bool near)
{
    ARRAY_EACH (pos, list) {
        Node *node = &tracker->root;
        for (int level = ROOT_LEVEL; level > pos->level; level--) {
            node->changed = true;
            if (!node->children)
                node->children = NEW_ARRAY(Node, 8);
            node = &node->children[chunk_octant_below(*pos, level)];
        }
        tracker->counts.wanted += wanted - node->wanted;
        tracker->counts.missing += node->held ? 0 : wanted - node->wanted;
        node->wanted = wanted;
        node->near = near;
        node->changed = true;
    }
}

void chunk_tracker_want(ChunkTracker *tracker, const RingChanges *changes)
{
    set_wanted(tracker, &changes->unload, false, false);
    set_wanted(tracker, &changes->load_far, true, false);
    set_wanted(tracker, &changes->demote, true, false);
    set_wanted(tracker, &changes->load_near, true, true);
    set_wanted(tracker, &changes->promote, true, true);
}

// Frees the branches below a node in which nothing is held, and notes what is left.
static void trim(Node *node, ChunkPos pos)
{
    bool holds = false;
    bool covered = node->children != NULL;
    for (int octant = 0; node->children && octant < 8; octant++) {
        Node *child = &node->children[octant];
        trim(child, chunk_child(pos, octant));
        holds |= child->holds;
        covered &= child->covered || !chunk_touches_world(chunk_child(pos, octant));
    }
    if (!holds) {
        free(node->children);
        node->children = NULL;
    }
    node->holds = holds || node->held;
    node->covered = covered || node->held;
}

static void settle_wanted(ChunkTracker *tracker, Node *node, ChunkPos pos, Settlement *settlement)
{
    node->complete = node->held && !node->stale;
    if (!node->held) {
        trim(node, pos);
        return;
    }
    node->covered = node->holds = true;
    prune(tracker, node, pos, &settlement->unload);
    if (node->held_near != node->near) {
        ChunkList *list = node->near ? &settlement->promote : &settlement->demote;
        ARRAY_PUSH(list, pos);
        node->held_near = node->near;
    }
}

static void settle(ChunkTracker *tracker, Node *node, ChunkPos pos, Settlement *settlement)
{
    node->changed = false;
    if (node->wanted) {
        settle_wanted(tracker, node, pos, settlement);
        return;
    }
    bool covered = true;
    bool complete = true;
    bool holds = false;
    for (int octant = 0; node->children && octant < 8; octant++) {
        Node *child = &node->children[octant];
        if (child->changed)
            settle(tracker, child, chunk_child(pos, octant), settlement);
        if (child->wanted || child->held || child->children) {
            covered &= child->covered;
            complete &= child->complete;
            holds |= child->holds;
        }
    }
    if (node->held && covered) {
        ARRAY_PUSH(&settlement->unload, pos);
        node->held = false;
        tracker->counts.held--;
    }
    if (complete && !holds)
        prune(tracker, node, pos, NULL);
    node->covered = covered || node->held;
    node->complete = complete;
    node->holds = holds || node->held;
}

void chunk_tracker_settle(ChunkTracker *tracker, Settlement *settlement)
{
    if (tracker->root.changed)
        settle(tracker, &tracker->root, CHUNK_ROOT, settlement);
}

typedef struct {
    const Viewpoint *viewpoint;
    NeedList *needs;
    bool overfull;
    double radius; // of detail, on the map
    bool whole;
} Plan;

// By the column rather than the chunk, so that a column's chunks stay together in the order.
static double waiting_distance(const Viewpoint *viewpoint, ChunkPos pos)
{
    VoxelPos origin = chunk_origin(pos);
    double width = chunk_width(pos.level);
    double east = origin.x + width / 2 - viewpoint->eye.x;
    double south = origin.z + width / 2 - viewpoint->eye.z;
    double distance = sqrt(east * east + south * south);
    double ahead = east * viewpoint->gaze.x + south * viewpoint->gaze.z;
    bool in_view = ahead + width >= IN_VIEW_COSINE * distance;
    return in_view ? distance : distance * BEHIND_PENALTY;
}

static void add_need(Plan *plan, ChunkPos pos, NeedKind kind)
{
    uint32_t distance = (uint32_t)(waiting_distance(plan->viewpoint, pos) * RANKS_PER_METRE);
    ARRAY_PUSH(plan->needs, (Need){pos, kind, (uint32_t)kind << KIND_SHIFT | distance});
}

static NeedKind kind_of_wanted(const Plan *plan, const Node *node, ChunkPos pos, bool in_horizon)
{
    if (node->held)
        return NEED_REFRESH;
    if (plan->overfull && node->holds)
        return NEED_RELIEF;
    if (pos.level == 0 && chunk_distance(pos, plan->viewpoint->eye) < GROUND_RADIUS)
        return NEED_GROUND;
    return in_horizon ? NEED_HORIZON : NEED_DETAIL;
}

// `in_horizon` holds down to the leaves of the coarse first view; `sheltered`, under a held chunk.
static void plan_node(Plan *plan, const Node *node, ChunkPos pos, bool in_horizon, bool sheltered)
{
    if (node->wanted && !node->complete)
        add_need(plan, pos, kind_of_wanted(plan, node, pos, in_horizon));
    if (node->wanted || node->complete || !node->children)
        return;

    if (in_horizon && pos.level <= plan->viewpoint->top_level &&
        chunk_distance(pos, plan->viewpoint->eye) >= HORIZON_SPLIT * chunk_width(pos.level)) {
        in_horizon = false;
        // It stands in for its detail, unless that would hide detail which is on screen.
        if (!node->covered && !(sheltered && node->holds))
            add_need(plan, pos, NEED_HORIZON);
    }
    if (!in_horizon && plan->radius < INFINITY &&
        chunk_map_distance(pos, plan->viewpoint->eye) > plan->radius) {
        plan->whole = false;
        return;
    }
    for (int octant = 0; octant < 8; octant++)
        plan_node(plan, &node->children[octant], chunk_child(pos, octant), in_horizon,
                  sheltered || node->held);
}

// A radix sort: with hundreds of clients filling their views, qsort was a seventh of the server's
// work.
static void sort_needs(NeedList *needs)
{
    Need *from = needs->items;
    Need *to = memory_resize(NULL, needs->count, sizeof *to);
    for (int shift = 0; shift < 32; shift += 8) {
        size_t starts[UINT8_MAX + 2] = {0};
        for (size_t i = 0; i < needs->count; i++)
            starts[(from[i].rank >> shift & UINT8_MAX) + 1]++;
        for (int digit = 0; digit < UINT8_MAX; digit++)
            starts[digit + 1] += starts[digit];
        for (size_t i = 0; i < needs->count; i++)
            to[starts[from[i].rank >> shift & UINT8_MAX]++] = from[i];
        Need *sorted = to;
        to = from;
        from = sorted;
    }
    free(to); // after an even number of passes, the spare one
}

bool chunk_tracker_plan(ChunkTracker *tracker, const Viewpoint *viewpoint, size_t enough,
                        NeedList *needs)
{
    ChunkTrackerCounts counts = tracker->counts;
    Plan plan = {.viewpoint = viewpoint,
                 .needs = needs,
                 .overfull = counts.held > counts.wanted * 3 / 2 + SPARE_CHUNKS};
    plan.radius = counts.missing <= enough || plan.overfull ? INFINITY : FIRST_PLAN_METRES;
    do {
        needs->count = 0;
        plan.whole = true;
        plan_node(&plan, &tracker->root, CHUNK_ROOT, true, false);
        plan.radius *= 2;
    } while (!plan.whole && needs->count < enough);
    if (needs->count > 1)
        sort_needs(needs);
    tracker->has_stale = false;
    return plan.whole;
}

Sending chunk_tracker_send(ChunkTracker *tracker, ChunkPos pos, uint64_t hash, Freshness freshness)
{
    Node *node = &tracker->root;
    for (int level = ROOT_LEVEL; level > pos.level; level--) {
        if (node->wanted || !node->children)
            return SEND_NOTHING;
        node->changed = true;
        node->fine |= pos.level == 0;
        node = &node->children[chunk_octant_below(pos, level)];
    }
    bool stands_in = !node->wanted && node->children && !node->covered;
    if (!stands_in && !(node->wanted && (!node->held || node->stale)))
        return SEND_NOTHING;

    // Deltas change level 0 behind its hash, and its revision settles the client's own edits.
    bool same = node->held && node->hash == hash && !node->edited && freshness != CHUNK_PATCHED;
    tracker->counts.held += !node->held;
    tracker->counts.missing -= node->wanted && !node->held;
    tracker->has_stale |= freshness == CHUNK_OVERTAKEN;
    node->hash = hash;
    node->held = node->changed = true;
    node->fine |= pos.level == 0;
    node->held_near = same ? node->held_near : node->near;
    node->stale = freshness == CHUNK_OVERTAKEN;
    node->edited = freshness != CHUNK_CURRENT && pos.level == 0;
    return same ? SEND_NOTHING : node->near ? SEND_NEAR : SEND_FAR;
}

// A walk down the tracker and the journal together.
typedef struct {
    uint64_t after;
    bool (*patch)(void *context, ChunkPos pos, const JournalNode *leaf);
    void *context;
    int top_level;
    bool in_view;
    size_t visited;
} Catchup;

static void prefetch_children(const Node *node)
{
    for (int octant = 0; node->children && octant < 8; octant += 2)
        __builtin_prefetch(&node->children[octant].hash + 1);
}

// Both return true if they marked anything.

static bool patch_node(Catchup *catchup, Node *node, const JournalNode *edits, ChunkPos pos)
{
    catchup->visited++;
    if (pos.level == 0) {
        if (!node->held)
            return false;
        node->edited = true;
        if (!node->stale && catchup->patch(catchup->context, pos, edits))
            return false;
        node->stale = node->changed = true;
        return true;
    }
    if (!node->children)
        return false;
    bool marked = false;
    unsigned edited = journal_octants_after(edits, catchup->after);
    // With many clients no tracker is in the processor's cache, so the branches are fetched
    // together.
    for (unsigned rest = edited; rest; rest &= rest - 1) {
        int octant = __builtin_ctz(rest);
        if (!node->children[octant].fine)
            edited &= ~(1U << octant);
        else if (pos.level > 1)
            prefetch_children(&node->children[octant]);
    }
    for (; edited; edited &= edited - 1) {
        int octant = __builtin_ctz(edited);
        marked |= patch_node(catchup, &node->children[octant], journal_child(edits, octant),
                             chunk_child(pos, octant));
    }
    node->changed |= marked;
    return marked;
}

static bool review_node(Catchup *catchup, Node *node, const JournalNode *edits, int level)
{
    bool marked = node->held;
    node->stale |= marked;
    catchup->in_view |= level <= catchup->top_level && (node->wanted || node->children);
    unsigned edited =
        level > 1 && node->children ? journal_octants_after(edits, catchup->after) : 0;
    for (; edited; edited &= edited - 1) {
        int octant = __builtin_ctz(edited);
        marked |=
            review_node(catchup, &node->children[octant], journal_child(edits, octant), level - 1);
    }
    node->changed |= marked;
    return marked;
}

size_t chunk_tracker_patch(ChunkTracker *tracker, const Journal *journal, uint64_t after,
                           bool (*patch)(void *context, ChunkPos pos, const JournalNode *leaf),
                           void *context)
{
    Catchup catchup = {.after = after, .patch = patch, .context = context};
    tracker->has_stale |= patch_node(&catchup, &tracker->root, &journal->root, CHUNK_ROOT);
    return catchup.visited;
}

bool chunk_tracker_review(ChunkTracker *tracker, const Journal *journal, uint64_t after,
                          int top_level)
{
    Catchup catchup = {.after = after, .top_level = MAX(top_level, 1)};
    if (journal->root.revision > after)
        tracker->has_stale |= review_node(&catchup, &tracker->root, &journal->root, ROOT_LEVEL);
    return catchup.in_view;
}

// True if it marked anything.
static bool outdate(Node *node, ChunkPos pos, bool (*keeps)(void *, ChunkPos), void *context)
{
    bool marked = node->held && !keeps(context, pos);
    node->stale |= marked;
    for (int octant = 0; node->children && octant < 8; octant++)
        marked |= outdate(&node->children[octant], chunk_child(pos, octant), keeps, context);
    node->changed |= marked;
    return marked;
}

void chunk_tracker_outdate(ChunkTracker *tracker, bool (*keeps)(void *context, ChunkPos pos),
                           void *context)
{
    tracker->has_stale |= outdate(&tracker->root, CHUNK_ROOT, keeps, context);
}

bool chunk_tracker_has_stale(const ChunkTracker *tracker)
{
    return tracker->has_stale;
}

ChunkTrackerCounts chunk_tracker_counts(const ChunkTracker *tracker)
{
    return tracker->counts;
}
