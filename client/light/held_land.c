#include "client/light/held_land.h"

#include "common/world_height.h"

void held_land_open(HeldLand *land)
{
    *land = (HeldLand){.codec = codec_create(), .chunk = NEW(Chunk)};
}

void held_land_close(HeldLand *land)
{
    MAP_EACH (slot, &land->payloads)
        blob_release(slot->value);
    map_free(&land->payloads);
    blob_release(land->decoded);
    codec_destroy(land->codec);
    free(land->chunk);
}

bool held_land_put(HeldLand *land, ChunkPos pos, Blob *payload)
{
    Blob *old = map_remove(&land->payloads, chunk_key(pos));
    bool same = old && payload ? bytes_equal(blob_bytes(old), blob_bytes(payload)) : old == payload;
    if (payload)
        map_put(&land->payloads, chunk_key(pos), blob_retain(payload));
    blob_release(old);
    return !same;
}

// A payload that is not valid gives air, as it does on the screen.
static const Chunk *decode(HeldLand *land, Blob *payload)
{
    if (payload != land->decoded) {
        blob_release(land->decoded);
        land->decoded = blob_retain(payload);
        codec_decode(land->codec, blob_bytes(payload), land->chunk);
    }
    return land->chunk;
}

const Chunk *held_land_read(HeldLand *land, ChunkPos pos)
{
    Blob *payload = map_get(&land->payloads, chunk_key(pos));
    return payload ? decode(land, payload) : NULL;
}

static Blob *find_finest(const HeldLand *land, ChunkPos *pos)
{
    for (; pos->level < LEVEL_COUNT; *pos = chunk_parent(*pos)) {
        Blob *payload = map_get(&land->payloads, chunk_key(*pos));
        if (payload)
            return payload;
    }
    return NULL;
}

static void raise_to(int16_t *top, int32_t height)
{
    *top = (int16_t)MAX(*top, MIN(height, world_end_y()));
}

// `floor` and `size` are the cell's, in metres.
static void add_cell(ColumnTops *tops, Cell cell, int32_t floor, int32_t size)
{
    int32_t top = floor + size * cell_fill(cell) / FILL_STEPS;
    if (cell_is_wet(cell))
        raise_to(&tops->water, floor + size);
    if (material_is_opaque(cell.material))
        raise_to(&tops->canopy, top);
    if (material_stops_light(cell.material))
        raise_to(&tops->roof, top);
}

static void raise_tops(ColumnTops *tops, ColumnTops by)
{
    raise_to(&tops->roof, by.roof);
    raise_to(&tops->water, by.water);
    raise_to(&tops->canopy, by.canopy);
}

// Takes in the cells of a chunk that lie in `part`, a level-0 chunk within it.
static void add_cells(TopsTile *tile, const Chunk *chunk, int level, ChunkPos part)
{
    VoxelPos origin = chunk_origin(part);
    int32_t size = 1 << level, floor = floor_shift(origin.y, level) * size;
    int height = MAX(CHUNK_SIZE >> level, 1), width = MIN(size, CHUNK_SIZE);
    for (int z = 0; z < CHUNK_SIZE; z += width) {
        for (int x = 0; x < CHUNK_SIZE; x += width) {
            int first =
                cell_index_of_voxel((VoxelPos){origin.x + x, origin.y, origin.z + z}, level);
            ColumnTops tops = {HEIGHT_NONE, HEIGHT_NONE, HEIGHT_NONE};
            Material above = MATERIAL_AIR;
            for (int y = height - 1; y >= 0; above = chunk->material[first + y--])
                if (chunk->material[first + y] != above)
                    add_cell(&tops, chunk_cell(chunk, first + y), floor + y * size, size);
            for (int i = 0; i < width * width; i++)
                raise_tops(&tile->columns[(z + (i >> level)) * CHUNK_SIZE + x + (i & (width - 1))],
                           tops);
        }
    }
}

static int32_t lowest_roof(const TopsTile *tile)
{
    int32_t lowest = world_end_y();
    for (int column = 0; column < CHUNK_AREA; column++)
        lowest = MIN(lowest, tile->columns[column].roof);
    return lowest;
}

void held_land_find_tops(HeldLand *land, int32_t x, int32_t z, TopsTile *tile)
{
    for (int column = 0; column < CHUNK_AREA; column++)
        tile->columns[column] = (ColumnTops){HEIGHT_NONE, HEIGHT_NONE, HEIGHT_NONE};
    int32_t roofed_below = HEIGHT_NONE;
    for (int32_t top = world_end_y(); top > WORLD_MIN_Y; top -= CHUNK_SIZE) {
        ChunkPos part = {x, floor_shift(top - 1, CHUNK_SHIFT), z, 0}, pos = part;
        Blob *payload = find_finest(land, &pos);
        Material all;
        bool uniform = payload && payload_is_uniform(blob_bytes(payload), &all);
        if (!payload || (uniform && all == MATERIAL_AIR))
            continue;
        // Under a roof only pools are still of interest, and only those near enough to be seen.
        if (top <= roofed_below && (pos.level > 0 || (uniform && all != MATERIAL_WATER)))
            continue;
        add_cells(tile, decode(land, payload), pos.level, part);
        roofed_below = lowest_roof(tile);
    }
}
