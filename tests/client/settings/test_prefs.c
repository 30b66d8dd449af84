// The game's settings and command line.
#include "client/launcher/identity.h"
#include "client/launcher/launch.h"
#include "tests/support/test.h"

#include <SDL_mouse.h>
#include <SDL_scancode.h>

static Launch launch;
static int exit_code;

#define LAUNCH(...)                                                                             \
    launch_parse(&launch, COUNT_OF(((char *[]){"", __VA_ARGS__})), (char *[]){"", __VA_ARGS__}, \
                 &exit_code)

static void write_settings(const char *text)
{
    const char *path = ".config/farfield/client.ini";
    Error error;
    ck_assert(path_make_parents(path, &error) &&
              file_write(path, (Bytes){(const uint8_t *)text, strlen(text)}, 0600, &error));
}

TEST(without_a_choice_the_preset_is_high_or_low_in_software)
{
    ck_assert(LAUNCH("--diag"));
    ck_assert_int_eq(prefs_graphics(&launch.prefs, false).quality, QUALITY_HIGH);
    ck_assert_int_eq(prefs_graphics(&launch.prefs, true).quality, QUALITY_LOW);
    ck_assert(LAUNCH("--quality", "ultra"));
    ck_assert_int_eq(prefs_graphics(&launch.prefs, true).quality, QUALITY_ULTRA);
}

TEST(without_a_gpu_the_reach_is_32_km_until_a_preset_is_chosen)
{
    ck_assert(LAUNCH("--diag"));
    ck_assert_int_eq(prefs_graphics(&launch.prefs, true).preset.reach, 32768);
    ck_assert(LAUNCH("--quality", "low"));
    ck_assert_int_eq(prefs_graphics(&launch.prefs, true).preset.reach, 4096);
}

TEST(every_field_of_a_preset_can_be_overridden_until_a_preset_is_chosen)
{
    write_settings("near_chunks = 1\nring_chunks = 5\nreach = 9000\nmsaa = 8\nfog_start = 2\n");
    setenv("FARFIELD_ANISOTROPY", "2", 1);
    setenv("FARFIELD_ALPHA_TO_COVERAGE", "true", 1);
    setenv("FARFIELD_MERGE_BATCHES", "9", 1);
    setenv("FARFIELD_FOG_END", "0.5", 1);
    ck_assert(LAUNCH("--quality", "low"));
    Graphics graphics = prefs_graphics(&launch.prefs, false);
    RenderOptions options = graphics.options;
    ck_assert(graphics.view.near == 32 && graphics.view.radius[0] == 160);
    ck_assert_int_eq(view_reach(&graphics.view), 9000);
    ck_assert(options.msaa == 8 && options.anisotropy == 2 && options.alpha_to_coverage);
    ck_assert(options.merge_batches == 9 && options.fog_start == 2 && options.fog_end == 0.5f);

    prefs_choose_quality(&launch.prefs, QUALITY_MEDIUM);
    graphics = prefs_graphics(&launch.prefs, false);
    ck_assert_int_eq(view_reach(&graphics.view), presets[QUALITY_MEDIUM].reach);
    ck_assert_int_eq(graphics.options.msaa, presets[QUALITY_MEDIUM].msaa);
}

TEST(rings_set_the_reach_unless_that_is_given_too)
{
    ck_assert(LAUNCH("--rings", "96,384,1536"));
    View view = prefs_graphics(&launch.prefs, false).view;
    ck_assert(view.levels == 3 && view_reach(&view) == 1536);
    ck_assert(LAUNCH("--rings", "96,384,1536", "--reach", "300"));
    view = prefs_graphics(&launch.prefs, false).view;
    ck_assert(view.levels == 2 && view_reach(&view) == 300);
}

