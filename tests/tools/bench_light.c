// Prints, as JSON, what placing a lamp costs: on the ground round the spawn of seed 1, at `low`.
#include "common/clock.h"
#include "common/histogram.h"
#include "tests/support/land.h"
#include "tests/support/stage.h"

#include <stdio.h>
#include <unistd.h>

enum {
    LAMPS = 200,
    SPREAD = 20, // metres from the eye
    FRAME_MICROSECONDS = 16667,
};

static void build(void *context, ChunkPos pos, Chunk *chunk)
{
    TestLand *land = context;
    sampler_chunk(land->sampler, pos, chunk);
}

// Returns the CPU seconds that the listener took.
static double place_lamp(Stage *stage, VoxelPos voxel)
{
    ChunkPos pos = chunk_of_voxel(voxel, 0);
    VoxelChange change = {(uint16_t)cell_index_of_voxel(voxel, 0), MATERIAL_LAMP};
    Blob *payload = stage_change(stage, pos, change);
    ReplicaListener listener = renderer_listener(stage->renderer);
    double start = clock_thread_cpu();
    listener.edit(listener.context, pos, payload, &change, 1);
    return clock_thread_cpu() - start;
}

// One frame of a 60 Hz display. Returns the CPU seconds that went on merging and on the light.
static double run_frame(Stage *stage)
{
    double due = clock_now() + FRAME_MICROSECONDS * 1e-6, start = clock_thread_cpu();
    renderer_update(stage->renderer, &stage->view);
    double merging = clock_thread_cpu() - start;
    renderer_draw(stage->renderer, &stage->frame);
    renderer_present(stage->renderer, 0);
    usleep((useconds_t)(MAX(due - clock_now(), 0) * 1e6));
    return merging + renderer_stats(stage->renderer).light_seconds;
}

int main(void)
{
    const Preset *preset = &presets[QUALITY_LOW];
    TestLand land = test_land_create(1);
    Point eye = generator_find_spawn(land.generator).position;
    eye.y += BODY_EYE_HEIGHT;
    Stage *stage = stage_create((StageLand){build, &land},
                                view_doubling(preset->near, preset->ring, preset->reach), 64, 36);
    stage_jump(stage, eye);
    Picture picture = stage_picture(stage);
    picture_free(&picture);

    static Histogram costs;
    Random random = {1};
    int all_frames = 0, most_frames = 0;
    for (int lamp = 0; lamp < LAMPS; lamp++) {
        VoxelPos voxel = voxel_of_point(eye);
        voxel.x += random_between(&random, -SPREAD, SPREAD);
        voxel.z += random_between(&random, -SPREAD, SPREAD);
        voxel.y = (int32_t)test_land_top(&land, voxel.x, voxel.z, 0).y;
        double seconds = place_lamp(stage, voxel);
        int frames = 0;
        for (; frames == 0 || !renderer_settled(stage->renderer); frames++)
            seconds += run_frame(stage);
        histogram_add(&costs, seconds);
        all_frames += frames;
        most_frames = MAX(most_frames, frames);
    }
    printf("{\"ms_p50\": %.3f, \"ms_p99\": %.3f, \"ms_most\": %.3f, \"frames_mean\": %.2f, "
           "\"frames_most\": %d}\n",
           histogram_quantile(&costs, 0.5) * 1000, histogram_quantile(&costs, 0.99) * 1000,
           costs.longest * 1000, (double)all_frames / LAMPS, most_frames);
    stage_destroy(stage);
    test_land_destroy(&land);
    return 0;
}
