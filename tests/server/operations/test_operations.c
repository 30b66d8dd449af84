// The tools' operations through a real store, against geometry and a plain array of voxels.
#include "common/random.h"
#include "server/operations/brush.h"
#include "server/operations/flood.h"
#include "server/operations/hollow.h"
#include "server/operations/shapes.h"
#include "server/operations/transfer.h"
#include "server/voxels/boxes.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <math.h>

#define VOXELS_EACH(voxel, box)  \
    BOX_COLUMNS_EACH (foot, box) \
        for (VoxelPos voxel = foot; voxel.y <= (box).max.y; voxel.y++)

static Saved *saved;
static Author author = {"builder", 0, {false, 0}};

// The voxels that the store has reported, as the author's slice has them.
static Clipboard snapshot(VoxelBox box)
{
    static Chunk chunk;
    Clipboard voxels = clipboard_create(box);
    for (int64_t i = 0; i < box_chunk_count(box); i++) {
        saved_chunk(saved, author.slice, box_chunk_at(box, i), &chunk);
        clipboard_take(&voxels, box_chunk_at(box, i), &chunk);
    }
    return voxels;
}

static bool are_equal(const Clipboard *a, const Clipboard *b)
{
    bool equal = memcmp(&a->box, &b->box, sizeof a->box) == 0;
    VOXELS_EACH (voxel, a->box) {
        equal = equal && *clipboard_at(a, voxel) == *clipboard_at(b, voxel);
    }
    return equal;
}

static bool world_is(const Clipboard *expected)
{
    Clipboard now = snapshot(expected->box);
    bool equal = are_equal(&now, expected);
    clipboard_release(&now);
    return equal;
}

static bool try_tool(Operation *operation, EditLimits limits)
{
    store_operate(saved->store, 0, author, operation, limits);
    return saved_wait(saved);
}

static void use(Operation *operation)
{
    REQUIRE(try_tool(operation, (EditLimits){0}), "%s", saved->outcome);
}

static void fill(VoxelBox box, Material material)
{
    Mix mix = mix_of(material);
    use(shape_fill(box, &mix));
}

static Mix motley(void)
{
    Mix mix;
    ck_assert(mix_parse("brick,gold,marble,air", &mix, &(Error){0}));
    return mix;
}

// It straddles the corner of eight chunks, high above any land.
static const VoxelPos corner = {0, SKY - 32, 0};

static VoxelPos near_corner(int x, int y, int z)
{
    return voxel_add(corner, (VoxelPos){x, y, z});
}

TEST(round_shapes_and_walls_are_what_geometry_says)
{
    saved = saved_open();
    Mix gold = mix_of(MATERIAL_GOLD), brick = mix_of(MATERIAL_BRICK), mud = mix_of(MATERIAL_MUD);
    VoxelBox yard = {near_corner(-20, -3, -15), near_corner(19, 2, 15)};
    use(shape_cylinder(corner, 9, -12, &brick));
    use(shape_sphere(corner, 6.5, &gold));
    use(shape_walls(yard, &mud));
    Clipboard made = snapshot(box_around(corner, (VoxelPos){22, 22, 22}));
    VOXELS_EACH (voxel, made.box) {
        VoxelPos at = voxel_subtract(voxel, corner);
        bool wall = box_contains(yard, voxel) && (at.x == -20 || at.x == 19 || abs(at.z) == 15);
        bool sphere = sqrt(at.x * at.x + at.y * at.y + at.z * at.z) <= 7;
        bool cylinder = hypot(at.x, at.z) <= 9.5 && at.y <= 0 && at.y > -12;
        Material expected = wall       ? MATERIAL_MUD
                            : sphere   ? MATERIAL_GOLD
                            : cylinder ? MATERIAL_BRICK
                                       : MATERIAL_AIR;
        REQUIRE(*clipboard_at(&made, voxel) == expected, "%d,%d,%d", at.x, at.y, at.z);
    }
    clipboard_release(&made);
    saved_close(saved);
}

TEST(a_line_has_a_voxel_for_each_metre_and_keeps_to_its_way)
{
    saved = saved_open();
    Mix gold = mix_of(MATERIAL_GOLD);
    use(shape_line(near_corner(30, 10, -70), near_corner(-20, -15, 30), 0, &gold));
    ck_assert_str_eq(saved->outcome, "changed 101 voxels");
    saved_close(saved);
    ck_assert_int_eq(query_edits(SAVE_PATH, "SELECT count(DISTINCT z) FROM voxel_edits"), 101);
    ck_assert_int_eq(
        count_edits(SAVE_PATH, "abs(x + 5 + z / 2.0) <= 0.5 AND abs(y - %d + 7.5 + z / 4.0) <= 0.5",
                    corner.y),
        101);
}

