#include "client/near/frontier.h"
#include "client/near/instances.h"
#include "common/random.h"
#include "tests/support/quads.h"
#include "tests/support/test.h"

static FrontierVoxel kept[CHUNK_VOLUME]; // air for those that are not in the frontier
static int touched;

static void on_add(void *context, FrontierVoxel voxel)
{
    (void)context;
    kept[voxel.index] = voxel;
    touched++;
}

static void on_remove(void *context, uint16_t index)
{
    (void)context;
    REQUIRE(kept[index].material, "removed a voxel that was not there");
    kept[index] = (FrontierVoxel){0};
    touched++;
}

TEST(an_edit_touches_seven_voxels_at_most_and_leaves_what_a_search_finds)
{
    static Frontier frontier;
    const FrontierListener listener = {on_add, on_remove, NULL};
    frontier_init_uniform(&frontier, MATERIAL_STONE);
    Random random = {5};
    int most = 0;
    for (int step = 0; step < 30000; step++) {
        VoxelPos place = {random_between(&random, 0, 5), random_between(&random, 26, 31),
                          random_between(&random, 0, 31)};
        place = voxel_neighbour(place, (Face)random_between(&random, 0, FACE_COUNT - 1));
        touched = 0;
        frontier_edit(&frontier, place, (Material)random_between(&random, 0, 5), &listener);
        most = MAX(most, touched);
    }
    ck_assert_int_le(most, 7);
    ck_assert_int_gt(most, 1);

    FrontierVoxels found = {0};
    frontier_find(&frontier, &found);
    ARRAY_EACH (voxel, &found) {
        FrontierVoxel *other = &kept[voxel->index];
        REQUIRE(other->material == voxel->material && other->open == voxel->open &&
                    other->wet == voxel->wet,
                "voxel %d differs", voxel->index);
        other->material = MATERIAL_AIR;
    }
    for (int index = 0; index < CHUNK_VOLUME; index++)
        REQUIRE(!kept[index].material, "voxel %d was kept and not found", index);
    ARRAY_FREE(&found);
    frontier_free(&frontier);
}

TEST(keys_and_places_stay_a_bijection_and_the_slot_mirrors_them)
{
    enum {
        KEYS = 700
    };
    QuadMemory memory = {0};
    Slots slots = {.store = quad_memory_store(&memory, 1 << 20)};
    Instances instances = {0};
    uint32_t values[KEYS] = {0};
    Random random = {6};
    for (uint32_t step = 1; step <= 20000; step++) {
        uint16_t key = (uint16_t)random_between(&random, 0, KEYS - 1);
        values[key] = random_between(&random, 0, 9) < (step < 10000 ? 8 : 2) ? step : 0;
        if (values[key])
            instances_put(&instances, key, (Quad){.place = key, .look = step});
        else
            instances_remove(&instances, key);
        if (step % 37)
            continue;

        QuadRange range;
        REQUIRE(instances_upload(&instances, &slots, &range), "no room");
        uint32_t present = 0;
        for (key = 0; key < (uint16_t)KEYS; key++) {
            const Quad *quad = instances_find(&instances, key);
            REQUIRE((quad ? quad->look : 0) == values[key], "key %d has the wrong instance", key);
            if (!quad)
                continue;
            size_t place = quad - instances.quads.items;
            REQUIRE(instances.keys.items[place] == key, "a place has the wrong key");
            REQUIRE(memory.quads[range.first + place].look == values[key], "the slot is stale");
            present++;
        }
        REQUIRE(range.count == present, "there are %u instances for %u keys", range.count, present);
    }
    instances_free(&instances, &slots);
    ck_assert_uint_eq(slots.used, 0);
    slots_free(&slots);
    free(memory.quads);
}
