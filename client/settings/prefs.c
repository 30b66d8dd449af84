#include "client/settings/prefs.h"

#include "client/settings/modes.h"
#include "common/icosphere.h"
#include "common/image.h"
#include "common/log.h"
#include "common/parse.h"

#include <stdio.h>
#include <string.h>

#define DEFAULT_SIZE "1280x720"

enum {
    GPU_SAMPLES = 256,
    SOFTWARE_SAMPLES = 16,
};

static bool check_rings(const char *text, Error *error)
{
    View view;
    return view_parse(text, 0, 0, &view, error);
}

// The last number stands for all the coarser levels. Empty text changes nothing.
static bool parse_step_budgets(const char *text, int budgets[LEVEL_COUNT], Error *error)
{
    for (int level = 0; *text; level++) {
        char number[PREFS_TEXT_SIZE];
        int length = (int)strcspn(text, ",");
        snprintf(number, sizeof number, "%.*s", length, text);
        if (level == LEVEL_COUNT)
            return error_set(error, "there are only %d levels", LEVEL_COUNT);
        if (!parse_int(number, 1, MAX_STEP_BUDGET, &budgets[level], error))
            return false;
        for (int coarser = level + 1; coarser < LEVEL_COUNT; coarser++)
            budgets[coarser] = budgets[level];
        text += length + (text[length] == ',');
    }
    return true;
}

static bool check_step_budgets(const char *text, Error *error)
{
    int budgets[LEVEL_COUNT];
    return parse_step_budgets(text, budgets, error);
}

static bool check_size(const char *text, Error *error)
{
    int width;
    int height;
    return parse_size(text, IMAGE_MAX_SIDE, &width, &height, error);
}

static bool check_hotbar(const char *text, Error *error)
{
    Hotbar hotbar;
    return hotbar_parse(&hotbar, text, error);
}

static bool check_key(const char *text, Error *error)
{
    Button button;
    return button_parse(text, &button, error);
}

#define FROM_PRESET .initial = "auto", .automatic = true
#define AS_ROW(action, setting, key, what)                                           \
    {SETTING_AS(setting, Prefs, keys[action]), .initial = (key), .check = check_key, \
     .unused_in = MODE_SPECTATING, .help = (what)},

