// The faces of a level-0 chunk's glass: those that look into air or water.
//
// Whatever is drawn between two panes shows, so unlike the rest of a mesh these need the chunks
// around it. For any thread.
#pragma once

#include "client/mesh/workers.h"

// Adds GROUP_GLASS to the mesh of bench->chunk, and then spoils that chunk. A neighbour that is
// NULL counts as air.
void mesh_add_panes(Mesh *mesh, Workbench *bench, Blob *const neighbours[FACE_COUNT]);
