#include "client/render/shadows.h"
#include "tests/support/test.h"

TEST_LOOP(only_a_lens_takes_a_fine_map_to_the_land_that_it_points_at, 2)
{
    static Shadows shadows;
    static Batches land;
    static DrawList list;
    BatchHandle handle = 0;
    batches_set(&land, &handle,
                &(Batch){.origin = {4992, 96, -16},
                         .high = CHUNK_SIZE,
                         .ranges[FACE_UP] = {0, 1},
                         .handle = &handle});
    bool zoomed = _i == 1;
    Frustum camera = frustum_make((Point){0, 110, 0}, 90, 0, zoomed ? 2 : 70, 16.0 / 9);
    Scene scene = {.light_direction = {0.6F, 0.8F, 0}, .fog_end = 30000};
    shadows_plan(&shadows, &camera, &land, 1, &list, &scene);

    const Cascade *middle = &shadows.cascades[1];
    ck_assert_double_eq_tol(middle->light.eye.x, zoomed ? 4992 : 0, 3);
    ck_assert_uint_eq(middle->span.count, zoomed);
    ck_assert_double_lt(scene.shadow_texels[1], 1);
}