static const Setting rows[] = {
    {SETTING(Prefs, name), .check = player_name_check, .flag = "name", .value_name = "NAME",
     .unused_in = MODE_PRIVATE_SPECTATOR,
     .help = "your name in the world; if empty, your login name"},
    {SETTING(Prefs, password), .secret = true, .unused_in = MODE_NO_ADDRESS,
     .help = "the password of the server that the command line names"},
    {SETTING(Prefs, last_server), .unused_in = MODE_SPECTATING,
     .help = "the address that the menu offers to join"},
    {SETTING(Prefs, reconnect_attempts), .initial = "3", .min = 0, .max = 1000,
     .unused_in = MODE_SPECTATING, .help = "how often to call a lost server again"},

    {SETTING(Prefs, quality), FROM_PRESET, .choices = quality_names, .flag = "quality",
     .value_name = "PRESET",
     .help = "graphics preset; auto is high, or without a GPU low with the reach of high"},
    {SETTING(Prefs, reach), FROM_PRESET, .min = VIEW_MIN_REACH, .max = VIEW_MAX_REACH,
     .flag = "reach", .value_name = "M", .help = "how far you see, in metres"},
    {SETTING(Prefs, rings), .check = check_rings, .flag = "rings", .value_name = "M,M,...",
     .help = "each level's outer radius in metres, in place of ring_chunks"},
    {SETTING(Prefs, near_chunks), FROM_PRESET, .min = 0, .max = VIEW_MAX_NEAR,
     .help = "radius of the near band, in chunks of 32 m"},
    {SETTING(Prefs, ring_chunks), FROM_PRESET, .min = VIEW_MIN_RING, .max = VIEW_MAX_RING,
     .unused_in = MODE_RINGS_GIVEN, .help = "radius of each level's ring, in its own chunks"},
    {SETTING(Prefs, msaa), FROM_PRESET, .min = 0, .max = 16,
     .help = "samples a pixel, to smooth edges; 0 is off"},
    {SETTING(Prefs, anisotropy), FROM_PRESET, .min = 1, .max = 16, .unused_in = MODE_GLOBE_ONLY,
     .help = "anisotropic filtering, to sharpen slanted ground; 1 is off"},
    {SETTING(Prefs, alpha_to_coverage), FROM_PRESET, .choices = setting_off_on,
     .unused_in = MODE_GLOBE_ONLY, .help = "smooth the edges of foliage, given MSAA"},
    {SETTING(Prefs, rich_shading), FROM_PRESET, .choices = setting_off_on,
     .unused_in = MODE_GLOBE_ONLY, .help = "costlier pixels: farther textures, shadows and waves"},
    {SETTING(Prefs, merge_batches), FROM_PRESET, .min = 1, .max = 1000,
     .help = "batches of finished chunks that one frame may put on the GPU"},
    {SETTING(Prefs, fog_start), .initial = "0.7", .min = 0, .max = 1000,
     .unused_in = MODE_GLOBE_ONLY, .help = "where fog starts, times the near band's radius"},
    {SETTING(Prefs, fog_end), .initial = "0.95", .min = 0.01, .max = 100,
     .unused_in = MODE_GLOBE_ONLY, .help = "where fog is complete, times the reach"},
    {SETTING(Prefs, mipmaps), .initial = "on", .unused_in = MODE_GLOBE_ONLY,
     .help = "keep distant textures from shimmering"},
    {SETTING(Prefs, scenery), .initial = "on", .unused_in = MODE_GLOBE_ONLY,
     .help = "draw grass, flowers and shrubs"},
    {SETTING(Prefs, culling), .initial = "on", .unused_in = MODE_GLOBE_ONLY,
     .help = "skip what the camera cannot see"},
    {SETTING(Prefs, near_adapter), .initial = "frontier", .choices = near_adapter_names,
     .unused_in = MODE_GLOBE_ONLY, .help = "how the near band is drawn"},

    {SETTING(Prefs, renderer), .initial = "raster", .choices = renderer_names, .flag = "renderer",
     .value_name = "KIND",
     .help = "draw land as triangles, or trace it, with exact shadows and reflections",
     .unused_in = MODE_GLOBE_ONLY | MODE_PHOTO},
    {SETTING(Prefs, render_scale), .initial = "1", .min = 0.1, .max = 2,
     .help = "the tracer's rays across the picture, over its pixels; 2 smooths edges",
     .unused_in = MODE_GLOBE_ONLY | MODE_PHOTO | MODE_RASTER_ONLY},
    {SETTING(Prefs, step_budgets), .initial = "1024", .check = check_step_budgets,
     .help = "steps that a ray may take in each level, as N,N,...; the last stands for the rest",
     .unused_in = MODE_GLOBE_ONLY | MODE_PHOTO | MODE_RASTER_ONLY},
    {SETTING(Prefs, trace_pool), .initial = "256", .min = 1, .max = 1024,
     .help = "the most MiB that the tracer keeps land in",
     .unused_in = MODE_GLOBE_ONLY | MODE_RASTER_ONLY},

    {SETTING(Prefs, photo_samples), .initial = "auto", .automatic = true, .min = 1,
     .max = PHOTO_MAX_SAMPLES, .flag = "samples", .value_name = "N",
     .help = "rays for each pixel of a photo; auto is 256, or 16 without a GPU",
     .unused_in = MODE_NO_PHOTO},
    {SETTING(Prefs, photo_exposure), .initial = "0", .min = -10, .max = 10,
     .help = "stops by which a photo is made brighter", .unused_in = MODE_NO_PHOTO},
    {SETTING(Prefs, photo_aperture), .initial = "0", .min = 0, .max = 200,
     .help = "width of a photo's lens in centimetres, which blurs what is out of focus",
     .unused_in = MODE_NO_PHOTO},
    {SETTING(Prefs, photo_focus), .initial = "auto", .automatic = true, .min = 0.1,
     .max = VIEW_MAX_REACH,
     .help = "metres at which a photo is sharp; auto is what is in its middle",
     .unused_in = MODE_NO_PHOTO},
    {SETTING(Prefs, photo_denoise), .initial = "on", .help = "smooth the grain of a photo's light",
     .unused_in = MODE_NO_PHOTO},
    {SETTING(Prefs, photo_height), .initial = "auto", .automatic = true, .min = 16,
     .max = IMAGE_MAX_SIDE,
     .help = "lines of a photo that is taken in the game; auto is the window's",
     .unused_in = MODE_SPECTATING},

    {SETTING(Prefs, globe_fine_below), .initial = "3", .min = 1, .max = 100,
     .unused_in = MODE_WORLD_ONLY,
     .help = "the distance, in planet radii, within which the globe has level 7"},
    {SETTING(Prefs, globe_middle_below), .initial = "10", .min = 1, .max = 100,
     .unused_in = MODE_WORLD_ONLY,
     .help = "the distance within which it has level 5; beyond, it has level 4"},
    {SETTING(Prefs, globe_level), .initial = "auto", .automatic = true, .min = 0,
     .max = ICOSPHERE_FINEST, .unused_in = MODE_WORLD_ONLY, .help = "locks the globe at one level"},

    {SETTING(Prefs, size), .initial = DEFAULT_SIZE, .check = check_size, .flag = "size",
     .value_name = "WxH", .help = "size of the window or the picture"},
    {SETTING(Prefs, fullscreen), .initial = "off", .unused_in = MODE_SPECTATING,
     .help = "fill the screen"},
    {SETTING(Prefs, vsync), .initial = "on", .unused_in = MODE_SPECTATING,
     .help = "draw in step with the display"},
    {SETTING(Prefs, fov), .initial = "70", .min = 1, .max = 170, .flag = "fov",
     .value_name = "DEGREES", .unused_in = MODE_GLOBE_ONLY,
     .help = "field of view, from top to bottom"},
    {SETTING(Prefs, zoom), .initial = "5", .min = 1, .max = 50, .unused_in = MODE_SPECTATING,
     .help = "how much the zoom key magnifies"},
    {SETTING(Prefs, ui_scale), .initial = "auto", .automatic = true, .min = 0.5, .max = 4,
     .unused_in = MODE_SPECTATING, .help = "size of text and menus; auto follows the window"},
    {SETTING(Prefs, mouse_speed), .initial = "1", .min = 0.01, .max = 20,
     .unused_in = MODE_SPECTATING, .help = "how fast the mouse turns you"},
    {SETTING(Prefs, invert_mouse), .initial = "off", .unused_in = MODE_SPECTATING,
     .help = "push the mouse to look down"},
    {SETTING(Prefs, hotbar), .check = check_hotbar,
     .initial = "stone_brick, brick, planks, oak_log, cobblestone, marble, roof_tile, sand, gold",
     .unused_in = MODE_SPECTATING, .help = "the materials under the keys 1 to 9"},
    ACTIONS(AS_ROW)};

