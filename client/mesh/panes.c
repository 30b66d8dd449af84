#include "client/mesh/panes.h"

#include <string.h>

enum {
    PADDED = CHUNK_SIZE + 2,
};

// A chunk and the layer beyond each of its sides.
typedef struct {
    Material at[PADDED][PADDED][PADDED];
} Padded;

// The faces in one layer of voxels: each a material and QUAD_WET, or zero.
typedef uint32_t Sheet[CHUNK_SIZE][CHUNK_SIZE];

typedef ARRAY(Quad) Panes;

static VoxelPos place_in_layer(Face face, int layer, int row, int along)
{
    return face / 2 == 0   ? (VoxelPos){layer, along, row}
           : face / 2 == 1 ? (VoxelPos){along, layer, row}
                           : (VoxelPos){row, along, layer};
}

static Material *padded_at(Padded *padded, VoxelPos place)
{
    return &padded->at[place.z + 1][place.x + 1][place.y + 1];
}

static void copy_beyond(Padded *padded, Face face, const Chunk *neighbour)
{
    for (int i = 0; i < CHUNK_AREA; i++) {
        VoxelPos place =
            place_in_layer(face, face & 1 ? CHUNK_SIZE : -1, i / CHUNK_SIZE, i % CHUNK_SIZE);
        *padded_at(padded, place) = neighbour->material[cell_index_of_voxel(place, 0)];
    }
}

static void find_faces(Padded *padded, Face face, int layer, Sheet sheet)
{
    for (int row = 0; row < CHUNK_SIZE; row++) {
        for (int along = 0; along < CHUNK_SIZE; along++) {
            Material own = *padded_at(padded, place_in_layer(face, layer, row, along));
            Material beside =
                *padded_at(padded, place_in_layer(face, layer + (face & 1 ? 1 : -1), row, along));
            bool shows = material_is_glass(own) && !material_is_solid(beside);
            sheet[row][along] = shows ? own | (beside == MATERIAL_WATER ? QUAD_WET : 0) : 0;
        }
    }
}

// Takes the widest rectangle of equal faces that starts here out of the sheet.
static Quad take_pane(Sheet sheet, Face face, int layer, int row, int along)
{
    uint32_t *first = &sheet[row][along], key = *first;
    int width = 1, rows = 1;
    while (along + width < CHUNK_SIZE && first[width] == key)
        width++;
    size_t bytes = (size_t)width * sizeof key;
    for (; row + rows < CHUNK_SIZE && memcmp(&sheet[row + rows][along], first, bytes) == 0; rows++)
        memset(&sheet[row + rows][along], 0, bytes);
    memset(first, 0, bytes);
    VoxelPos corner = place_in_layer(face, layer, row, along),
             size = place_in_layer(face, 1, rows, width);
    return quad_of_box((QuadSpan){corner.x, corner.y * FILL_STEPS, corner.z},
                       (QuadSpan){size.x, size.y * FILL_STEPS, size.z}, face, (Material)key,
                       key & QUAD_WET);
}

void mesh_add_panes(Mesh *mesh, Workbench *bench, Blob *const neighbours[FACE_COUNT])
{
    Padded *padded = NEW(Padded);
    for (int z = 0; z < CHUNK_SIZE; z++)
        for (int x = 0; x < CHUNK_SIZE; x++)
            memcpy(padded_at(padded, (VoxelPos){x, 0, z}),
                   &bench->chunk.material[cell_index(x, 0, z)], CHUNK_SIZE);
    Panes quads = {mesh->quads, mesh_size(&mesh->layout), mesh_size(&mesh->layout)};
    for (Face face = 0; face < FACE_COUNT; face++) {
        if (neighbours[face] && mesh->layout.borders[face].glazed) {
            workbench_decode(bench, neighbours[face]);
            copy_beyond(padded, face, &bench->chunk);
        }
        for (int layer = 0; layer < CHUNK_SIZE; layer++) {
            Sheet sheet;
            find_faces(padded, face, layer, sheet);
            for (int i = 0; i < CHUNK_AREA; i++)
                if (sheet[i / CHUNK_SIZE][i % CHUNK_SIZE])
                    ARRAY_PUSH(&quads,
                               take_pane(sheet, face, layer, i / CHUNK_SIZE, i % CHUNK_SIZE));
        }
    }
    mesh->quads = quads.items;
    mesh->layout.starts[GROUP_COUNT] = (uint32_t)quads.count;
    free(padded);
}