TEST(hollowing_leaves_a_shell_of_that_thickness)
{
    saved = saved_open();
    VoxelBox block = box_around(corner, (VoxelPos){20, 8, 8});
    fill(block, MATERIAL_BRICK);
    use(hollow_create(block, 3));
    Clipboard made = snapshot(block);
    VOXELS_EACH (voxel, block) {
        bool inside = box_contains(box_around(corner, (VoxelPos){17, 5, 5}), voxel);
        REQUIRE((*clipboard_at(&made, voxel) == MATERIAL_AIR) == inside, "the shell is wrong");
    }
    clipboard_release(&made);
    saved_close(saved);
}

TEST(a_turn_takes_north_to_east_and_four_turns_or_two_flips_change_nothing)
{
    Mix mix = motley();
    Clipboard original = clipboard_create((VoxelBox){{-2, 1, -9}, {4, 3, -5}});
    VOXELS_EACH (voxel, original.box) {
        *clipboard_at(&original, voxel) = mix_at(&mix, voxel);
    }
    Clipboard changed = original;
    clipboard_turn(&changed);
    VOXELS_EACH (voxel, original.box) {
        VoxelPos turned = {-voxel.z, voxel.y, voxel.x};
        REQUIRE(box_contains(changed.box, turned) &&
                    *clipboard_at(&changed, turned) == mix_at(&mix, voxel),
                "not clockwise");
    }
    for (int turn = 1; turn < 4; turn++)
        clipboard_turn(&changed);
    ck_assert(are_equal(&changed, &original));
    for (int axis = 0; axis < 3; axis++) {
        VoxelPos mirrored = original.box.min;
        *voxel_coordinate(&mirrored, axis) *= -1;
        clipboard_flip(&changed, axis);
        ck_assert_ptr_eq(clipboard_at(&changed, mirrored),
                         clipboard_at(&original, original.box.min));
        clipboard_flip(&changed, axis);
        ck_assert(are_equal(&changed, &original));
    }
    clipboard_release(&original);
}

TEST_LOOP(stacking_and_moving_carry_each_voxel_by_whole_boxes, FACE_COUNT)
{
    saved = saved_open();
    Mix mix = motley();
    VoxelBox box = {near_corner(-3, -2, -4), near_corner(3, 2, 4)};
    VoxelPos size = box_size(box), step = voxel_step(_i, *voxel_coordinate(&size, _i / 2));
    use(shape_fill(box, &mix));
    use(transfer_stack(box, _i, 5));
    use(transfer_move(box, voxel_step(_i ^ 1, 2)));
    Clipboard made = snapshot(box_around(corner, (VoxelPos){60, 40, 60}));
    int64_t solid = 0;
    VOXELS_EACH (voxel, box) {
        Material material = mix_at(&mix, voxel);
        solid += material != MATERIAL_AIR;
        REQUIRE(*clipboard_at(&made, voxel_add(voxel, voxel_step(_i ^ 1, 2))) == material, "moved");
        VoxelPos copy = voxel;
        for (int i = 0; i < 5; i++)
            REQUIRE(*clipboard_at(&made, copy = voxel_add(copy, step)) == material, "copy %d", i);
    }
    clipboard_release(&made);
    saved_close(saved);
    ck_assert_int_eq(count_edits(SAVE_PATH, "1"), 6 * solid);
}

static int32_t top_of(const Clipboard *voxels, VoxelPos foot, Material material)
{
    foot.y = voxels->box.max.y;
    while (foot.y > voxels->box.min.y && *clipboard_at(voxels, foot) != material)
        foot.y--;
    return foot.y;
}