const SettingTable prefs_table = SETTING_TABLE(Prefs, rows);

static int or_preset(int value, int preset)
{
    return value == SETTING_AUTO ? preset : value;
}

Graphics prefs_graphics(const Prefs *prefs, bool software)
{
    Quality quality = or_preset(prefs->quality, software ? QUALITY_LOW : QUALITY_HIGH);
    const Preset *base = &presets[quality];
    // Far land costs llvmpipe next to nothing, so those who chose no preset all see as far.
    int reach = prefs->quality == SETTING_AUTO ? presets[QUALITY_HIGH].reach : base->reach;
    Preset preset = {
        .near = or_preset(prefs->near_chunks, base->near),
        .ring = or_preset(prefs->ring_chunks, base->ring),
        .reach = or_preset(prefs->reach, reach),
        .msaa = or_preset(prefs->msaa, base->msaa),
        .anisotropy = or_preset(prefs->anisotropy, base->anisotropy),
        .alpha_to_coverage = or_preset(prefs->alpha_to_coverage, base->alpha_to_coverage),
        .merge_batches = or_preset(prefs->merge_batches, base->merge_batches),
    };

    // Text was checked when it was set, so parsing it fails only if it is empty.
    Error empty;
    View view;
    if (!view_parse(prefs->rings, preset.near, or_preset(prefs->reach, 0), &view, &empty))
        view = view_doubling(preset.near, preset.ring, preset.reach);
    int width;
    int height;
    if (!parse_size(prefs->size, IMAGE_MAX_SIDE, &width, &height, &empty))
        parse_size(DEFAULT_SIZE, IMAGE_MAX_SIDE, &width, &height, &empty);

    RenderOptions options = render_options_default(&preset, width, height);
    options.rich_shading = or_preset(prefs->rich_shading, options.rich_shading);
    options.fog_start = (float)prefs->fog_start;
    options.fog_end = (float)prefs->fog_end;
    options.mipmaps = prefs->mipmaps;
    options.scenery = prefs->scenery;
    options.culling = prefs->culling;
    options.near_adapter = prefs->near_adapter;
    options.renderer = prefs->renderer;
    options.render_scale = (float)prefs->render_scale;
    parse_step_budgets(prefs->step_budgets, options.step_budgets, &empty);
    options.pool_bytes = (size_t)prefs->trace_pool * MIB;
    return (Graphics){.quality = quality, .preset = preset, .view = view, .options = options};
}

