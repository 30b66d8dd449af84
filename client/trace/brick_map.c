#include "client/trace/brick_map.h"

#include "client/trace/open_boxes.h"
#include "common/log.h"

_Static_assert(WORLD_END_X - WORLD_MIN_X == MAP_ROOTS << MAP_SHIFT &&
                   WORLD_END_Z - WORLD_MIN_Z == 1 << MAP_SHIFT,
               "the roots cover the world");

enum {
    ROOT_ENTRY_SHIFT = MAP_SHIFT - GRID_SHIFT,
};

// Rays read only its grid.
typedef struct {
    Entry grid[GRID_VOLUME];
    int used; // entries that hold anything
    bool stale;
} Directory;

_Static_assert(sizeof(Directory) <= PAGE_BYTES, "a directory takes one page");

static BrickMap *map_of(ChunkSink *sink)
{
    return CONTAINER_OF(sink, BrickMap, sink);
}

static void leave_out(BrickMap *map)
{
    if (map->left_out++ == 0)
        log_warning("the tracer's pool of %.4g MiB is full, so some land is left out; raise "
                    "trace_pool, or lower the quality",
                    (double)map->pool.page_limit * PAGE_BYTES / MIB);
}

static void *build(Workbench *bench, int level, size_t *size)
{
    PackedChunk *packed = pack_chunk(&bench->chunk, level, &bench->columns);
    *size = packed_chunk_size(packed->brick_count);
    return packed;
}

static void release_record(BrickPool *pool, PoolAddress address, int entry_count)
{
    const ChunkRecord *record = brick_pool_read(pool, address);
    for (int i = 0; i < entry_count; i++)
        if (record->grid[i] & ENTRY_PARTS)
            brick_pool_release(pool, record->grid[i] & ENTRY_ADDRESS);
    brick_pool_return_page(pool, address);
}

// Zero if the pool has no room for all of it.
static PoolAddress add_record(BrickPool *pool, const PackedChunk *packed)
{
    PoolAddress address = brick_pool_take_page(pool);
    if (!address)
        return 0;
    ChunkRecord *record = brick_pool_edit(pool, address);
    *record = packed->record;
    for (int i = 0; i < GRID_VOLUME; i++) {
        Entry *entry = &record->grid[i];
        if (!(*entry & ENTRY_PARTS))
            continue;
        PoolAddress brick = brick_pool_intern(pool, &packed->bricks[*entry & ENTRY_ADDRESS]);
        if (!brick) {
            release_record(pool, address, i);
            return 0;
        }
        *entry = (*entry & ~ENTRY_ADDRESS) | brick;
    }
    return address;
}

// A chunk's handle is its entry in a directory, without the level.
static SinkHandle keep(ChunkSink *sink, const void *built)
{
    const PackedChunk *packed = built;
    PoolAddress address = add_record(&map_of(sink)->pool, packed);
    if (address)
        return ENTRY_PARTS | (packed->has_lamps ? ENTRY_LAMPS : 0) | address;
    leave_out(map_of(sink));
    return 0;
}

static SinkHandle keep_uniform(ChunkSink *sink, Material material)
{
    (void)sink;
    return entry_of_cell((Cell){material, 0});
}

static void release(ChunkSink *sink, SinkHandle handle)
{
    if (handle & ENTRY_PARTS)
        release_record(&map_of(sink)->pool, handle & ENTRY_ADDRESS, GRID_VOLUME);
}

static VoxelPos place_in_map(VoxelPos voxel)
{
    return (VoxelPos){voxel.x + MAP_OFFSET.x, voxel.y + MAP_OFFSET.y, voxel.z + MAP_OFFSET.z};
}

static PoolAddress root_over(VoxelPos place)
{
    return (PoolAddress)(1 + (place.x >> MAP_SHIFT)) * PAGE_BRICKS;
}

// In a grid whose entries are 1 << shift metres wide.
static int index_of(VoxelPos place, int shift, int grid_shift)
{
    return grid_place(place.x >> shift, place.y >> shift, place.z >> shift, grid_shift);
}