// A meadow whose grass is at the corner's height, with a tree in the middle.
static Clipboard brush_meadow(Stroke stroke)
{
    fill((VoxelBox){near_corner(-20, -20, -20), near_corner(20, -3, 20)}, MATERIAL_STONE);
    fill((VoxelBox){near_corner(-20, -2, -20), near_corner(20, -1, 20)}, MATERIAL_DIRT);
    fill((VoxelBox){near_corner(-20, 0, -20), near_corner(20, 0, 20)}, MATERIAL_GRASS);
    fill((VoxelBox){near_corner(0, 1, 0), near_corner(0, 5, 0)}, MATERIAL_OAK_LOG);
    fill((VoxelBox){near_corner(-5, 6, -1), near_corner(0, 7, 1)}, MATERIAL_OAK_LEAVES);
    use(brush_create(&stroke));
    return snapshot(box_around(corner, (VoxelPos){20, 20, 20}));
}

TEST_LOOP(raising_and_lowering_keep_the_soil_and_carry_the_trees, 2)
{
    saved = saved_open();
    int sign = _i ? -1 : 1;
    Clipboard made =
        brush_meadow((Stroke){_i ? BRUSH_LOWER : BRUSH_RAISE, corner, 12, .height = 8});
    ck_assert_int_eq(top_of(&made, corner, MATERIAL_OAK_LOG), corner.y + 5 + sign * 8);
    ck_assert_int_eq(top_of(&made, near_corner(-5, 0, 1), MATERIAL_OAK_LEAVES),
                     corner.y + 7 + sign * 8);
    int32_t inner = 8;
    for (VoxelPos at = corner; at.x <= 20; at.x++) {
        at.y = top_of(&made, at, MATERIAL_GRASS);
        int32_t rise = (at.y - corner.y) * sign;
        ck_assert(rise <= inner && rise >= inner - 1 && (at.x < 12 || rise == 0));
        inner = rise;
        for (VoxelPos below = at; --below.y >= made.box.min.y;)
            REQUIRE(*clipboard_at(&made, below) ==
                        (at.y - below.y > 2 ? MATERIAL_STONE : MATERIAL_DIRT),
                    "the soil is wrong at %d,%d", at.x, below.y - at.y);
    }
    clipboard_release(&made);
    saved_close(saved);
}

// A canal lies level with the meadow, to the west of two hollows. Only one reaches it.
TEST(ground_that_is_lowered_beside_water_fills_to_the_same_level)
{
    saved = saved_open();
    VoxelBox meadow = {near_corner(-20, -12, -20), near_corner(20, 0, 20)};
    fill(meadow, MATERIAL_STONE);
    fill((VoxelBox){near_corner(-10, -3, -19), near_corner(-8, -1, 19)}, MATERIAL_WATER);
    fill((VoxelBox){near_corner(-10, 0, -19), near_corner(-8, 0, 19)}, MATERIAL_AIR);
    use(brush_create(&(Stroke){BRUSH_LOWER, near_corner(-4, 0, -9), 8, .height = 6}));
    use(brush_create(&(Stroke){BRUSH_LOWER, near_corner(9, 0, 9), 8, .height = 6}));
    Clipboard made = snapshot(meadow);
    ck_assert_int_eq(top_of(&made, near_corner(-4, 0, -9), MATERIAL_WATER), corner.y - 1);
    ck_assert_int_eq(*clipboard_at(&made, near_corner(9, -5, 9)), MATERIAL_AIR);
    VoxelBox inner = {near_corner(-19, -11, -19), near_corner(19, -1, 19)};
    VOXELS_EACH (voxel, inner) {
        for (Face face = 0; *clipboard_at(&made, voxel) == MATERIAL_WATER && face < FACE_COUNT;
             face++)
            REQUIRE(face == FACE_UP ||
                        *clipboard_at(&made, voxel_neighbour(voxel, face)) != MATERIAL_AIR,
                    "a wall of water at %d,%d", voxel.x, voxel.z);
    }
    clipboard_release(&made);
    saved_close(saved);
}

