// A renderer on a hidden GL context, fed as a server would feed it, from land that the test makes.
// Any GL debug error aborts the program. For one thread; its creator destroys it.
#pragma once

#include "client/render/renderer.h"
#include "common/map.h"
#include "proto/codec.h"
#include "server/stream/rings.h"

// Builds any chunk of any level.
typedef struct {
    void (*build)(void *context, ChunkPos pos, Chunk *chunk);
    void *context;
} StageLand;

// Ground of one material up to a height in metres, and sea over what is below zero.
typedef struct {
    double (*height)(double x, double z);
    Material material;
    int32_t x, z; // where the function's origin is
} Landform;

// The ground must outlive it.
StageLand stage_ground(Landform *ground);

// Tests change `options` and `frame` freely; the next picture uses them.
typedef struct {
    RenderOptions options;
    Frame frame;
    View view;
    Renderer *renderer;

    StageLand land;
    Rings *rings;
    Codec *codec;
    Chunk *chunk;
    Map payloads;
} Stage;

// Its taker frees it.
typedef struct {
    int width, height;
    uint8_t *rgb;
    float *depths; // metres along the gaze
} Picture;

// Has the driver go by another name, so that the renderer works as it would on a GPU. Call it
// before the first stage.
void stage_pose_as_gpu(void);
// At noon, with the options of the lowest preset.
Stage *stage_create(StageLand land, View view, int width, int height);
void stage_destroy(Stage *stage);

// Both put the camera there and tell the renderer of the chunks that go with that, without updating
// it. A jump makes the exact cut; a move keeps to the hysteresis.
void stage_jump(Stage *stage, Point eye);
void stage_move(Stage *stage, Point eye);
// Changes level-0 voxels one at a time, as deltas.
void stage_fill(Stage *stage, VoxelBox box, Material material);
// Changes one without telling the renderer, and lends the chunk's new payload.
Blob *stage_change(Stage *stage, ChunkPos pos, VoxelChange change);

// Finishes all work first.
Picture stage_picture(Stage *stage);
// One frame as the game makes it: an update within the budget, then the drawing.
Picture stage_hurried_picture(Stage *stage);

void picture_free(Picture *picture);
const uint8_t *picture_at(const Picture *picture, int x, int y);
// The largest difference in any channel.
int colour_distance(const uint8_t *a, const uint8_t *b);
// Pixels that differ by more than a tolerance.
int picture_differences(const Picture *a, const Picture *b, int tolerance);
// Magenta pixels that have land above them in their column.
int picture_holes(const Picture *picture);
