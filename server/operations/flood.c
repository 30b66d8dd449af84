#include "server/operations/flood.h"

#include "server/voxels/boxes.h"

#include <inttypes.h>

// What the flood has reached of one chunk: a bit for each voxel of each column.
typedef struct {
    uint32_t wet[CHUNK_AREA];
    uint32_t inflow[CHUNK_AREA]; // from its neighbours, since it was last read
    bool queued;
} Basin;

typedef struct {
    Operation operation;
    VoxelPos start;
    int radius;
    Map basins; // by chunk_key
    int64_t voxels;
} Flood;

static void pour(Flood *flood, ChunkPos pos, int column, uint32_t bits)
{
    if (!bits || !chunk_in_world(pos) || chunk_origin(pos).y > flood->start.y)
        return;
    Basin *basin = map_get(&flood->basins, chunk_key(pos));
    if (!basin) {
        basin = NEW(Basin);
        map_put(&flood->basins, chunk_key(pos), basin);
    }
    bits &= ~basin->wet[column];
    basin->inflow[column] |= bits;
    if (bits && !basin->queued) {
        basin->queued = true;
        ARRAY_PUSH(&flood->operation.reads, pos);
    }
}

// Spreads bits up and down a column, as far as it is open.
static uint32_t spread(uint32_t bits, uint32_t open)
{
    for (uint32_t before = 0; bits != before;) {
        before = bits;
        bits |= (bits << 1 | bits >> 1) & open;
    }
    return bits;
}

static void find_open(const Flood *flood, ChunkPos pos, const Chunk *chunk, uint32_t *open,
                      uint32_t *air)
{
    int height = MIN(flood->start.y - chunk_origin(pos).y + 1, CHUNK_SIZE);
    for (int column = 0; column < CHUNK_AREA; column++) {
        open[column] = air[column] = 0;
        for (int y = 0; y < height; y++) {
            Material material = chunk->material[column * CHUNK_SIZE + y];
            open[column] |= (uint32_t)!material_is_solid(material) << y;
            air[column] |= (uint32_t)(material == MATERIAL_AIR) << y;
        }
    }
}

// Passes water that has just reached a column on to the six sides of it.
static void overflow(Flood *flood, Basin *basin, ChunkPos pos, int column, uint32_t bits)
{
    static const struct {
        Face face;
        int east, south;
    } sides[] = {{FACE_WEST, -1, 0}, {FACE_EAST, 1, 0}, {FACE_NORTH, 0, -1}, {FACE_SOUTH, 0, 1}};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        int x = column % CHUNK_SIZE + sides[i].east, z = column / CHUNK_SIZE + sides[i].south;
        int next = (z & (CHUNK_SIZE - 1)) * CHUNK_SIZE + (x & (CHUNK_SIZE - 1));
        if (x >= 0 && x < CHUNK_SIZE && z >= 0 && z < CHUNK_SIZE)
            basin->inflow[next] |= bits;
        else
            pour(flood, chunk_neighbour(pos, sides[i].face), next, bits);
    }
    pour(flood, chunk_neighbour(pos, FACE_DOWN), column, bits << (CHUNK_SIZE - 1));
    pour(flood, chunk_neighbour(pos, FACE_UP), column, bits >> (CHUNK_SIZE - 1));
}

static bool check_bounds(const Flood *flood, VoxelPos reached, Error *error)
{
    if (MAX(abs(reached.x - flood->start.x), abs(reached.z - flood->start.z)) > flood->radius)
        return error_set(error,
                         "the water would run more than %d m, by way of %d,%d,%d: close the basin,"
                         " or lower the level",
                         flood->radius, reached.x, reached.y, reached.z);
    return flood->voxels <= flood->operation.max_voxels ||
           error_set(error, "that basin holds more than the %" PRId64 " voxels that you may fill",
                     flood->operation.max_voxels);
}

static bool read_basin(Operation *operation, ChunkPos pos, const Chunk *chunk, Error *error)
{
    Flood *flood = (Flood *)operation;
    if (flood->basins.count == 0) {
        int index = cell_index_of_voxel(flood->start, 0);
        if (material_is_solid(chunk->material[index]))
            return error_set(error, "that place is solid: name one that the water should fill");
        pour(flood, pos, index / CHUNK_SIZE, 1U << index % CHUNK_SIZE);
    }
    Basin *basin = map_get(&flood->basins, chunk_key(pos));
    uint32_t open[CHUNK_AREA], air[CHUNK_AREA];
    find_open(flood, pos, chunk, open, air);
    for (bool rising = true; rising;) {
        rising = false;
        for (int column = 0; column < CHUNK_AREA; column++) {
            uint32_t dry = open[column] & ~basin->wet[column];
            uint32_t bits = spread(basin->inflow[column] & dry, dry);
            basin->inflow[column] = 0;
            if (!bits)
                continue;
            rising = true;
            basin->wet[column] |= bits;
            flood->voxels += __builtin_popcount(bits & air[column]);
            overflow(flood, basin, pos, column, bits);
            if (!check_bounds(flood, chunk_voxel_at(pos, column * CHUNK_SIZE + __builtin_ctz(bits)),
                              error))
                return false;
        }
    }
    basin->queued = false;
    return flood->basins.count <= OPERATION_MAX_CHUNKS ||
           error_set(error, "that basin touches more than %d chunks", OPERATION_MAX_CHUNKS);
}

static bool plan_flood(Operation *operation, Error *error)
{
    (void)error;
    MAP_EACH (slot, &((Flood *)operation)->basins)
        ARRAY_PUSH(&operation->targets, chunk_box(chunk_of_key(slot->key)));
    return true;
}

static void paint_flood(const Operation *operation, ChunkPos pos, Chunk *chunk)
{
    const Basin *basin = map_get(&((const Flood *)operation)->basins, chunk_key(pos));
    for (int index = 0; index < CHUNK_VOLUME; index++) {
        if (basin->wet[index / CHUNK_SIZE] >> index % CHUNK_SIZE & 1 &&
            chunk->material[index] == MATERIAL_AIR)
            chunk->material[index] = MATERIAL_WATER;
    }
}

static void release_flood(Operation *operation)
{
    Flood *flood = (Flood *)operation;
    MAP_EACH (slot, &flood->basins)
        free(slot->value);
    map_free(&flood->basins);
}

Operation *flood_fill_create(VoxelPos start, int radius)
{
    static const OperationSteps steps = {read_basin, plan_flood, paint_flood, release_flood};
    Flood *flood = operation_create(sizeof *flood, &steps, "flood", (VoxelBox){start, start});
    flood->operation.source = (VoxelBox){start, start};
    flood->operation.material = MATERIAL_WATER;
    flood->start = start;
    flood->radius = radius;
    return &flood->operation;
}
