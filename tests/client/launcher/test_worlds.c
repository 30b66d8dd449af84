#include "client/launcher/worlds.h"
#include "tests/support/admin.h"
#include "tests/support/test.h"

#include <utime.h>

static Error error;

static void make_world(const char *name, time_t played)
{
    PrivateWorld world;
    ck_assert(worlds_plan(name, "", &world, &error));
    write_text_file(world.path, "");
    ck_assert_int_eq(utime(world.path, &(struct utimbuf){played, played}), 0);
}

TEST(worlds_are_listed_with_the_last_played_first)
{
    WorldList list = {0};
    ck_assert(worlds_list(&list, &error) && list.count == 0);
    make_world("old", 100);
    make_world("城 v1.2", 200);
    make_world(".hidden", 300);
    make_world("old.db.backups/copy", 400);
    ck_assert(worlds_list(&list, &error) && list.count == 2);
    ck_assert_str_eq(list.items[0].name, "城 v1.2");
    ck_assert_str_eq(list.items[1].name, "old");
    ARRAY_FREE(&list);
}

static const char *const refusals[][2] = {
    {"  ", "type a name"},
    {"../up", "slash"},
    {".x", "dot"},
    {" home ", "already have"},
    {"一二三四五六七八九十一二三四五六七八九十一二三四五六七八九十一二三四五六七八九十一",
     "too long"},
};

TEST_LOOP(a_name_that_cannot_be_used_says_why, COUNT_OF(refusals))
{
    char name[WORLD_NAME_SIZE];
    make_world("home", 1);
    ck_assert(!worlds_choose_name(refusals[_i][0], name, &error));
    ASSERT_CONTAINS(error.message, refusals[_i][1]);
}

TEST(a_seed_is_a_number_or_words_or_left_to_chance)
{
    PrivateWorld world, again;
    ck_assert(worlds_plan("a", " ", &world, &error) && !world.has_seed);
    ck_assert(worlds_plan("a", " -7 ", &world, &error) && world.has_seed);
    ck_assert_int_eq((int64_t)world.seed, -7);
    ck_assert(!worlds_plan("a", "99999999999999999999", &world, &error));
    ck_assert(worlds_plan("a", "far hills", &world, &error) && world.has_seed);
    ck_assert(worlds_plan("b", " far hills ", &again, &error) && again.seed == world.seed);
    ck_assert(worlds_plan("b", "far hill", &again, &error) && again.seed != world.seed);
}

TEST(the_usual_world_is_the_remembered_one_while_that_exists)
{
    PrivateWorld world;
    make_world("home", 1);
    worlds_remember("home");
    ck_assert(worlds_find_usual(&world, &error));
    ASSERT_CONTAINS(world.path, "/worlds/home.db");
    ck_assert(remove(world.path) == 0 && worlds_find_usual(&world, &error));
    ASSERT_CONTAINS(world.path, "/worlds/default.db");
}
