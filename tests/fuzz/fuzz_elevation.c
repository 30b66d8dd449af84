// Parcels of real land, as if they had come from a save with good checksums.
#include "server/elevation/elevation.h"
#include "tests/fuzz/fuzz.h"

static bool read_input(void *input, ChunkPos pos, Buffer *content)
{
    (void)pos;
    const Bytes *bytes = input;
    content->count = 0;
    buffer_append(content, bytes->data, bytes->size);
    return true;
}

void fuzz_start(void)
{
    static HeightParcel heights;
    static ColumnParcel columns;
    for (int node = 0; node < PARCEL_AREA; node++) {
        heights.heights[node] = (float)(node % PARCEL_SIDE * 9 - 30);
        heights.waters[node] = node % 7 ? NO_WATER : 20;
    }
    for (int i = 0; i < CHUNK_AREA; i++)
        columns.columns[i] = (Column){.height = (int16_t)i, .water = 99, .material = MATERIAL_SNOW};
    Buffer bytes = {0};
    height_parcel_pack(&heights, &bytes);
    fuzz_add_seed(buffer_bytes(&bytes));
    column_parcel_pack(&columns, &bytes);
    fuzz_add_seed(buffer_bytes(&bytes));
    ARRAY_FREE(&bytes);
}

void fuzz_one(Bytes input)
{
    static Chunk chunk;
    const ImportDesc desc = {.kind = IMPORT_ELEVATION,
                             .area = {{0, 0, 0}, {999, 999, 999}},
                             .frame = {45, 0, 1},
                             .spacing = 8,
                             .resolution = 30};
    BaseLand *land = elevation_open(&desc, 1, (ParcelSource){read_input, &input}, &(Error){0});
    Sampler *sampler = sampler_create(land);
    for (int level = 0; level <= 6; level += 2)
        sampler_chunk(sampler, (ChunkPos){0, 0, 0, level}, &chunk);
    sampler_destroy(sampler);
    base_land_destroy(land);
}
