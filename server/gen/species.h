// The shapes of trees, each a few posts, balls and cones.
#pragma once

#include "server/gen/land.h"

enum {
    SPECIES_MAX_PARTS = 5,
    TREE_MAX_REACH = 10, // metres from a tree's foot to its farthest leaf
};

typedef enum {
    PART_NONE,
    PART_BALL, // of leaves, flatter below than above
    PART_CONE, // of leaves
    PART_POST, // of wood, one voxel thick
} PartShape;

// In metres from the foot of a tree of middling size.
typedef struct {
    PartShape shape;
    float x, z;
    float bottom, top;
    float radius;
} TreePart;

typedef struct {
    Material wood, leaves;
    int girth;      // of the trunk, in voxels
    int last_level; // the coarsest at which a lone one is still about a cell wide
    float trunk;    // its height in metres
    float canopy;   // the mean height in metres of the top of a wood
    TreePart parts[SPECIES_MAX_PARTS]; // the first is the highest
} SpeciesInfo;

extern const SpeciesInfo species_info[SPECIES_COUNT];
