#include "client/light/light_thread.h"
#include "tests/support/test.h"

static void load(LightThread *thread, ChunkPos pos, Material material)
{
    Blob *payload = payload_of_material(material);
    light_thread_load(thread, pos, payload);
    blob_release(payload);
}

TEST(events_that_come_while_it_works_are_not_lost_and_then_it_rests)
{
    Error error;
    LightThread *thread = light_thread_create(&error);
    LightFocus focus = {.eye = {16, 16, 16}, .chunks = 2};
    for (int i = 0; i < 9; i++) {
        load(thread, (ChunkPos){i % 3 - 1, 2, i / 3 - 1, 0}, MATERIAL_STONE);
        ck_assert(!light_thread_settled(thread));
        light_thread_collect(thread, false);
        ck_assert(light_thread_start(thread, &focus));
    }
    do
        light_thread_collect(thread, true);
    while (light_thread_start(thread, &focus));
    ck_assert(light_thread_settled(thread));
    ck_assert_int_eq(light_thread_update(thread)->eye_levels[3], 0);

    load(thread, (ChunkPos){0, 2, 0, 0}, MATERIAL_GLASS);
    light_thread_start(thread, &focus);
    load(thread, (ChunkPos){0, 3, 0, 0}, MATERIAL_STONE); // left waiting, for it to free
    light_thread_collect(thread, true);
    ck_assert_int_eq(light_thread_update(thread)->eye_levels[3], LIGHT_FULL);
    light_thread_destroy(thread);
}
