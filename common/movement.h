// How a player's body moves. The server runs this function and the client predicts with it.
#pragma once

#include "common/coords.h"
#include "common/material.h"

enum {
    MOVE_RATE = 50,        // steps a second
    MOVE_CEILING = 16384,  // metres: flight goes on above the highest voxel
    MOVE_FASTEST = 100000, // metres a second: what even an operator cannot exceed
};

#define MOVE_STEP_SECONDS (1.0 / MOVE_RATE)
#define BODY_HALF_WIDTH 0.3
#define BODY_HEIGHT 1.8
#define BODY_EYE_HEIGHT 1.62
#define BODY_WALK_SPEED 4.5
#define BODY_RUN_SPEED 8.0

typedef enum {
    MOVE_WALK,  // under gravity; swims in water
    MOVE_FLY,   // hovers, and is stopped by the land
    MOVE_GHOST, // hovers, and passes through it
    MOVE_MODE_COUNT,
} MoveMode;

// What a player wants during one step.
typedef struct {
    // The wished velocity in world axes, m/s. On foot it is capped at a run, and a y above zero
    // jumps or swims up while one below dives.
    float x, y, z;
    float yaw, pitch;
    MoveMode mode;
} MoveInput;

typedef struct {
    Point position; // between the feet
    Point velocity;
    float yaw, pitch;
    MoveMode mode;
    bool on_ground;
    bool in_water;
} Body;

typedef enum {
    SPACE_AIR,
    SPACE_WATER,
    SPACE_SOLID,
    SPACE_UNKNOWN, // has not arrived: a walker waits for it, a flyer passes
} Space;

static inline Space space_of_material(Material material)
{
    return material_is_solid(material)  ? SPACE_SOLID
           : material == MATERIAL_WATER ? SPACE_WATER
                                        : SPACE_AIR;
}

// How the movement function sees the land. It asks only about voxels in the world.
typedef struct {
    Space (*space_at)(void *context, VoxelPos voxel);
    void *context;
} LandProbe;

// Advances a body by one step. The input's numbers must be finite. Flight is capped at `top_speed`.
void body_step(Body *body, const MoveInput *input, double top_speed, LandProbe land);

// True if a body there overlaps nothing solid.
bool body_fits(Point position, LandProbe land);
// Takes a body into the next slice, whose land is given, climbing a ledge if need be. False, and
// the body is as it was, if there is no room.
bool body_step_across(Body *body, LandProbe land);

// The nearest place where a body may be.
Point body_clamp_position(Point position);
// The voxels that a body overlaps.
VoxelBox body_box(Point position);

static inline Point body_eye(const Body *body)
{
    return (Point){body->position.x, body->position.y + BODY_EYE_HEIGHT, body->position.z};
}

typedef struct {
    VoxelPos voxel;
    Face face; // by which the ray entered
} RayHit;

// The first solid voxel along a unit direction within `range` metres.
bool land_raycast(LandProbe land, Point origin, Point direction, double range, RayHit *hit);
