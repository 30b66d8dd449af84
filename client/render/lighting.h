// The light around the eye, on the GPU: textures that wrap round, which the light's thread keeps up
// to date from the replica's events alone. shaders/light.glsl reads them.
//
// For the thread whose context is current. Its creator closes it, even if opening fails.
#pragma once

#include "client/light/light_thread.h"
#include "client/render/scene.h"
#include "client/render/stream_buffer.h"

enum {
    MAP_EDGE = MAP_TILES * CHUNK_SIZE, // columns
    PLAIN_VOLUME_CHUNKS = 4,
    PLAIN_VOLUME_EDGE = PLAIN_VOLUME_CHUNKS * CHUNK_SIZE, // voxels
};

// A texel of the map.
typedef struct {
    int16_t roof, water;
} MapColumn;

// What the textures of the sky's light hold, for shading on the CPU.
typedef struct {
    uint8_t sky[PLAIN_VOLUME_EDGE][PLAIN_VOLUME_EDGE][PLAIN_VOLUME_EDGE]; // by z, x and y
    MapColumn map[MAP_EDGE][MAP_EDGE];                                    // by z and x
} LightCopy;

// As shaders/light.glsl declares it.
typedef struct {
    float volume_eye[3], volume_edge;
    float map_eye[2], map_range, volume_range;
    float eye_levels[4];
    float eye_depth, eye_brightness, hand_lamp, has_lamps;
} LightBlock;

typedef struct {
    Driver *driver;
    LightThread *thread; // give it the replica's events
    LightFocus focus;    // of the last frame
    int edge;            // of the volume, in voxels
    GLuint sky, tops;

    GLuint lamps;    // zero until the first lamp, since it is four times the size of `sky`
    GLuint no_lamps; // stands in for it
    LightCopy *copy; // only in software, and with the volume that plain shading has
    StreamBuffer buffer;
    LightBlock block;
} Lighting;

bool lighting_open(Lighting *lighting, Driver *driver, Error *error);
void lighting_close(Lighting *lighting);

// Passes the replica's event on to the thread. Plain shading takes its ambient occlusion from the
// volume, so a voxel that is placed goes into it at once.
void lighting_edit(Lighting *lighting, ChunkPos pos, Blob *payload, const VoxelChange *changes,
                   size_t count);

// Takes in what the thread has finished, and starts it again. False if it has nothing to do.
bool lighting_work(Lighting *lighting, bool wait);
// The same, for the eye of a new frame. With `wait`, and for the first frame, the light is complete
// when it returns.
void lighting_follow(Lighting *lighting, const Frame *frame, const View *view, bool rich,
                     bool wait);
// True before the first frame, too: until then there is no eye to light.
bool lighting_settled(const Lighting *lighting);
void lighting_bind(Lighting *lighting);

// These two need the copy. `voxel` is x, y and z in the volume, which wraps round.
static inline int lighting_sky_at(const Lighting *lighting, Int4 voxel)
{
    voxel &= PLAIN_VOLUME_EDGE - 1;
    return lighting->copy->sky[voxel[2]][voxel[0]][voxel[1]];
}

// The column at some metres from the eye, within the map's range.
static inline MapColumn lighting_map_at(const Lighting *lighting, float x, float z)
{
    const float *eye = lighting->block.map_eye;
    return lighting->copy
        ->map[(int)(z + eye[1] + MAP_EDGE) % MAP_EDGE][(int)(x + eye[0] + MAP_EDGE) % MAP_EDGE];
}

// Metres from the eye beyond which the volume is never read.
float lighting_reach(bool rich);

// True if only the sky lights the frame, and the volume has the size that it has with plain
// shading.
bool lighting_is_plain_daylight(const Lighting *lighting);
