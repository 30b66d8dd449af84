#include "server/voxels/mix.h"
#include "tests/support/test.h"

static const struct {
    const char *text;
    double stone; // its share
} mixes[] = {
    {"stone", 1},
    {"70%stone,30%moss", 0.7},
    {"stone,moss", 0.5},
    {"1%stone,3%moss", 0.25},
    {"80%moss,stone", 0.2},
    {"0%stone,moss", 0},
    {"12.5%Stone,moss,dirt", 0.125},
};

TEST_LOOP(a_mix_has_its_materials_in_their_shares, COUNT_OF(mixes))
{
    Mix mix;
    Error error;
    ck_assert_msg(mix_parse(mixes[_i].text, &mix, &error), "%s", error.message);
    int stone = 0;
    for (int index = 0; index < CHUNK_VOLUME; index++)
        stone += mix_at(&mix, chunk_voxel_at((ChunkPos){-1, 0, 5, 0}, index)) == MATERIAL_STONE;
    ck_assert_double_eq_tol((double)stone / CHUNK_VOLUME, mixes[_i].stone, 0.01);
}

static const char *const mistakes[][2] = {
    {"ston", "the nearest is 'stone'"},
    {"stone,", "no material called ''"},
    {"x%stone", "the share of 'stone'"},
    {"-5%stone", "the share of 'stone'"},
    {"0%stone", "must not all be zero"},
    {"air,air,air,air,air,air,air,air,air,air,air,air,air,air,air,air,air", "at most 16"},
};

TEST_LOOP(a_mistake_is_named, COUNT_OF(mistakes))
{
    Mix mix;
    Error error;
    ck_assert(!mix_parse(mistakes[_i][0], &mix, &error));
    ASSERT_CONTAINS(error.message, mistakes[_i][1]);
}

TEST(a_set_lists_materials_or_all_but_them)
{
    MaterialSet set;
    ck_assert(material_set_parse("stone,dirt", &set, &(Error){0}));
    ck_assert(set.has[MATERIAL_STONE] && set.has[MATERIAL_DIRT] && !set.has[MATERIAL_AIR]);
    ck_assert(material_set_parse("!air,water", &set, &(Error){0}));
    ck_assert(set.has[MATERIAL_STONE] && !set.has[MATERIAL_WATER] && !set.has[MATERIAL_AIR]);
}
