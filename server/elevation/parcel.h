// The two kinds of parcel of real land, and their bytes. docs/save-format.md describes them.
// Unpacking is safe on any bytes.
#pragma once

#include "common/bytes.h"
#include "server/gen/land.h"

enum {
    // A node is a stored height. A parcel has the nodes around its square too, so that a place in
    // it is interpolated without any other parcel.
    PARCEL_SHIFT = 6,
    PARCEL_NODES = 1 << PARCEL_SHIFT,
    PARCEL_SIDE = 1 + PARCEL_NODES + 2,
    PARCEL_AREA = PARCEL_SIDE * PARCEL_SIDE,
    HEIGHT_STEPS = 8, // in a metre
};

// The parcel at level 0 and (x, 0, z) starts with the node (x * PARCEL_NODES - 1, the same in z).
// Row by row from the north.
typedef struct {
    float heights[PARCEL_AREA];  // of the ground, which under water is the bed
    int16_t waters[PARCEL_AREA]; // the surface of the sea or a lake, or NO_WATER
} HeightParcel;

// At a coarser level a parcel is the finished columns of the chunks at its position.
typedef struct {
    Column columns[CHUNK_AREA];
} ColumnParcel;

// Both replace the buffer's contents.
void height_parcel_pack(const HeightParcel *parcel, Buffer *bytes);
void column_parcel_pack(const ColumnParcel *parcel, Buffer *bytes);

bool height_parcel_unpack(Bytes bytes, HeightParcel *parcel);
bool column_parcel_unpack(Bytes bytes, ColumnParcel *parcel);
