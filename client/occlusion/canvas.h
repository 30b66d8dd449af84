// A picture in ordinary memory, into which the quad culler paints land itself. It has found the
// pixels already, and llvmpipe would spend several times as long on finding them again.
//
// Plain data. Threads may share it if each keeps to its own columns, in whole groups. All zeros is
// an empty one; its creator frees it.
#pragma once

#include "client/occlusion/coverage_buffer.h"
#include "client/occlusion/projection.h"

enum {
    GROUP_PIXELS = 4, // side by side, which are painted at once

    TILE_LEVELS = 8,                    // mipmaps
    TILE_SIZE = 1 << (TILE_LEVELS - 1), // texels
    TILE_VOXELS = 8,                    // that it spans
};

// Both arrays have the top row first, as the target has. A PixelBox counts rows from the bottom.
typedef struct {
    int width, height;
    int stride;        // pixels from one row to the next
    uint32_t *colours; // 0xAARRGGBB
    float *depths;     // NEAR_PLANE over the distance; zero where nothing is painted
    void *memory;      // that holds both
} Canvas;

// A repeating texture and its mipmaps. A texel is 0xAARRGGBB, and 128 stands for a factor of one.
typedef struct {
    const uint32_t *levels[TILE_LEVELS];
    bool has_mipmaps; // or only the first level is read
} Tile;

// A Float4 has a value at each of a quad's corners, in the order of its slopes.
typedef struct {
    Float4 colour[3]; // red, green and blue, from 0 to 1

    // The rest is for the face of one voxel, and multiplies the colour. Without a tile it is
    // unused.
    const Tile *tile;
    Float4 tile_strength;
    Float4 corner_light;
    Float4 edge_light; // at the start and the end of the way across, and then of the way up
    float middle_light;
} QuadLook;

typedef struct {
    const Projector *projector;
    const DrawPlace *place;
    Quad quad;
    Float4 distances; // of its corners along the gaze, in any order
    const Span *spans;
    size_t span_count;
} QuadSeen;

// Does nothing if it has this shape already.
void canvas_shape(Canvas *canvas, int width, int height);
void canvas_free(Canvas *canvas);
void canvas_erase(Canvas *canvas, PixelBox box);

// Starts to fetch the pixels of some spans, which are far apart in memory.
void canvas_prefetch(const Canvas *canvas, const Span *spans, size_t count);
// Paints those of a quad's pixels that are open, and have nothing nearer. Returns how many.
size_t canvas_paint(Canvas *canvas, const CoverageBuffer *coverage, const QuadSeen *seen,
                    const QuadLook *look);

// A box without its rows at either end in which nothing is painted.
PixelBox canvas_painted_box(const Canvas *canvas, PixelBox box);