TEST(flattening_levels_smoothing_evens_out_and_painting_keeps_the_shape)
{
    saved = saved_open();
    Clipboard hill = brush_meadow((Stroke){BRUSH_RAISE, corner, 3, .height = 12});
    use(brush_create(&(Stroke){BRUSH_SMOOTH, corner, .radius = 12}));
    Clipboard smoothed = snapshot(hill.box);
    ck_assert_int_eq(top_of(&hill, corner, MATERIAL_GRASS), corner.y + 12);
    ck_assert_int_lt(top_of(&smoothed, corner, MATERIAL_GRASS), corner.y + 6);
    ck_assert_int_gt(top_of(&smoothed, near_corner(4, 0, 0), MATERIAL_GRASS), corner.y);

    use(brush_create(&(Stroke){BRUSH_FLATTEN, near_corner(0, -4, 0), .radius = 15}));
    use(brush_create(&(Stroke){BRUSH_PAINT, corner, 10, .mix = mix_of(MATERIAL_SNOW)}));
    Clipboard level = snapshot(hill.box);
    BOX_COLUMNS_EACH (foot, level.box) {
        bool snowed = top_of(&level, foot, MATERIAL_SNOW) == corner.y - 4;
        REQUIRE(snowed == (hypot(foot.x, foot.z) <= 10.5), "%d,%d", foot.x, foot.z);
    }
    ck_assert(!try_tool(brush_create(&(Stroke){BRUSH_SMOOTH, near_corner(99, 0, 0), .radius = 5}),
                        (EditLimits){0}));
    ASSERT_CONTAINS(saved->outcome, "no ground");
    clipboard_release(&hill);
    clipboard_release(&smoothed);
    clipboard_release(&level);
    saved_close(saved);
}

// A voxel at a time, until nothing more gets wet.
static void flood_by_hand(Clipboard *voxels, VoxelPos start)
{
    ARRAY(VoxelPos) front = {0};
    ARRAY_PUSH(&front, start);
    while (front.count > 0) {
        VoxelPos voxel = front.items[--front.count];
        if (voxel.y > start.y || *clipboard_at(voxels, voxel) != MATERIAL_AIR)
            continue;
        *clipboard_at(voxels, voxel) = MATERIAL_WATER;
        for (Face face = 0; face < FACE_COUNT; face++)
            ARRAY_PUSH(&front, voxel_neighbour(voxel, face));
    }
    ARRAY_FREE(&front);
}

TEST(a_flood_fills_what_is_joined_below_its_level_and_refuses_a_leak)
{
    saved = saved_open();
    Mix sponge;
    ck_assert(mix_parse("55%stone,air", &sponge, &(Error){0}));
    VoxelBox tank = box_around(corner, (VoxelPos){35, 10, 12});
    VoxelPos start = near_corner(0, 4, 0);
    fill(tank, MATERIAL_BRICK);
    use(shape_fill(box_around(corner, (VoxelPos){34, 9, 11}), &sponge));
    fill((VoxelBox){near_corner(-40, 4, 0), start}, MATERIAL_AIR);
    ck_assert(!try_tool(flood_fill_create(start, 50), (EditLimits){0}));
    ASSERT_CONTAINS(saved->outcome, "would run more than 50 m");

    fill(box_side(tank, FACE_WEST), MATERIAL_BRICK);
    Clipboard expected = snapshot(tank);
    flood_by_hand(&expected, start);
    use(flood_fill_create(start, 50));
    ck_assert_int_gt(strtol(saved->outcome + strlen("changed"), NULL, 10), 5000);
    ck_assert(world_is(&expected));
    clipboard_release(&expected);
    saved_close(saved);
}

// On real ground, and within 24 m of the middle.
static Operation *random_tool(VoxelPos middle, const Clipboard *held, Random *random)
{
    VoxelPos at[2];
    for (int i = 0; i < 2; i++)
        at[i] = voxel_add(middle,
                          (VoxelPos){random_between(random, -7, 7), random_between(random, -4, 4),
                                     random_between(random, -7, 7)});
    VoxelBox box = box_between(at[0], at[1]);
    Face face = (Face)random_between(random, 0, FACE_COUNT - 1);
    Mix mix = motley();
    MaterialSet solids;
    material_set_parse("!air", &solids, &(Error){0});
    Clipboard placed = *held;
    clipboard_move(&placed, voxel_subtract(at[0], placed.box.min));
    switch (random_between(random, 0, 11)) {
    case 0:
        return shape_fill(box, &mix);
    case 1:
        return shape_replace(box, &solids, &mix);
    case 2:
        return shape_walls(box, &mix);
    case 3:
        return shape_sphere(at[0], 5, &mix);
    case 4:
        return shape_cylinder(at[0], 4, 6, &mix);
    case 5:
        return shape_line(at[0], at[1], 1, &mix);
    case 6:
        return hollow_create(box, 1);
    case 7:
        return transfer_cut(box, middle);
    case 8:
        return transfer_move(box, voxel_step(face, 3));
    case 9:
        return transfer_stack(box, face, 1);
    case 10:
        return transfer_paste(&placed, face & 1);
    default:
        return brush_create(
            &(Stroke){(BrushKind)random_between(random, 0, BRUSH_PAINT), at[0], 8, 3, mix});
    }
}