PhotoDesc prefs_photo(const Prefs *prefs, bool software)
{
    return (PhotoDesc){
        .samples = or_preset(prefs->photo_samples, software ? SOFTWARE_SAMPLES : GPU_SAMPLES),
        .tile_pixels = PHOTO_TILE_PIXELS,
        .exposure = prefs->photo_exposure,
        .aperture = prefs->photo_aperture / 100,
        .focus = MAX(prefs->photo_focus, 0),
        .denoise = prefs->photo_denoise,
    };
}

void prefs_choose_quality(Prefs *prefs, Quality quality)
{
    prefs->quality = (int)quality;
    prefs->reach = prefs->near_chunks = prefs->ring_chunks = SETTING_AUTO;
    prefs->msaa = prefs->anisotropy = prefs->alpha_to_coverage = SETTING_AUTO;
    prefs->rich_shading = prefs->merge_batches = SETTING_AUTO;
    prefs->rings[0] = '\0';
}

static bool came_after_first_release(Action action)
{
    return action == ACTION_HAND_LAMP || action == ACTION_PHOTO ||
           (action >= ACTION_STEP_MINUS && action <= ACTION_BLAME);
}

// An older settings file may have given a newer action's key to something else.
static void free_taken_keys(const Prefs *prefs, Button bindings[ACTION_COUNT])
{
    for (Action action = 0; action < ACTION_COUNT; action++) {
        if (!came_after_first_release(action))
            continue;
        Button button = bindings[action];
        bindings[action] = 0;
        Action other = bindings_find(bindings, button);
        if (other == ACTION_COUNT)
            bindings[action] = button;
        else
            log_warning("%s is bound to \"%s\", so \"%s\" needs another key", prefs->keys[action],
                        action_help(other), action_help(action));
    }
}

void prefs_bindings(const Prefs *prefs, Button bindings[ACTION_COUNT])
{
    Error checked_when_set;
    for (Action action = 0; action < ACTION_COUNT; action++)
        button_parse(prefs->keys[action], &bindings[action], &checked_when_set);
    free_taken_keys(prefs, bindings);
    for (Action action = 0; action < ACTION_COUNT; action++) {
        Action first = bindings_find(bindings, bindings[action]);
        if (first < action)
            log_warning("%s is bound to both \"%s\" and \"%s\", and does both", prefs->keys[action],
                        action_help(first), action_help(action));
    }
}
