#include "client/render/lighting.h"

#include <stdlib.h>
#include <string.h>

enum {
    PROBE_REACH = 2,        // metres beyond a point that its light is read
    MAX_PROMPT_VOXELS = 64, // a larger edit waits for the thread
};

static int chunks_for(bool rich)
{
    return rich ? VOLUME_MAX_CHUNKS : PLAIN_VOLUME_CHUNKS;
}

float lighting_reach(bool rich)
{
    return (float)(chunks_for(rich) - 1) * CHUNK_SIZE / 2;
}

static GLuint create_volume(int edge, GLenum format)
{
    GLuint texture;
    glCreateTextures(GL_TEXTURE_3D, 1, &texture);
    glTextureStorage3D(texture, 1, format, edge, edge, edge);
    glTextureParameteri(texture, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTextureParameteri(texture, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glClearTexImage(texture, 0, GL_RED_INTEGER, GL_UNSIGNED_BYTE, NULL);
    return texture;
}

bool lighting_open(Lighting *lighting, Driver *driver, Error *error)
{
    *lighting = (Lighting){.driver = driver,

                           .no_lamps = create_volume(1, GL_RGBA8UI)};
    glCreateTextures(GL_TEXTURE_2D, 1, &lighting->tops);
    glTextureStorage2D(lighting->tops, 1, GL_RG16I, MAP_EDGE, MAP_EDGE);
    glTextureParameteri(lighting->tops, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTextureParameteri(lighting->tops, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    lighting->thread = light_thread_create(error);
    return lighting->thread != NULL;
}

void lighting_close(Lighting *lighting)
{
    light_thread_destroy(lighting->thread);
    GLuint textures[] = {lighting->sky, lighting->tops, lighting->lamps, lighting->no_lamps};
    glDeleteTextures(COUNT_OF(textures), textures);
    stream_buffer_free(&lighting->buffer);
    free(lighting->copy);
}

static int wrap(int32_t value, int edge)
{
    return (value % edge + edge) % edge;
}

// Where a patch wraps round, it is written in parts: this is the one before or after the seam.
typedef struct {
    int first; // in the texture
    int skip, count;
} Part;

static Part part_of(int32_t min, int32_t size, int edge, bool after)
{
    int before = MIN(size, edge - wrap(min, edge));
    return after ? (Part){0, before, size - before} : (Part){wrap(min, edge), 0, before};
}

static void copy_sky(LightCopy *copy, Part x, Part y, Part z, VoxelPos size, const uint8_t *texels)
{
    for (int k = 0; k < z.count; k++) {
        for (int i = 0; i < x.count; i++) {
            uint8_t *column = &copy->sky[z.first + k][x.first + i][y.first];
            if (texels)
                memcpy(column, texels + (size_t)(k * size.x + i) * size.y, y.count);
            else
                memset(column, 0, y.count);
        }
    }
}

// The texture's axes are y, x and z: the order of a chunk's cells. NULL writes zeros.
static void write_box(Lighting *lighting, GLuint texture, VoxelBox box, int channels,
                      const uint8_t *texels)
{
    VoxelPos size = box_size(box);
    GLenum format = channels == 1 ? GL_RED_INTEGER : GL_RGBA_INTEGER;
    glPixelStorei(GL_UNPACK_ROW_LENGTH, size.y);
    glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, size.x);
    for (int octant = 0; octant < 8; octant++) {
        Part x = part_of(box.min.x, size.x, lighting->edge, octant & 1);
        Part y = part_of(box.min.y, size.y, lighting->edge, octant & 2);
        Part z = part_of(box.min.z, size.z, lighting->edge, octant & 4);
        size_t skipped = (size_t)((z.skip * size.x + x.skip) * size.y + y.skip) * channels;
        if (x.count == 0 || y.count == 0 || z.count == 0)
            continue;
        if (lighting->copy && texture == lighting->sky)
            copy_sky(lighting->copy, x, y, z, size, texels ? texels + skipped : NULL);
        if (texels)
            glTextureSubImage3D(texture, 0, y.first, x.first, z.first, y.count, x.count, z.count,
                                format, GL_UNSIGNED_BYTE, texels + skipped);
        else
            glClearTexSubImage(texture, 0, y.first, x.first, z.first, y.count, x.count, z.count,
                               format, GL_UNSIGNED_BYTE, NULL);
    }
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, 0);
}

// Returns the bytes that it uploaded.
static size_t write_patch(Lighting *lighting, const LightPatch *patch)
{
    if (patch->lamps && !lighting->lamps)
        lighting->lamps = create_volume(lighting->edge, GL_RGBA8UI);
    write_box(lighting, lighting->sky, patch->box, 1, patch->sky);
    if (lighting->lamps)
        write_box(lighting, lighting->lamps, patch->box, 4, (const uint8_t *)patch->lamps);
    VoxelPos size = box_size(patch->box);
    return (size_t)size.x * size.y * size.z * (patch->lamps ? 5 : 1);
}

static void write_tops(Lighting *lighting, const TopsPatch *patch)
{
    int x = wrap(patch->x, MAP_TILES) * CHUNK_SIZE, z = wrap(patch->z, MAP_TILES) * CHUNK_SIZE;
    glTextureSubImage2D(lighting->tops, 0, x, z, CHUNK_SIZE, CHUNK_SIZE, GL_RG_INTEGER, GL_SHORT,
                        patch->heights);
    for (size_t row = 0; lighting->copy && row < CHUNK_SIZE; row++)
        memcpy(&lighting->copy->map[z + row][x], &patch->heights[row * CHUNK_SIZE],
               CHUNK_SIZE * sizeof(MapColumn));
}

// For a new volume, which is blank. The map outlives it.
static void renew_copy(Lighting *lighting)
{
    free(lighting->copy);
    lighting->copy = NULL;
    if (!lighting->driver->is_software || lighting->edge != PLAIN_VOLUME_EDGE)
        return;
    lighting->copy = NEW(LightCopy);
    glGetTextureImage(lighting->tops, 0, GL_RG_INTEGER, GL_SHORT, sizeof lighting->copy->map,
                      lighting->copy->map);
}

static void apply(Lighting *lighting, const LightUpdate *update)
{
    driver_enter(lighting->driver);
    if (lighting->edge != update->chunks * CHUNK_SIZE) {
        glDeleteTextures(1, &lighting->sky);
        glDeleteTextures(1, &lighting->lamps);
        lighting->edge = update->chunks * CHUNK_SIZE;
        lighting->sky = create_volume(lighting->edge, GL_R8UI);
        lighting->lamps = 0;
        renew_copy(lighting);
    }
    size_t bytes = update->tops.count * sizeof update->tops.items->heights;
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    ARRAY_EACH (patch, &update->patches)
        bytes += write_patch(lighting, patch);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 4);
    ARRAY_EACH (patch, &update->tops)
        write_tops(lighting, patch);
    driver_leave(lighting->driver, bytes);
}

static bool is_in_volume(const Lighting *lighting, VoxelPos voxel)
{
    VoxelPos eye = lighting->focus.eye;
    int away = MAX(abs(voxel.x - eye.x), MAX(abs(voxel.y - eye.y), abs(voxel.z - eye.z)));
    return (float)away < lighting->block.volume_range;
}

void lighting_edit(Lighting *lighting, ChunkPos pos, Blob *payload, const VoxelChange *changes,
                   size_t count)
{
    light_thread_edit(lighting->thread, pos, payload, changes, count);
    if (pos.level != 0 || count > MAX_PROMPT_VOXELS)
        return;
    for (const VoxelChange *change = changes; change < changes + count; change++) {
        VoxelPos voxel = chunk_voxel_at(pos, change->index);
        if (material_stops_light(change->material) && is_in_volume(lighting, voxel))
            write_box(lighting, lighting->sky, (VoxelBox){voxel, voxel}, 1, NULL);
    }
}

// Keeps the nearest, in order.
static void add_hand_lamp(LightFocus *focus, double distances[MAX_HAND_LAMPS], Point lamp,
                          Point eye)
{
    double distance = point_distance(lamp, eye);
    int place = focus->hand_lamp_count;
    while (place > 0 && distances[place - 1] > distance)
        place--;
    if (place == MAX_HAND_LAMPS || !(distance < focus->chunks * CHUNK_SIZE / 2.0))
        return;
    focus->hand_lamp_count = MIN(focus->hand_lamp_count + 1, MAX_HAND_LAMPS);
    for (int i = focus->hand_lamp_count - 1; i > place; i--) {
        focus->hand_lamps[i] = focus->hand_lamps[i - 1];
        distances[i] = distances[i - 1];
    }
    focus->hand_lamps[place] = voxel_of_point(lamp);
    distances[place] = distance;
}

static LightFocus focus_of(const Frame *frame, bool rich)
{
    LightFocus focus = {.eye = voxel_of_point(frame->camera.eye), .chunks = chunks_for(rich)};
    double distances[MAX_HAND_LAMPS] = {0};
    for (size_t i = 0; i < frame->figure_count; i++) {
        Point lamp = frame->figures[i].position;
        lamp.y += BODY_EYE_HEIGHT;
        if (frame->figures[i].hand_lamp)
            add_hand_lamp(&focus, distances, lamp, frame->camera.eye);
    }
    return focus;
}

static float wrap_metres(double value, int edge)
{
    return (float)(value - edge * floor(value / edge));
}

static LightBlock block_of(const LightUpdate *update, const Frame *frame, const View *view)
{
    Point eye = frame->camera.eye;
    int edge = MAX(update->chunks, 1) * CHUNK_SIZE;
    // However the windows lie, they reach this far, so the ranges are steady as the eye moves.
    double volume_range = MIN((edge - CHUNK_SIZE) / 2, view->radius[0]);
    double map_range = (MAP_EDGE - CHUNK_SIZE) / 2.0;
    VoxelPos min = update->map.min, max = update->map.max;
    volume_range = fmin(volume_range, light_update_range(update, eye)) - PROBE_REACH;
    map_range = fmin(map_range,
                     fmin(fmin(eye.x - min.x, max.x - eye.x), fmin(eye.z - min.z, max.z - eye.z)));
    int32_t surface = update->eye_water >= eye.y ? update->eye_water : SEA_LEVEL;
    LightBlock block = {
        .volume_eye = {wrap_metres(eye.x, edge), wrap_metres(eye.y, edge),
                       wrap_metres(eye.z, edge)},
        .volume_edge = (float)edge,
        .map_eye = {wrap_metres(eye.x, MAP_EDGE), wrap_metres(eye.z, MAP_EDGE)},
        .map_range = (float)fmax(map_range - PROBE_REACH, 0),
        .volume_range = (float)fmax(volume_range, 0),
        .eye_depth = (float)fmax(surface - eye.y, 0),
        .hand_lamp = frame->hand_lamp,
        .has_lamps = update->has_lamps,
    };
    for (int channel = 0; channel < 4; channel++)
        block.eye_levels[channel] = update->eye_levels[channel];
    block.eye_brightness = powf(block.eye_levels[3] / LIGHT_FULL, 3);
    return block;
}

bool lighting_work(Lighting *lighting, bool wait)
{
    if (light_thread_collect(lighting->thread, wait))
        apply(lighting, light_thread_update(lighting->thread));
    return lighting->focus.chunks > 0 && light_thread_start(lighting->thread, &lighting->focus);
}

void lighting_follow(Lighting *lighting, const Frame *frame, const View *view, bool rich, bool wait)
{
    wait |= lighting->focus.chunks == 0; // or whoever joins in a cave would see it daylit first
    lighting->focus = focus_of(frame, rich);
    while (lighting_work(lighting, wait) && wait)
        continue;
    lighting->block = block_of(light_thread_update(lighting->thread), frame, view);
}

bool lighting_settled(const Lighting *lighting)
{
    return lighting->focus.chunks == 0 || light_thread_settled(lighting->thread);
}

void lighting_bind(Lighting *lighting)
{
    stream_buffer_fill(&lighting->buffer, lighting->driver, &lighting->block, sizeof(LightBlock));
    glBindBufferBase(GL_UNIFORM_BUFFER, BLOCK_LIGHTING, lighting->buffer.name);
    glBindTextureUnit(UNIT_SKY_LIGHT, lighting->sky ? lighting->sky : lighting->no_lamps);
    glBindTextureUnit(UNIT_LAMP_LIGHT, lighting->lamps ? lighting->lamps : lighting->no_lamps);
    glBindTextureUnit(UNIT_TOPS, lighting->tops);
}

bool lighting_is_plain_daylight(const Lighting *lighting)
{
    return lighting->block.has_lamps + lighting->block.hand_lamp == 0 &&
           lighting->edge <= PLAIN_VOLUME_EDGE;
}