static VoxelBox open_on_ground(bool turned, VoxelPos *middle)
{
    saved = saved_open();
    VoxelPos spawn = voxel_of_point(store_spawn(saved->store).position);
    author.slice = voxel4_slice(voxel4_of(SLICE_HOME, spawn), turned);
    *middle = voxel4_local(voxel4_of(SLICE_HOME, spawn), turned);
    return box_around(*middle, (VoxelPos){24, 40, 24});
}

static bool take_back(void (*request)(Store *, uint64_t, Author, EditLimits), EditLimits limits)
{
    request(saved->store, 0, author, limits);
    return saved_wait(saved);
}

TEST_LOOP(any_tools_undone_restore_the_world_and_redone_restore_each_result, 2)
{
    enum {
        MOVES = 40
    };
    Random random = {_i};
    VoxelPos middle;
    VoxelBox site = open_on_ground(_i, &middle);
    Clipboard held = snapshot(box_around(middle, (VoxelPos){3, 2, 4}));
    Clipboard states[MOVES + 1] = {snapshot(site)};
    int present = 0, last = 0;
    for (int move = 0; move < MOVES; move++) {
        int choice = random_between(&random, 0, 5);
        if (choice == 0) {
            ck_assert(take_back(store_undo, (EditLimits){0}) == (present > 0));
            present -= present > 0;
        } else if (choice == 1) {
            ck_assert(take_back(store_redo, (EditLimits){0}) == (present < last));
            present += present < last;
        } else {
            use(random_tool(middle, &held, &random));
            if (!strstr(saved->outcome, "changed 0 ")) {
                clipboard_release(&states[last = ++present]);
                states[present] = snapshot(site);
            }
        }
        REQUIRE(world_is(&states[present]), "move %d", move);
    }
    ck_assert_int_gt(last, 5);
    while (present > 0)
        REQUIRE(take_back(store_undo, (EditLimits){0}) && world_is(&states[--present]), "an undo");
    ck_assert_uint_eq(edit_index_count(saved->edits), 0);
    while (present < last)
        REQUIRE(take_back(store_redo, (EditLimits){0}) && world_is(&states[++present]), "a redo");
    for (int i = 0; i <= MOVES; i++)
        clipboard_release(&states[i]);
    clipboard_release(&held);
    saved_close(saved);
}

TEST_LOOP(nothing_edits_inside_a_fence, 2)
{
    Random random = {_i + 10};
    VoxelPos middle;
    VoxelBox claimed = open_on_ground(_i, &middle);
    Clipboard held = snapshot(box_around(middle, (VoxelPos){3, 2, 4}));
    for (int i = 0; i < 8; i++) // so that there is something there to undo
        use(random_tool(middle, &held, &random));
    claimed.min.x = middle.x + 6;
    Clipboard before = snapshot(claimed);
    int refused = 0, allowed = 0;
    for (int i = 0; i < 60; i++) {
        EditLimits limits = {0};
        ARRAY_PUSH(&limits.fences, (Fence){box4_of(author.slice, claimed), "neighbour"});
        bool ok = i % 4 < 2 ? take_back(i % 8 == 1 ? store_redo : store_undo, limits)
                            : try_tool(random_tool(middle, &held, &random), limits);
        allowed += ok;
        refused += strstr(saved->outcome, "neighbour has claimed") != NULL;
        REQUIRE(world_is(&before), "step %d got in", i);
    }
    ck_assert(refused > 5 && allowed > 5);
    clipboard_release(&before);
    clipboard_release(&held);
    saved_close(saved);
}

TEST(a_long_operation_reports_progress_and_can_be_cancelled)
{
    saved = saved_open();
    Mix mix = motley();
    store_operate(saved->store, 7, author,
                  shape_fill((VoxelBox){{0, SKY, 0}, {1399, SKY + 31, 1399}}, &mix),
                  (EditLimits){0});
    while (store_progress(saved->store, 7) <= 0)
        continue;
    ck_assert_int_eq(store_cancel(saved->store, "BUILDER"), 1);
    ck_assert(!saved_wait(saved));
    ASSERT_CONTAINS(saved->outcome, "cancelled");
    ck_assert_int_eq(store_cancel(saved->store, "builder"), 0);
    saved_close(saved);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM history"), 0);
}