static const Directory *read_directory(const BrickMap *map, PoolAddress address)
{
    return brick_pool_read(&map->pool, address);
}

static PoolAddress add_directory(BrickMap *map)
{
    PoolAddress address = brick_pool_take_page(&map->pool);
    if (address) {
        *(Directory *)brick_pool_edit(&map->pool, address) = (Directory){.stale = true};
        ARRAY_PUSH(&map->stale, address);
    }
    return address;
}

static void remove_directory(BrickMap *map, PoolAddress address)
{
    for (size_t i = 0; i < map->stale.count; i++)
        if (map->stale.items[i] == address)
            ARRAY_SWAP_REMOVE(&map->stale, i);
    brick_pool_return_page(&map->pool, address);
}

static bool holds_anything(Entry entry)
{
    return entry & (ENTRY_HELD | ENTRY_DIRECTORY);
}

static void set_entry(BrickMap *map, PoolAddress address, int index, Entry entry)
{
    Directory *directory = brick_pool_edit(&map->pool, address);
    directory->used += holds_anything(entry) - holds_anything(directory->grid[index]);
    directory->grid[index] = entry;
    if (!directory->stale)
        ARRAY_PUSH(&map->stale, address);
    directory->stale = true;
}

// Writes a chunk's entry, or zero, in or below a directory whose entries are 1 << shift metres
// wide.
static void put(BrickMap *map, PoolAddress address, int shift, ChunkPos pos, Entry entry)
{
    int index = index_of(place_in_map(chunk_origin(pos)), shift, GRID_SHIFT);
    int spread = CHUNK_SHIFT + pos.level - shift;
    if (spread >= 0) {
        for (int i = 0; i < 1 << 3 * spread; i++) {
            int mask = (1 << spread) - 1;
            set_entry(map, address,
                      index + grid_place(i & mask, i >> spread & mask, i >> 2 * spread, GRID_SHIFT),
                      entry);
        }
        return;
    }
    Entry above = read_directory(map, address)->grid[index];
    PoolAddress below = above & ENTRY_DIRECTORY ? above & ENTRY_ADDRESS : 0;
    if (!below && entry) {
        below = add_directory(map);
        if (below)
            set_entry(map, address, index, ENTRY_DIRECTORY | below);
        else
            leave_out(map);
    }
    if (!below)
        return;
    put(map, below, shift - GRID_SHIFT, pos, entry);
    if (read_directory(map, below)->used == 0) {
        remove_directory(map, below);
        set_entry(map, address, index, 0);
    }
}

static void put_from_root(BrickMap *map, ChunkPos pos, Entry entry)
{
    put(map, root_over(place_in_map(chunk_origin(pos))), ROOT_ENTRY_SHIFT, pos, entry);
    map->version++;
}

static void show(ChunkSink *sink, ChunkPos pos, SinkHandle handle)
{
    put_from_root(map_of(sink), pos, handle | ENTRY_HELD | (Entry)pos.level << ENTRY_LEVEL_SHIFT);
}

static void hide(ChunkSink *sink, ChunkPos pos)
{
    put_from_root(map_of(sink), pos, 0);
}

void brick_map_open(BrickMap *map, size_t limit_bytes)
{
    *map = (BrickMap){.sink = {build, keep, keep_uniform, show, hide, release}};
    brick_pool_open(&map->pool, limit_bytes);
    for (int root = 0; root < MAP_ROOTS; root++)
        add_directory(map);
}

void brick_map_close(BrickMap *map)
{
    brick_pool_close(&map->pool);
    ARRAY_FREE(&map->stale);
}

void brick_map_commit(BrickMap *map)
{
    ARRAY_EACH (address, &map->stale) {
        Directory *directory = brick_pool_edit(&map->pool, *address);
        open_boxes_fill(directory->grid, GRID_SHIFT);
        directory->stale = false;
    }
    map->stale.count = 0;
}

