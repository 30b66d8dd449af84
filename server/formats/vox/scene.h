// A .vox file's models, palette and scene graph, as the file gives them. For vox_read alone.
#pragma once

#include "server/formats/vox/vox.h"

enum {
    VOX_VOXEL_SIZE = 4, // bytes: x, y, z and a colour index
};

typedef struct {
    int32_t size[3];
    Bytes voxels;
} Model;

// Axis i of the result is `sign[i]` times axis `from[i]`, plus `offset[i]`.
typedef struct {
    int from[3];
    int sign[3];
    int64_t offset[3];
} Transform;

#define TRANSFORM_IDENTITY ((Transform){{0, 1, 2}, {1, 1, 1}, {0, 0, 0}})

// A transform with one child, a group of many, or a shape that shows a model.
typedef struct {
    Transform transform;
    Bytes children; // their ids, as in the file
    int32_t model;  // negative unless it is a shape
    int32_t layer;
    bool hidden;
} Node;

// It borrows the file's bytes. Free it after any parse.
typedef struct {
    ARRAY(Model) models;
    Map nodes;         // by id
    Map hidden_layers; // a set of ids
    bool animated;     // its models are frames rather than parts
    uint32_t palette[VOX_PALETTE_SIZE];
} Scene;

bool scene_parse(Scene *scene, Bytes file, Error *error);
void scene_free(Scene *scene);
