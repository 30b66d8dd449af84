// The game's settings, and what they come to once a preset has filled in those left at "auto".
#pragma once

#include "client/photo/photo.h"
#include "client/settings/bindings.h"
#include "client/settings/hotbar.h"
#include "common/settings.h"

enum {
    PREFS_TEXT_SIZE = 256,
};

typedef struct {
    char name[PLAYER_NAME_SIZE];
    char password[PREFS_TEXT_SIZE];
    char last_server[PREFS_TEXT_SIZE];
    int reconnect_attempts;

    // Each of these may be SETTING_AUTO, or empty.
    int quality;
    int reach;
    char rings[PREFS_TEXT_SIZE];
    int near_chunks;
    int ring_chunks;
    int msaa;
    int anisotropy;
    int alpha_to_coverage;
    int rich_shading;
    int merge_batches;

    double fog_start;
    double fog_end;
    bool mipmaps;
    bool scenery;
    bool culling;
    NearAdapterKind near_adapter;

    RendererKind renderer;
    double render_scale;
    char step_budgets[PREFS_TEXT_SIZE];
    int trace_pool; // MiB

    int photo_samples; // or SETTING_AUTO, as may be the focus and the height
    double photo_exposure;
    double photo_aperture; // centimetres
    double photo_focus;
    bool photo_denoise;
    int photo_height;

    double globe_fine_below;
    double globe_middle_below;
    int globe_level; // or SETTING_AUTO

    char size[sizeof "16384 x 16384"];
    bool fullscreen;
    bool vsync;
    double fov;
    double zoom;
    double ui_scale;
    double mouse_speed;
    bool invert_mouse;
    char hotbar[HOTBAR_TEXT_SIZE];
    char keys[ACTION_COUNT][KEY_NAME_SIZE];
} Prefs;

extern const SettingTable prefs_table;

// What the settings ask of the server and of the renderer.
typedef struct {
    Quality quality;
    Preset preset; // with the overrides in it
    View view;
    RenderOptions options;         // for a picture of the size in the settings
    int photo_width, photo_height; // of a photo, whose detail is wanted instead; or zero
} Graphics;

// `software` says that there is no GPU, which decides an automatic quality.
Graphics prefs_graphics(const Prefs *prefs, bool software);
// All but the frame and the size.
PhotoDesc prefs_photo(const Prefs *prefs, bool software);
// Chooses a preset whole: its fields go back to automatic.
void prefs_choose_quality(Prefs *prefs, Quality quality);
// Logs a warning for each button that is bound twice.
void prefs_bindings(const Prefs *prefs, Button bindings[ACTION_COUNT]);
