#include "client/render/occupancy.h"

#include <string.h>

enum {
    PROBE_REACH = 1, // voxels beyond itself that a face looks
    SOLID = 255,
};

void occupancy_shape(Occupancy *occupancy, Driver *driver, double range)
{
    int chunks = 2;
    while (chunks < OCCUPANCY_MAX_CHUNKS && (chunks - 1) * CHUNK_SIZE < 2 * (range + PROBE_REACH))
        chunks *= 2;
    if (chunks == occupancy->chunks)
        return;
    occupancy_close(occupancy);
    *occupancy = (Occupancy){.driver = driver, .chunks = chunks};
    int edge = chunks * CHUNK_SIZE;
    glCreateTextures(GL_TEXTURE_3D, 1, &occupancy->texture);
    glTextureStorage3D(occupancy->texture, 1, GL_R8, edge, edge, edge);
    glTextureParameteri(occupancy->texture, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glClearTexImage(occupancy->texture, 0, GL_RED, GL_UNSIGNED_BYTE, NULL);
}

void occupancy_close(Occupancy *occupancy)
{
    glDeleteTextures(1, &occupancy->texture);
}

static OccupancyBrick *brick_of(Occupancy *occupancy, ChunkPos pos)
{
    int mask = occupancy->chunks - 1;
    return &occupancy->bricks[pos.z & mask][pos.x & mask][pos.y & mask];
}

// The texture's axes are y, x and z: the order of a chunk's cells.
static void write_cube(Occupancy *occupancy, VoxelPos corner, int edge, const uint8_t *texels)
{
    int mask = occupancy->chunks * CHUNK_SIZE - 1;
    driver_enter(occupancy->driver);
    glTextureSubImage3D(occupancy->texture, 0, corner.y & mask, corner.x & mask, corner.z & mask,
                        edge, edge, edge, GL_RED, GL_UNSIGNED_BYTE, texels);
    driver_leave(occupancy->driver, (size_t)edge * edge * edge);
}

static void on_chunk_changed(void *context, ChunkPos pos)
{
    OccupancyBrick *brick = brick_of(context, pos);
    brick->current &= brick->key != chunk_key(pos);
}

static void on_voxel_changed(void *context, VoxelPos voxel, Material material)
{
    ChunkPos pos = chunk_of_voxel(voxel, 0);
    OccupancyBrick *brick = brick_of(context, pos);
    if (!brick->current || brick->key != chunk_key(pos))
        return;
    brick->all_empty = brick->all_solid = false;
    write_cube(context, voxel, 1, &(uint8_t){material_is_opaque(material) ? SOLID : 0});
}

NearBandListener occupancy_listener(Occupancy *occupancy)
{
    return (NearBandListener){on_chunk_changed, on_voxel_changed, occupancy};
}

static void mark_solids(uint8_t *restrict texels, const Material *restrict voxels)
{
    for (int index = 0; index < CHUNK_VOLUME; index++)
        texels[index] = material_is_opaque(voxels[index]) ? SOLID : 0;
}

// False if the texture held the right thing already. A chunk that is not near counts as empty.
static bool refill(Occupancy *occupancy, ChunkPos pos, const Frontier *source)
{
    OccupancyBrick *brick = brick_of(occupancy, pos);
    bool uniform = !source || !source->voxels;
    bool solid = source && material_is_opaque(source->uniform);
    bool unchanged = uniform && (solid ? brick->all_solid : brick->all_empty);
    *brick = (OccupancyBrick){chunk_key(pos), true, uniform && !solid, uniform && solid};
    if (unchanged)
        return false;
    if (uniform)
        memset(occupancy->staging, solid ? SOLID : 0, CHUNK_VOLUME);
    else
        mark_solids(occupancy->staging, source->voxels);
    write_cube(occupancy, chunk_origin(pos), CHUNK_SIZE, occupancy->staging);
    return true;
}

// Returns how many more it may fill.
static int fill_within(Occupancy *occupancy, const NearBand *band, Point eye, double range,
                       int most)
{
    ChunkPos low =
        chunk_of_voxel(voxel_of_point((Point){eye.x - range, eye.y - range, eye.z - range}), 0);
    ChunkPos high =
        chunk_of_voxel(voxel_of_point((Point){eye.x + range, eye.y + range, eye.z + range}), 0);
    for (ChunkPos pos = low; pos.z <= high.z; pos.z++) {
        for (pos.x = low.x; pos.x <= high.x; pos.x++) {
            for (pos.y = low.y; pos.y <= high.y; pos.y++) {
                const OccupancyBrick *brick = brick_of(occupancy, pos);
                if ((brick->current && brick->key == chunk_key(pos)) ||
                    chunk_distance(pos, eye) > range)
                    continue;
                if (refill(occupancy, pos, near_band_voxels(band, pos)) && --most == 0)
                    return 0;
            }
        }
    }
    return most;
}

void occupancy_follow(Occupancy *occupancy, const NearBand *band, Point eye, double range, int most)
{
    // After a teleport it takes many frames, so what is at hand comes first.
    most = fill_within(occupancy, band, eye, MIN(range, CHUNK_SIZE), most);
    if (most > 0)
        fill_within(occupancy, band, eye, range + PROBE_REACH, most);
}