// Follows an entry of a directory down to the cell at a place.
static Material material_in_chunk(const BrickMap *map, Entry entry, VoxelPos place)
{
    int level = entry_level(entry);
    if (entry & ENTRY_PARTS) {
        const ChunkRecord *record = brick_pool_read(&map->pool, entry & ENTRY_ADDRESS);
        entry = record->grid[index_of(place, level + BRICK_SHIFT, GRID_SHIFT)];
    }
    if (entry & ENTRY_PARTS) {
        const Brick *brick = brick_pool_read(&map->pool, entry & ENTRY_ADDRESS);
        entry = brick->cells[index_of(place, level, BRICK_SHIFT)];
    }
    return entry_material(entry);
}

Material brick_map_material(const BrickMap *map, VoxelPos voxel)
{
    VoxelPos place = place_in_map(voxel);
    Entry entry = ENTRY_DIRECTORY | root_over(place);
    for (int shift = ROOT_ENTRY_SHIFT; entry & ENTRY_DIRECTORY; shift -= GRID_SHIFT)
        entry =
            read_directory(map, entry & ENTRY_ADDRESS)->grid[index_of(place, shift, GRID_SHIFT)];
    return material_in_chunk(map, entry, place);
}

typedef struct {
    const BrickMap *map;
    void (*visit)(void *context, VoxelPos voxel, Material lamp);
    void *context;
} LampSearch;

static bool has_lamps(Entry entry)
{
    return entry & ENTRY_PARTS ? entry & ENTRY_LAMPS : material_is_lamp(entry_material(entry));
}

// The lowest voxel of a grid's entry, whose entries are 1 << shift metres wide.
static VoxelPos corner_of(VoxelPos grid_corner, int index, int shift, int grid_shift)
{
    int mask = (1 << grid_shift) - 1;
    return (VoxelPos){grid_corner.x + ((index & mask) << shift),
                      grid_corner.y + (index >> 2 * grid_shift << shift),
                      grid_corner.z + ((index >> grid_shift & mask) << shift)};
}

static void search_chunk(const LampSearch *search, Entry entry, VoxelPos corner)
{
    const ChunkRecord *record =
        entry & ENTRY_PARTS ? brick_pool_read(&search->map->pool, entry & ENTRY_ADDRESS) : NULL;
    for (int brick = 0; brick < GRID_VOLUME; brick++) {
        if (record && !has_lamps(record->grid[brick]))
            continue;
        for (int cell = 0; cell < BRICK_VOLUME; cell++) {
            VoxelPos voxel =
                corner_of(corner_of(corner, brick, BRICK_SHIFT, GRID_SHIFT), cell, 0, BRICK_SHIFT);
            Material material = material_in_chunk(search->map, entry, place_in_map(voxel));
            if (material_is_lamp(material))
                search->visit(search->context, voxel, material);
        }
    }
}

static void search_directory(const LampSearch *search, PoolAddress address, int shift,
                             VoxelPos corner)
{
    for (int i = 0; i < GRID_VOLUME; i++) {
        Entry entry = read_directory(search->map, address)->grid[i];
        VoxelPos voxel = corner_of(corner, i, shift, GRID_SHIFT);
        if (entry & ENTRY_DIRECTORY)
            search_directory(search, entry & ENTRY_ADDRESS, shift - GRID_SHIFT, voxel);
        else if (entry_level(entry) == 0 && has_lamps(entry))
            search_chunk(search, entry, voxel);
    }
}

void brick_map_lamps(const BrickMap *map,
                     void (*visit)(void *context, VoxelPos voxel, Material lamp), void *context)
{
    for (int root = 0; root < MAP_ROOTS; root++) {
        VoxelPos corner = {WORLD_MIN_X + (root << MAP_SHIFT), -MAP_OFFSET.y, WORLD_MIN_Z};
        search_directory(&(LampSearch){map, visit, context}, root_over(place_in_map(corner)),
                         ROOT_ENTRY_SHIFT, corner);
    }
}
