// The parts that screens.c puts together.
#pragma once

#include "client/game/app.h"

// Each lays itself out in app->ui, and acts on its event.
void screen_chat(App *app);
void screen_materials(App *app);
void screen_toolbox(App *app);
void screen_menu(App *app);
void screen_settings(App *app);
void screen_keys(App *app);
void screen_join(App *app);
void screen_worlds(App *app);
void screen_world_form(App *app);
void screen_globe(App *app);
void screen_photo(App *app);

// Reads the list of worlds afresh, and shows it.
void worlds_screen_open(App *app);

void hud_draw(App *app);
void hud_draw_loading(App *app);
// In a row centred on x. Returns the first slot's square; the others follow without gaps.
Rect hud_draw_hotbar(App *app, float x, float top);
// A line of text on glass, centred across the canvas.
void hud_draw_banner(Canvas *canvas, float y, Colour colour, float opacity, const char *text);
// From 0 to 1, centred across the canvas.
void hud_draw_bar(Canvas *canvas, float top, double progress);
void hud_draw_toast(App *app, float y);
// Of something that appeared at `since` and fades away `seconds` later.
float hud_opacity(const App *app, double since, double seconds);
void chat_draw(App *app);
void statistics_draw(App *app);
void name_tags_draw(App *app);
void tool_hud_draw(App *app);
// Its banners go upwards from y.
void axis_hud_draw(App *app, float y);

enum {
    SHORT_TEXT_SIZE = 48,
};

// "850 m", "4.1 km" or "33 km".
void format_distance(double metres, char text[SHORT_TEXT_SIZE]);
