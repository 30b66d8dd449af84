// Light, glass and water, judged by their pixels. Plain shading is `low` as llvmpipe draws it, and
// rich shading is drawn as on a GPU.
#include "tests/support/stage.h"
#include "tests/support/test.h"

#include <poll.h>

enum {
    PLAIN,
    RICH,
    SHADINGS,

    WIDTH = 64,
    HEIGHT = 48,
    DARK = 20, // of 255: what is left of white where there is no light
    WHITE = MATERIAL_FIRST_COLOUR + 7,
};

#define BOX(...) box_between(__VA_ARGS__)
#define AT(x, y, z) ((VoxelPos){x, y, z})

// Boxes over one another, on white ground whose top is at y = 30.
static struct {
    VoxelBox box;
    Material material;
} parts[32];
static int part_count;
static Stage *stage;

static void add(VoxelBox box, Material material)
{
    parts[part_count].box = box;
    parts[part_count++].material = material;
}

static void build(void *context, ChunkPos pos, Chunk *chunk)
{
    (void)context;
    chunk_fill(chunk, MATERIAL_AIR);
    for (int i = 0; i < part_count; i++) {
        VoxelBox box;
        if (!box_intersect(parts[i].box, chunk_box(pos), &box))
            continue;
        for (VoxelPos at = box.min; at.z <= box.max.z; at.z += 1 << pos.level)
            for (at.x = box.min.x; at.x <= box.max.x; at.x += 1 << pos.level)
                for (at.y = box.min.y; at.y <= box.max.y; at.y += 1 << pos.level)
                    chunk->material[cell_index_of_voxel(at, pos.level)] = parts[i].material;
    }
}

static void begin(int shading)
{
    if (shading == RICH)
        stage_pose_as_gpu();
    add(BOX(AT(-99, 0, -399), AT(99, 29, 99)), WHITE);
    stage = stage_create((StageLand){build, NULL}, view_doubling(1, 2, 512), WIDTH, HEIGHT);
    stage->options.rich_shading = shading == RICH;
    stage->options.anisotropy = 1;
}

// Six slabs that meet only along their edges, which is where light would leak.
static void add_room(VoxelBox inside)
{
    VoxelPos a = inside.min, b = inside.max;
    add(BOX(AT(a.x - 1, a.y, a.z), AT(b.x + 1, b.y, b.z)), WHITE);
    add(BOX(AT(a.x, a.y, a.z - 1), AT(b.x, b.y, b.z + 1)), WHITE);
    add(BOX(a, AT(b.x, b.y + 1, b.z)), WHITE);
    add(inside, MATERIAL_AIR);
}

static void set(VoxelPos voxel, Material material)
{
    stage_fill(stage, (VoxelBox){voxel, voxel}, material);
}

typedef struct {
    uint8_t middle[3]; // the pixel
    int brightest;     // of any channel anywhere
    int darkest;       // green
} Sight;

static Sight sight_of(Picture picture)
{
    Sight sight = {.darkest = UINT8_MAX};
    memcpy(sight.middle, picture_at(&picture, WIDTH / 2, HEIGHT / 2), 3);
    for (int i = 0; i < 3 * WIDTH * HEIGHT; i++) {
        sight.brightest = MAX(sight.brightest, picture.rgb[i]);
        sight.darkest = i % 3 == 1 ? MIN(sight.darkest, picture.rgb[i]) : sight.darkest;
    }
    picture_free(&picture);
    return sight;
}

static Sight look(Point eye, double yaw, double pitch)
{
    stage_jump(stage, eye);
    stage->frame.camera.yaw = yaw;
    stage->frame.camera.pitch = pitch;
    return sight_of(stage_picture(stage));
}

// Updates as the game does, within its budget, until that has caught up.
static Sight look_without_waiting(double yaw, double pitch)
{
    stage->frame.camera.yaw = yaw;
    stage->frame.camera.pitch = pitch;
    do
        renderer_update(stage->renderer, &stage->view);
    while (!renderer_settled(stage->renderer) && poll(NULL, 0, 1) == 0);
    return sight_of(stage_hurried_picture(stage));
}

// A rich picture takes long without a GPU, and an adapter's faces are the same in both shadings.
static NearAdapterKind adapters_for(int shading)
{
    return shading == PLAIN ? NEAR_ADAPTER_COUNT : 1;
}

// Two rooms with one wall between them, over the corner of eight chunks.
static const Point west_room = {-2.5, 31.6, 0.5}, east_room = {7.5, 31.6, 0.5};

static void add_two_rooms(void)
{
    add_room(BOX(AT(-6, 30, -4), AT(2, 33, 4)));
    add_room(BOX(AT(4, 30, -4), AT(10, 33, 4)));
}

TEST_LOOP(a_sealed_room_is_dark_a_lamp_lights_only_it_and_a_glass_roof_lets_the_day_in, SHADINGS)
{
    begin(_i);
    add_two_rooms();
    for (NearAdapterKind adapter = 0; adapter < adapters_for(_i); adapter++) {
        stage->options.near_adapter = adapter;
        ck_assert_int_le(look(west_room, 310, 15).brightest, DARK);

        set(AT(2, 32, 0), MATERIAL_LAMP_RED);
        Sight lit = look_without_waiting(270, 0);
        ck_assert_int_gt(lit.middle[0], 100);
        ck_assert_int_lt(MAX(lit.middle[1], lit.middle[2]), 40);
        ck_assert_int_le(look(east_room, 270, 0).brightest, DARK);
        set(AT(2, 32, 0), MATERIAL_AIR);

        stage_fill(stage, BOX(AT(-4, 34, -1), AT(-2, 34, 1)), MATERIAL_GLASS);
        ck_assert_int_gt(look(west_room, 0, -80).middle[1], 130);
        stage_fill(stage, BOX(AT(-4, 34, -1), AT(-2, 34, 1)), WHITE);
    }
    stage_destroy(stage);
}

