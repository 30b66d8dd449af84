// This program is linked with --wrap, so that our own calls of the allocator are counted and the
// driver's are not.
#include "tests/support/stage.h"
#include "tests/support/test.h"

#include <math.h>

static atomic_size_t allocations;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
#define COUNTED(name, parameters, arguments) \
    void *__real_##name parameters;          \
    void *__wrap_##name parameters;          \
    void *__wrap_##name parameters           \
    {                                        \
        allocations++;                       \
        return __real_##name arguments;      \
    }

COUNTED(malloc, (size_t size), (size))
COUNTED(calloc, (size_t count, size_t size), (count, size))
COUNTED(realloc, (void *block, size_t size), (block, size))
COUNTED(reallocarray, (void *block, size_t count, size_t size), (block, count, size))
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static double shore(double x, double z)
{
    return 6 * sin(x / 20) + z / 30;
}

// Sifted, then with plain and with rich shading on a GPU.
TEST_LOOP(a_steady_frame_allocates_nothing_and_on_a_gpu_uploads_no_land, 3)
{
    if (_i > 0)
        stage_pose_as_gpu();
    Landform land = {shore, MATERIAL_GRASS, 0, 0};
    Stage *stage = stage_create(stage_ground(&land), view_doubling(1, 2, 256), 64, 36);
    Figure figure = {.position = {0, 8, -9}};
    stage->options.anisotropy = 1;
    stage->options.rich_shading = _i == 2;
    stage->frame.figures = &figure;
    stage->frame.figure_count = 1;
    stage_jump(stage, (Point){0, 8, 0});
    Picture picture = stage_picture(stage);
    ck_assert_uint_gt(allocations, 0);

    size_t before = allocations;
    for (int frame = 0; frame < 20; frame++) {
        stage->frame.camera.yaw += 18;
        stage->frame.seconds += 0.1;
        renderer_configure(stage->renderer, &stage->options);
        renderer_update(stage->renderer, &stage->view);
        renderer_draw(stage->renderer, &stage->frame);
        renderer_present(stage->renderer, 0);
        REQUIRE(_i == 0 || renderer_stats(stage->renderer).bytes_uploaded < (size_t)32 * KIB,
                "uploaded land");
    }
    size_t after = allocations;
    ck_assert_uint_eq(after, before);
    picture_free(&picture);
    stage_destroy(stage);
}