TEST(keys_can_be_rebound_to_keys_to_mouse_buttons_or_to_nothing)
{
    write_settings("key_forward = keypad 8\nkey_zoom = Mouse 4\nkey_fly =\nkey_chat = \";\"\n");
    ck_assert(LAUNCH("--diag"));
    Button bindings[ACTION_COUNT];
    prefs_bindings(&launch.prefs, bindings);
    ck_assert_int_eq(bindings[ACTION_FORWARD], SDL_SCANCODE_KP_8);
    ck_assert_int_eq(bindings[ACTION_ZOOM], button_of_mouse(SDL_BUTTON_X1));
    ck_assert_int_eq(bindings[ACTION_CHAT], SDL_SCANCODE_SEMICOLON);
    ck_assert_int_eq(bindings[ACTION_FLY], 0);

    Error error;
    ck_assert(!button_parse("Left Shfit", &bindings[0], &error));
    ASSERT_CONTAINS(error.message, "the nearest is \"Left Shift\"");
}

TEST(no_two_actions_share_a_key_by_default)
{
    ck_assert(LAUNCH("--diag"));
    Button bindings[ACTION_COUNT];
    prefs_bindings(&launch.prefs, bindings);
    for (Action action = 0; action < ACTION_COUNT; action++)
        ck_assert_int_eq(bindings_find(bindings, bindings[action]), action);
}

TEST(the_camera_flags_take_negative_numbers)
{
    ck_assert(LAUNCH("--pos", "-1.5,-20,-3", "--look", "-45,-90", "--time=18:00", "--seed", "-1"));
    ck_assert(launch.eye.x == -1.5 && launch.eye.y == -20 && launch.eye.z == -3);
    ck_assert(launch.yaw == -45 && launch.pitch == -90 && launch.time_of_day == 0.75);
    ck_assert(launch.has_seed && launch.seed == UINT64_MAX);
}

static char *const bad_flags[][2] = {
    {"--pos", "1,2"},          {"--pos", "0,0,9e9"},      {"--look", "0,91"},
    {"--time", "25:00"},       {"--size", "0x0"},         {"--rings", "384,96"},
    {"--reach", "200000"},     {"--fov", "nan"},          {"--name", "two words"},
    {"--debug-view", "x"},     {"--bench", "swim"},       {"--csv", "a.csv"},
    {"localhost", "--seed=1"}, {"localhost:0", "--diag"}, {"--set", "hotbar=cheese"},
    {"--world", ""},           {"--screenshot", ""},      {"--bench=walk", "--csv="},
};

TEST_LOOP(a_bad_flag_is_bad_usage, COUNT_OF(bad_flags))
{
    ck_assert(!LAUNCH(bad_flags[_i][0], bad_flags[_i][1]));
    ck_assert_int_eq(exit_code, EXIT_USAGE);
}

TEST(picking_a_material_chooses_its_slot_or_fills_the_chosen_one)
{
    Hotbar hotbar = {0};
    Error error;
    char text[HOTBAR_TEXT_SIZE];
    ck_assert(hotbar_parse(&hotbar, "sand,Brick, gold", &error));
    hotbar_pick(&hotbar, MATERIAL_GOLD);
    hotbar_step(&hotbar, -3);
    hotbar_pick(&hotbar, MATERIAL_ICE);
    hotbar_format(&hotbar, text);
    ck_assert_str_eq(text, "sand, brick, gold, stone, stone, stone, stone, stone, ice");
}

TEST(any_login_gives_a_valid_name_with_room_for_a_suffix)
{
    static const char *const logins[] = {NULL, "", "игрок", "first.last@example.org",
                                         "a-login-that-is-longer-than-any-name-may-be"};
    Identity identity;
    Error error;
    identity_make_guest(&identity);
    for (size_t i = 0; i < COUNT_OF(logins); i++) {
        identity_name_from_login(logins[i], identity.name);
        ck_assert(player_name_check(identity.name, &error));
        identity_add_suffix(&identity);
        ck_assert(player_name_check(identity.name, &error));
    }
}
