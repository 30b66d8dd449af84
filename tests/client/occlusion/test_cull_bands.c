// What the quad culler keeps of a few quads, seen from the west. test_occlusion.c has whole
// pictures.
#include "client/occlusion/cull_bands.h"
#include "tests/support/test.h"

enum {
    MOST_BATCHES = 4,
    SIDE = 100, // pixels
    PAINTED = KEPT_KINDS,
};

// Each quad is a batch of its own, and is told by its material.
typedef struct {
    int chunk_x;
    Quad quad;
} Placed;

// A square that looks west, centred on the eye's line, `x` cells into its chunk.
static Quad square(int x, int width, Material material)
{
    int edge = (CHUNK_SIZE - width) / 2;
    return quad_make((QuadSpan){x, edge * FILL_STEPS, edge},
                     (QuadSpan){0, width * FILL_STEPS, width}, FACE_WEST, material, 0);
}

// Its material is its shade of red.
static void shade(const void *context, const DrawPlace *place, Quad quad, bool close,
                  QuadLook *look)
{
    (void)context, (void)place, (void)close;
    *look = (QuadLook){.colour = {float4_of((float)quad_material(quad) / UINT8_MAX)}};
}

static unsigned materials_in(const CullBands *bands, int kind)
{
    unsigned materials = 0;
    if (kind == PAINTED) {
        const Canvas *canvas = cull_bands_canvas(bands);
        for (int pixel = 0; pixel < canvas->stride * SIDE; pixel++)
            materials |=
                canvas->depths[pixel] > 0 ? 1U << (canvas->colours[pixel] >> 16 & 0xFF) : 0;
        return materials;
    }
    const CullBand *band;
    for (int i = 0; (band = cull_bands_at(bands, i)); i++)
        ARRAY_EACH (quad, &band->quads[kind])
            materials |= 1U << quad_material(*quad);
    return materials;
}

// A bit for each material that is kept as the given kind, or painted.
static unsigned kept(const Placed *placed, size_t count, int kind)
{
    Quad quads[MOST_BATCHES];
    BatchHandle handles[MOST_BATCHES] = {0};
    Batches batches = {0};
    for (uint32_t i = 0; i < count; i++) {
        quads[i] = placed[i].quad;
        Batch batch = {.origin = {placed[i].chunk_x * CHUNK_SIZE, 0, 0}, .high = CHUNK_SIZE};
        batch.ranges[quad_face(quads[i])] = (QuadRange){i, 1};
        batches_set(&batches, &handles[i], &batch);
    }
    Frustum east = frustum_make((Point){-40, 16, 16}, 90, 0, 70, 1);
    DrawRules rules = {.faces = ALL_FACES, .range = 5000, .close = 80};
    Error error;
    CullBands *bands = cull_bands_create(3, &error);
    cull_bands_plan(bands, &batches, &(QuadCullerDesc){quads, &east, rules, 500, SIDE, SIDE});
    cull_bands_run(bands, &(QuadPainter){.shade = shade});
    unsigned materials = materials_in(bands, kind);
    cull_bands_destroy(bands);
    batches_free(&batches);
    return materials;
}

TEST(a_quad_is_dropped_behind_a_nearer_chunk_unless_it_sticks_out)
{
    const Placed scene[] = {
        {2, square(0, 30, 3)}, {1, square(20, 8, 2)}, {0, square(0, 8, 1)}, {3, square(0, 30, 4)}};
    ck_assert_uint_eq(kept(scene, COUNT_OF(scene), KEPT_CLOSE), 1 << 1);
    ck_assert_uint_eq(kept(scene, COUNT_OF(scene), PAINTED), 1 << 3);
}

TEST(a_quad_is_dropped_if_it_looks_away_misses_every_centre_or_is_out_of_range)
{
    Quad away = quad_make((QuadSpan){3, 0, 0}, (QuadSpan){0, CHUNK_STEPS, 9}, FACE_EAST, 1, 0);
    const Placed scene[] = {
        {2, away}, {20, square(0, 2, 2)}, {160, square(0, 32, 3)}, {21, square(0, 20, 4)}};
    ck_assert_uint_eq(kept(scene, COUNT_OF(scene), KEPT_FAR), 1 << 4);
}

TEST_LOOP(neither_of_a_chunks_two_batches_is_taken_to_be_the_nearer, 2)
{
    Placed scene[2];
    scene[_i] = (Placed){0, square(2, 4, 1)};
    scene[!_i] = (Placed){0, square(20, 30, 2)};
    ck_assert_uint_eq(kept(scene, COUNT_OF(scene), KEPT_CLOSE), 1 << 1 | 1 << 2);
}
