// The lamps of level 0 as a binary tree of spheres. A path goes down it by how much each branch
// promises, so one ray serves for any number of lamps. Plain data.
#pragma once

#include "client/trace/brick_map.h"

enum {
    LAMP_TREE_MAX_LAMPS = 32768, // the nearest; the rest glow, and light nothing
};

// As shaders/path_light.glsl reads it.
typedef struct {
    float middle[3]; // from the eye
    float radius;
    float power;
    float link; // the first of its two children, or minus its material
    float unused[2];
} LampNode;

// The root is first. Its creator frees it.
typedef ARRAY(LampNode) LampTree;

// Replaces the tree. Lamps that are wholly walled in are left out.
void lamp_tree_build(LampTree *tree, const BrickMap *map, Point eye);
