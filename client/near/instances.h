// A packed list of instances, at most one for each voxel of a chunk, mirrored in a GPU slot.
// Putting and removing take constant time, and only what changed is uploaded.
//
// For one thread. All zeros is an empty list; its creator frees it.
#pragma once

#include "client/mesh/slots.h"
#include "common/map.h"

typedef struct {
    ARRAY(Quad) quads;
    ARRAY(uint16_t) keys; // each instance's voxel
    Map places;           // from a key to its place plus one; made at the first change
    uint32_t dirty_first, dirty_end;
    QuadRange slot;
} Instances;

void instances_free(Instances *instances, Slots *slots);

// The key must not be in the list.
void instances_append(Instances *instances, uint16_t key, Quad quad);
// Adds or replaces.
void instances_put(Instances *instances, uint16_t key, Quad quad);
// The last instance takes its place. The key need not be there.
void instances_remove(Instances *instances, uint16_t key);
// NULL if the key is not there.
const Quad *instances_find(Instances *instances, uint16_t key);

// Brings the slot up to date and says where the instances are. False if there is no room.
bool instances_upload(Instances *instances, Slots *slots, QuadRange *range);
