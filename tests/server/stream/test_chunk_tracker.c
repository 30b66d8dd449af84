// The rings, the tracker and the client's cover together, with chunks built and meshed in any
// order.
#include "common/random.h"
#include "server/stream/chunk_tracker.h"
#include "tests/support/lod_client.h"
#include "tests/support/test.h"

static Random dice;
static View view;
static Viewpoint viewpoint = {.gaze = {1, 0, 0}};
static Rings *rings;
static RingChanges changes;
static ChunkTracker *tracker;
static NeedList needs;
static Settlement settlement;
static LodClient client;

static void settle(void)
{
    chunk_tracker_settle(tracker, &settlement);
    ARRAY_EACH (pos, &settlement.unload)
        lod_client_unload(&client, *pos);
    settlement.unload.count = settlement.promote.count = settlement.demote.count = 0;
}

static void go(Point eye, bool jump)
{
    viewpoint.eye = eye;
    if (jump)
        rings_jump(rings, &view, eye, &changes);
    else
        rings_move(rings, eye, &changes);
    chunk_tracker_want(tracker, &changes);
    settle();
}

static void start(int reach, Point eye)
{
    view = view_doubling(1, 2, reach);
    viewpoint.top_level = view.levels - 1;
    rings = rings_create();
    tracker = chunk_tracker_create();
    lod_client_open(&client);
    go(eye, true);
    chunk_tracker_plan(tracker, &viewpoint, SIZE_MAX, &needs);
}

static bool send(ChunkPos pos, uint64_t hash)
{
    if (chunk_tracker_send(tracker, pos, hash, CHUNK_CURRENT) == SEND_NOTHING)
        return false;
    lod_client_load(&client, pos);
    return true;
}

static void send_in_order(size_t count)
{
    for (size_t i = 0; i < MIN(count, needs.count); i++)
        send(needs.items[i].pos, 0);
    settle();
}

static void catch_up(void)
{
    chunk_tracker_plan(tracker, &viewpoint, SIZE_MAX, &needs);
    send_in_order(SIZE_MAX);
    lod_client_mesh(&client, SIZE_MAX, &dice);
    ck_assert(lod_swap_settled(client.swap));
    ChunkTrackerCounts counts = chunk_tracker_counts(tracker);
    ck_assert(counts.missing == 0 && counts.held == counts.wanted);
    ck_assert(client.shown.count == counts.wanted && client.kept.count == counts.wanted);
}

static size_t count_before_detail(void)
{
    size_t count = 0;
    while (count < needs.count && needs.items[count].kind != NEED_DETAIL)
        count++;
    return count;
}

TEST(the_ground_comes_first_then_a_small_whole_horizon_then_detail_in_view)
{
    start(32768, (Point){500, 70, -300});
    ck_assert(needs.items[0].kind == NEED_GROUND && needs.items[0].pos.level == 0);
    size_t coarse = count_before_detail();
    ck_assert_uint_lt(coarse, needs.count / 3);
    send_in_order(coarse);
    lod_client_mesh(&client, SIZE_MAX, &dice);
    Audit audit = chunk_set_audit(&client.shown, viewpoint.eye, view_reach(&view));
    ck_assert(audit.holes == 0 && audit.overlaps == 0);

    // The last place in the order of the level-3 detail, behind the eye and ahead of it.
    size_t last[2] = {0};
    for (size_t i = coarse; i < needs.count; i++) {
        ChunkPos pos = needs.items[i].pos;
        if (pos.level == 3 && pos.z == chunk_of_voxel((VoxelPos){500, 70, -300}, 3).z) {
            bool ahead = chunk_origin(pos).x > 500;
            last[ahead] = i;
        }
    }
    ck_assert(last[true] > 0 && last[true] < last[false]);
}

TEST_LOOP(every_point_is_drawn_exactly_once_on_every_frame, 12)
{
    dice.state = _i;
    Point home = {_i % 2 ? WORLD_MIN_X + 500 : 0, 100, 0};
    start(2048, home);
    send_in_order(count_before_detail());
    lod_client_mesh(&client, SIZE_MAX, &dice);

    Point eye = home;
    size_t most_kept = 0;
    for (int frame = 0; frame < 400; frame++) {
        // Within 500 m of home, so that the land within 1.5 km of it never leaves the reach.
        bool jump = random_between(&dice, 0, 40) == 0;
        int stride = jump ? 700 : 25;
        Point step = {random_between(&dice, -stride, stride),
                      random_between(&dice, -stride, stride),
                      random_between(&dice, -stride, stride)};
        eye = (Point){CLAMP(eye.x + step.x, home.x - 350, home.x + 350),
                      CLAMP(eye.y + step.y, -500, 3000), CLAMP(eye.z + step.z, -350, 350)};
        go(eye, jump);
        if (frame % 3 == 0) // in between, the plan is out of date
            chunk_tracker_plan(tracker, &viewpoint, SIZE_MAX, &needs);
        for (int sent = random_between(&dice, 0, 20 << _i % 6); sent > 0 && needs.count > 0; sent--)
            send(needs.items[random_next(&dice) % needs.count].pos, 0);
        settle();
        lod_client_mesh(&client, random_between(&dice, 0, 200), &dice);

        Audit audit = chunk_set_audit(&client.shown, home, 1500);
        REQUIRE(audit.holes == 0 && audit.overlaps == 0, "frame %d has %zu holes and %zu overlaps",
                frame, audit.holes, audit.overlaps);
        most_kept = MAX(most_kept, client.kept.count);
    }
    catch_up();
    ck_assert_uint_lt(most_kept, 5000);
}

