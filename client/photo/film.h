// One tile of a photo on the GPU: the sums of its samples, and the passes that add to them, denoise
// them and make them a picture.
//
// For the thread whose context is current. All zeros has nothing yet; its creator frees it.
#pragma once

#include "client/photo/lamp_tree.h"
#include "client/render/offscreen.h"
#include "client/render/pipeline.h"

enum {
    FILM_DENOISE_ROUNDS = 5,
    FILM_APRON = 1 << FILM_DENOISE_ROUNDS, // pixels that the denoiser may look beyond one
};

#define FURNACE_RADIANCE 0.5

// As shaders/shot.glsl declares it.
typedef struct {
    float right[3], pixel_size;
    float up[3], focusing;
    float forward[3], exposure;
    float lens[2], jitter[2];
    int32_t corner[2];
    float middle[2];
    int32_t sample_number, lamp_count, unused[2];
} Shot;

// What the paths' program is built for.
enum {
    FILM_UNDERWATER = 1 << 0,
    FILM_LAMPS = 1 << 1,
    FILM_FURNACE = 1 << 2,
    FILM_KINDS = 1 << 3,
};

typedef struct {
    Offscreen sums;
    Offscreen props;     // figures and plants, for the sample under way
    Offscreen lights[2]; // the denoiser's, in turns
    Target picture;
    GLuint paths[FILM_KINDS], unmix, denoise, develop;
    unsigned kind;
    StreamBuffer shot, lamps;
    GLuint lamp_texture;
} Film;

// Makes it ready for tiles of a size, with these lamps. FILM_LAMPS follows from them.
bool film_load(Film *film, Pipeline *pipeline, int width, int height, unsigned kind,
               const LampTree *lamps, Error *error);
void film_free(Film *film);

// The rest needs the pipeline to have planned the photo's frame.

void film_clear(Film *film);
// Adds one sample to some rows. Those of one sample go in order, from row zero.
void film_expose(Film *film, Pipeline *pipeline, const Shot *shot, int first_row, int rows);
// Draws film->picture.
void film_develop(Film *film, Pipeline *pipeline, const Shot *shot, bool denoise);

// The caller frees the buffer, which the result points into.
ProgramDesc film_path_program(unsigned kind, Buffer *defines);
