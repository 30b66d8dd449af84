// What all shaders know of a frame: the camera, the light, the fog, and how far each effect goes.
// Plain data, laid out as shaders/scene.glsl declares it.
#pragma once

#include "client/occlusion/projection.h"
#include "client/render/renderer.h"

#define WATER_SIGHT 72.0F // metres at which water hides everything

// The bindings that the shaders name.
enum {
    UNIT_RECORDS,
    UNIT_SURFACES,
    UNIT_OCCUPANCY,
    UNIT_NOISE,
    UNIT_SHADOWS,
    UNIT_SPRITES,
    UNIT_CLOUDS,
    UNIT_SKY_LIGHT,
    UNIT_LAMP_LIGHT,
    UNIT_TOPS,
    UNIT_POOL,
    UNIT_OFFSCREEN, // and those after it
    UNIT_GHOST = 14,
    UNIT_DEPTHS = 15,
};

enum {
    BLOCK_SCENE,
    BLOCK_PALETTE,
    BLOCK_LIGHTING,
    BLOCK_TRACING,
};

enum {
    CASCADE_COUNT = 3,
};

typedef struct {
    float view_projection[4][4];
    float shadow_matrices[CASCADE_COUNT][4][4];
    float shadow_texels[4];
    float eye_fraction[3], eye_height;
    float anchor[3], seconds;
    float sun_direction[3], night;
    float light_direction[3], pixel_angle;
    float direct_light[3], fog_start;
    float sky_light[3], fog_end;
    float ground_light[3], haze_density;
    float zenith_colour[3], texture_range;
    float horizon_colour[3], occlusion_range;
    float glow_colour[3], scenery_range;
    float cloud_colour[3], slope_start;
    float deep_colour[3], sky_turn;
    float fading_part, unused[3];
} Scene;

// The farthest, in metres, that ambient occlusion goes with these options.
float scene_occlusion_limit(const RenderOptions *options);
// All but the shadows.
Scene scene_make(const Frame *frame, const Frustum *frustum, const View *view,
                 const RenderOptions *options);
