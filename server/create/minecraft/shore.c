#include "server/create/minecraft/shore.h"

#include <math.h>

// Only operations that IEEE 754 rounds exactly are used, so the same files make the same shore.

enum {
    REACH = SHORE_WIDTH / ANVIL_SIZE, // chunks
    WINDOW = 2 * REACH + 1,
    NODE_STEP = 4, // metres between the places where the shore is worked out
    NODES = ANVIL_SIZE / NODE_STEP + 1,
    BEACH_TOP = SEA_LEVEL + 2,
    DYKE_TOP = SEA_LEVEL + 3,
};

static const float LEAST_WIDTH = 24; // metres
static const float RUN_PER_FALL = 1.5F;
static const float FULL_WIDTH = SHORE_WIDTH - NODE_STEP;
static const float DYKE_CREST = 0.7F; // of that

// A column at the edge of the imported land, in metres from the plot's corner.
typedef struct {
    float x, z;
    Sounding sounding;
} Edge;

typedef ARRAY(Edge) Edges;

typedef struct {
    float height;
    float flood; // the sea reaches here if it is above zero
    Material material;
} Node;

// `step` led to this chunk, which is `place` from the plot, from a missing one.
static void add_edges(Edges *edges, const Outline *outline, AnvilPos place, AnvilPos step)
{
    for (int i = 0; i < SOUNDINGS_ACROSS; i++) {
        int x = step.x == 0 ? i : step.x > 0 ? 0 : SOUNDINGS_ACROSS - 1;
        int z = step.z == 0 ? i : step.z > 0 ? 0 : SOUNDINGS_ACROSS - 1;
        ARRAY_PUSH(edges, (Edge){(float)(place.x * ANVIL_SIZE + x * SOUNDING_STEP),
                                 (float)(place.z * ANVIL_SIZE + z * SOUNDING_STEP),
                                 outline->soundings[z][x]});
    }
}

// Spreads through missing chunks only, so that nothing inland is read.
static void find_edges(Surveyor *surveyor, AnvilPos pos, Edges *edges)
{
    static const AnvilPos steps[] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    bool queued[WINDOW][WINDOW] = {0};
    AnvilPos queue[WINDOW * WINDOW] = {{0, 0}};
    queued[REACH][REACH] = true;
    for (int taken = 0, count = 1; taken < count; taken++) {
        for (size_t i = 0; i < COUNT_OF(steps); i++) {
            AnvilPos next = {queue[taken].x + steps[i].x, queue[taken].z + steps[i].z};
            if (abs(next.x) > REACH || abs(next.z) > REACH ||
                queued[next.z + REACH][next.x + REACH])
                continue;
            Outline outline =
                surveyor_outline(surveyor, (AnvilPos){pos.x + next.x, pos.z + next.z});
            if (outline.state == ANVIL_FINISHED) {
                add_edges(edges, &outline, next, steps[i]);
            } else {
                queued[next.z + REACH][next.x + REACH] = true;
                queue[count++] = next;
            }
        }
    }
}

static float ease(float from, float to, float part)
{
    float t = CLAMP(part, 0, 1);
    return from + (to - from) * t * t * (3 - 2 * t);
}

static Node node_at(const Edges *edges, float x, float z)
{
    float total = 0, height = 0, sunken = 0, nearest = FULL_WIDTH * FULL_WIDTH;
    Node node = {STORED_SEA_BED, 1, MATERIAL_SAND};
    ARRAY_EACH (edge, edges) {
        float square = (edge->x - x) * (edge->x - x) + (edge->z - z) * (edge->z - z);
        if (square >= FULL_WIDTH * FULL_WIDTH)
            continue;
        float closeness = 1 / (square + 1) - 1 / (FULL_WIDTH * FULL_WIDTH + 2);
        float weight = closeness * closeness;
        total += weight;
        height += weight * (float)edge->sounding.height;
        sunken += edge->sounding.is_sunken ? weight : 0;
        if (square < nearest) {
            nearest = square;
            node.material = edge->sounding.material;
        }
    }
    if (total == 0)
        return node;
    height /= total;
    float distance = sqrtf(nearest), crest = DYKE_CREST * FULL_WIDTH;
    float width = MIN(LEAST_WIDTH + RUN_PER_FALL * fabsf(height - STORED_SEA_BED), FULL_WIDTH);
    // A ravine or a pit at the edge is no reason for a dyke: nearly all of the edge must be sunken.
    if (sunken < 0.95F * total) {
        node.height = ease(height, STORED_SEA_BED, distance / width);
    } else {
        node.flood = distance - crest;
        node.height = distance < crest
                          ? ease(height, DYKE_TOP, distance / crest)
                          : ease(DYKE_TOP, STORED_SEA_BED, node.flood / (FULL_WIDTH - crest));
    }
    return node;
}

// Turf and snow go on down the slope, but the floor of a house does not.
static Material cover(Material inland, int32_t height, bool flooded)
{
    if (flooded && height <= BEACH_TOP)
        return MATERIAL_SAND;
    if (inland == MATERIAL_DIRT) // as it is under a tree
        return MATERIAL_GRASS;
    bool is_ground = material_info(inland)->group == MATERIAL_GROUP_GROUND;
    return is_ground ? inland : MATERIAL_STONE;
}

static Surface surface_at(const Node *nodes, int x, int z)
{
    const Node *corner = &nodes[z / NODE_STEP * NODES + x / NODE_STEP];
    float east = (float)(x % NODE_STEP) / NODE_STEP, south = (float)(z % NODE_STEP) / NODE_STEP;
    float height = 0, flood = 0;
    for (int i = 0; i < 4; i++) {
        float share = (i % 2 ? east : 1 - east) * (i / 2 ? south : 1 - south);
        height += share * corner[i / 2 * NODES + i % 2].height;
        flood += share * corner[i / 2 * NODES + i % 2].flood;
    }
    Surface surface = {.height = (int32_t)floorf(height + 0.5F)};
    surface.material = cover(corner->material, surface.height, flood > 0);
    surface.from_above =
        flood > 0 && surface.height < SEA_LEVEL ? MATERIAL_WATER : surface.material;
    return surface;
}

bool shore_plot(Surveyor *surveyor, AnvilPos pos, Plot *plot)
{
    Edges edges = {0};
    find_edges(surveyor, pos, &edges);
    Node nodes[NODES * NODES];
    for (int z = 0; z < NODES; z++) {
        for (int x = 0; x < NODES; x++)
            nodes[z * NODES + x] = node_at(&edges, (float)(x * NODE_STEP), (float)(z * NODE_STEP));
    }
    ARRAY_FREE(&edges);

    bool differs = false;
    plot->chunk = NULL;
    for (int column = 0; column < ANVIL_AREA; column++) {
        Surface surface = surface_at(nodes, column % ANVIL_SIZE, column / ANVIL_SIZE);
        differs |= surface.height != STORED_SEA_BED || surface.from_above != MATERIAL_WATER;
        plot->surfaces[column] = surface;
    }
    return differs;
}
