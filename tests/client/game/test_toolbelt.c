#include "client/game/toolbelt.h"
#include "tests/support/test.h"

static ToolState state = {.clipboard.box = {{-7, -1, 3}, {-3, 1, 9}}}; // 5 x 3 x 7
static Toolbelt belt = {.has_aim = true, .aim = {{100, 20, -50}, FACE_UP, MATERIAL_GRASS, 10}};

static const char *last_command(void)
{
    ck_assert_int_gt(belt.queue.count, 0);
    return belt.queue.commands[belt.queue.count - 1].text;
}

static const char *click(Tool tool, bool second, bool repeat)
{
    belt.tool = tool;
    toolbelt_use(&belt, &state, MATERIAL_BRICK, second, repeat);
    return last_command();
}

TEST(a_paste_rests_against_the_face_that_is_pointed_at_and_can_be_moved_from_there)
{
    ck_assert_str_eq(click(TOOL_PASTE, false, false), "/paste 98 21 -53");
    belt.aim.face = FACE_WEST;
    ck_assert_str_eq(click(TOOL_PASTE, true, false), "/paste -a 95 20 -53");
    belt.aim.face = FACE_DOWN;
    toolbelt_wheel(&belt, NULL, -2, false);
    toolbelt_push(&belt, NULL, "nudge", FACE_NORTH);
    ck_assert_str_eq(click(TOOL_PASTE, false, false), "/paste 98 15 -54");
}

TEST(a_stroke_flattens_to_the_height_where_it_began)
{
    click(TOOL_FLATTEN, false, false);
    belt.aim.voxel = (VoxelPos){104, 26, -50};
    ck_assert_str_eq(click(TOOL_FLATTEN, false, true), "/flatten 12 104 20 -50");
    ck_assert_str_eq(click(TOOL_FLATTEN, false, false), "/flatten 12 104 26 -50");
}

TEST_LOOP(the_wheel_takes_a_radius_to_both_of_its_limits_and_back, TOOL_COUNT - TOOL_SPHERE)
{
    belt.tool = (Tool)(TOOL_SPHERE + _i);
    toolbelt_wheel(&belt, NULL, 100, false);
    ck_assert_int_eq(toolbelt_radius(&belt), tool_infos[belt.tool].max_radius);
    toolbelt_wheel(&belt, NULL, -100, false);
    ck_assert_int_eq(toolbelt_radius(&belt), 1);
    toolbelt_wheel(&belt, NULL, 1, false);
    ck_assert_int_eq(toolbelt_radius(&belt), 2);
}

TEST(the_wheel_moves_the_side_that_is_pointed_at_by_more_from_afar)
{
    const VoxelBox box = {{0, 0, -30}, {9, 9, -20}};
    belt.tool = TOOL_SELECT;
    belt.gaze = (FarRay){.origin = {5, 5, 0}, .direction = {0, 0, -1}};
    toolbelt_wheel(&belt, &box, 2, false);
    ck_assert_str_eq(last_command(), "/expand 2 south");
    toolbelt_wheel(&belt, &box, 1, false); // before that is sent
    ck_assert_str_eq(last_command(), "/expand 3 south");
    ck_assert_int_eq(belt.queue.count, 1);
    belt.gaze.origin.z = -25; // inside it
    toolbelt_wheel(&belt, &box, -1, false);
    ck_assert_str_eq(last_command(), "/contract 1 south");
    belt.gaze.origin = (Point){50, 5, 4000};
    toolbelt_wheel(&belt, &box, 1, false);
    ck_assert_str_eq(last_command(), "/expand 32 up");
}

TEST(commands_wait_their_turn_and_a_refusal_drops_those_behind_it)
{
    ToolQueue *queue = &belt.queue;
    for (int i = 0; i < 2 * TOOL_QUEUE_SIZE; i++)
        tool_queue_add(queue, i ? SHOW_ANSWER : SHOW_GHOST, "/%d", i);
    ck_assert_int_eq(tool_queue_finish(queue, true), SHOW_GHOST);
    ck_assert_str_eq(queue->commands[0].text, "/1");
    ck_assert_int_eq(queue->count, TOOL_QUEUE_SIZE - 1);
    tool_queue_finish(queue, false);
    ck_assert_int_eq(queue->count, 0);
}