TEST(land_that_comes_into_reach_is_there_in_time_on_a_long_flight)
{
    start(1024, (Point){0, 100, 0});
    catch_up();
    for (int frame = 1; frame < 500; frame++) {
        go((Point){frame * 10, 100, frame * 3}, false);
        chunk_tracker_plan(tracker, &viewpoint, SIZE_MAX, &needs);
        send_in_order(count_before_detail() + 5);
        lod_client_mesh(&client, SIZE_MAX, &dice);
        Audit audit = chunk_set_audit(&client.shown, viewpoint.eye, view_reach(&view));
        REQUIRE(audit.holes == 0 && audit.overlaps == 0, "frame %d", frame);
    }
    catch_up();
}

TEST(a_slow_client_that_keeps_teleporting_holds_a_bounded_number_of_chunks)
{
    start(16384, (Point){0, 100, 0});
    for (int i = 0; i < 400; i++) {
        go((Point){random_between(&dice, -5000, 5000), 100, random_between(&dice, -5000, 5000)},
           true);
        chunk_tracker_plan(tracker, &viewpoint, SIZE_MAX, &needs);
        send_in_order(20);
        lod_client_mesh(&client, SIZE_MAX, &dice);
        ChunkTrackerCounts counts = chunk_tracker_counts(tracker);
        REQUIRE(counts.held == client.held.count && counts.held < 2 * counts.wanted + 300,
                "at jump %d", i);
    }
    catch_up();
}

TEST(a_shorter_reach_takes_over_without_a_hole)
{
    start(8192, (Point){0, 100, 0});
    catch_up();
    view = view_doubling(1, 4, 300);
    viewpoint.top_level = view.levels - 1;
    go(viewpoint.eye, true);
    while (chunk_tracker_counts(tracker).missing > 0 || client.meshing.count > 0) {
        chunk_tracker_plan(tracker, &viewpoint, SIZE_MAX, &needs);
        send_in_order(40);
        lod_client_mesh(&client, 30, &dice);
        REQUIRE(chunk_set_audit(&client.shown, viewpoint.eye, 300).holes == 0, "a hole");
    }
    catch_up();
}

static bool count_delta(void *context, ChunkPos pos, const JournalNode *leaf)
{
    (void)pos, (void)leaf;
    ++*(int *)context;
    return true;
}

// Returns the deltas that it gave.
static int edit(Journal *journal, ChunkPos pos)
{
    int deltas = 0;
    uint64_t before = journal->root.revision;
    journal_add(journal, pos, before + 1, &(VoxelChange){0}, 1);
    chunk_tracker_patch(tracker, journal, before, count_delta, &deltas);
    ck_assert(chunk_tracker_review(tracker, journal, before, viewpoint.top_level) == (pos.x < 999));
    return deltas;
}

TEST(an_edit_is_a_delta_nearby_and_far_away_is_sent_only_if_it_shows)
{
    Journal journal = {0};
    start(4096, (Point){0, 100, 0});
    catch_up();
    ck_assert_int_eq(edit(&journal, (ChunkPos){0, 3, 0, 0}), 1);
    ck_assert_int_eq(edit(&journal, (ChunkPos){9999, 3, 0, 0}), 0);
    ck_assert(!chunk_tracker_has_stale(tracker));
    for (uint64_t hash = 0; hash < 2; hash++) {
        ck_assert_int_eq(edit(&journal, (ChunkPos){60, 3, 0, 0}), 0);
        ck_assert_int_eq(edit(&journal, (ChunkPos){60, 2, 0, 0}), 0);
        settle();
        chunk_tracker_plan(tracker, &viewpoint, SIZE_MAX, &needs);
        ck_assert(needs.count == 1 && needs.items[0].kind == NEED_REFRESH);
        ck_assert(send(needs.items[0].pos, hash) == (hash != 0));
    }
    journal_free(&journal);
}

TEST(short_plans_bring_the_horizon_first_and_in_the_end_the_whole_view)
{
    start(16384, (Point){500, 70, -300});
    size_t whole = needs.count, coarse = count_before_detail();
    int plans = 0;
    for (bool done = false; !done; plans++) {
        done = chunk_tracker_plan(tracker, &viewpoint, 50, &needs);
        ck_assert_uint_eq(count_before_detail(), plans == 0 ? coarse : 0);
        ck_assert_uint_lt(needs.count - count_before_detail(), whole / 2);
        send_in_order(SIZE_MAX);
        lod_client_mesh(&client, SIZE_MAX, &dice);
        Audit audit = chunk_set_audit(&client.shown, viewpoint.eye, view_reach(&view));
        ck_assert(audit.holes == 0 && audit.overlaps == 0);
    }
    ck_assert_int_gt(plans, 3);
    ck_assert_uint_eq(chunk_tracker_counts(tracker).missing, 0);
}