TEST(lamps_mix_and_light_figures_and_hand_lamps_light_a_room)
{
    begin(PLAIN);
    add_two_rooms();
    add(BOX(AT(10, 33, -4), AT(10, 33, -4)), MATERIAL_LAMP_RED);
    add(BOX(AT(10, 33, 4), AT(10, 33, 4)), MATERIAL_LAMP_GREEN);
    Sight mixed = look(east_room, 90, 0);
    ck_assert_int_gt(MIN(mixed.middle[0], mixed.middle[1]), 2 * mixed.middle[2]);

    Figure figure = {.position = {5, 30, 0.5}, .yaw = 90};
    stage->frame.figures = &figure;
    stage->frame.figure_count = 1;
    ck_assert_int_gt(look(east_room, 270, -3).middle[0], 60);
    figure.position.x = -5;
    ck_assert_int_le(look(west_room, 270, -3).brightest, DARK);
    figure.hand_lamp = true;
    ck_assert_int_gt(look(west_room, 90, 0).middle[0], 80);
    figure.position.x = -8;
    ck_assert_int_le(look(west_room, 270, 0).brightest, DARK);

    stage->frame.hand_lamp = true;
    ck_assert_int_gt(look(west_room, 0, 0).middle[0], 120);
    stage_destroy(stage);
}

TEST_LOOP(a_long_cave_is_dark_to_its_end_where_a_lamp_still_glows, SHADINGS)
{
    begin(_i);
    add(BOX(AT(-8, 8, -350), AT(7, 19, 3)), MATERIAL_AIR);
    add(BOX(AT(-8, 8, -350), AT(-1, 9, 3)), MATERIAL_WATER);
    add(BOX(AT(0, 16, -352), AT(7, 23, -345)), MATERIAL_LAMP);
    stage->frame.camera.fov = 12;
    Point eye = {0, 14, 0};
    stage_jump(stage, eye);
    Picture picture = stage_picture(stage);
    int bright = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        bright += MAX(picture.rgb[3 * i], picture.rgb[3 * i + 2]) > DARK;
    ck_assert_int_le(bright, 24); // the lamp, which is about 6 pixels wide and 4 high
    picture_free(&picture);

    stage->frame.camera.fov = 1;
    ck_assert_int_gt(look(eye, 0.5, 0.6).middle[0], 200);
    stage_destroy(stage);
}

TEST(the_ground_under_leaves_is_shaded_and_never_black)
{
    begin(PLAIN);
    add(BOX(AT(-40, 36, -40), AT(40, 50, 40)), MATERIAL_OAK_LEAVES);
    int open = look((Point){60, 32, 0}, 0, -90).middle[1];
    int shaded = look((Point){0, 32, 0}, 0, -90).middle[1];
    ck_assert_int_lt(shaded, open * 4 / 5);
    ck_assert_int_gt(shaded, open / 3);
    stage_destroy(stage);
}

TEST(the_sky_shows_between_thin_leaves_and_not_through_thick_ones)
{
    begin(RICH);
    add(BOX(AT(-9, 35, -9), AT(9, 35, 9)), MATERIAL_OAK_LEAVES);
    add(BOX(AT(21, 35, -9), AT(39, 42, 9)), MATERIAL_OAK_LEAVES);
    ck_assert_int_gt(look((Point){0, 32, 0}, 0, 90).brightest, 180);
    ck_assert_int_lt(look((Point){30, 32, 0}, 0, 90).brightest, 100);
    stage_destroy(stage);
}

TEST_LOOP(glass_shows_and_tints_what_is_behind_it_and_casts_no_shadow, SHADINGS)
{
    begin(_i);
    Sight bare = look((Point){0.5, 40, 0.5}, 0, -90);
    for (NearAdapterKind adapter = 0; adapter < adapters_for(_i); adapter++) {
        stage->options.near_adapter = adapter;
        stage_fill(stage, BOX(AT(-1, 30, -1), AT(1, 32, 1)), MATERIAL_GLASS);
        Sight clear = look((Point){0.5, 40, 0.5}, 0, -90);
        ck_assert_int_lt(colour_distance(clear.middle, bare.middle), 25);
        ck_assert_int_gt(clear.darkest, bare.darkest - 30);
        set(AT(0, 32, 0), MATERIAL_GLASS_RED);
        Sight red = look((Point){0.5, 40, 0.5}, 0, -90);
        ck_assert_int_gt(red.middle[0], red.middle[1] + 80);
    }
    stage_destroy(stage);
}

TEST(a_lake_is_coloured_by_its_own_depth_from_above_and_from_within)
{
    begin(PLAIN);
    add(BOX(AT(-20, 29, -20), AT(-1, 29, 20)), MATERIAL_WATER);
    add(BOX(AT(0, 14, -20), AT(20, 29, 20)), MATERIAL_WATER);
    Sight shallow = look((Point){-10, 36, 0}, 0, -90), deep = look((Point){10, 36, 0}, 0, -90);
    ck_assert_int_gt(shallow.middle[1], deep.middle[1] + 60);
    ck_assert_int_gt(deep.middle[2], 2 * deep.middle[0]);

    stage->frame.underwater = true;
    Sight high = look((Point){10, 29, 19}, 0, 0), low = look((Point){10, 15, 19}, 0, 0);
    ck_assert_int_gt(high.middle[2], low.middle[2] + 8);
    stage_destroy(stage);
}
