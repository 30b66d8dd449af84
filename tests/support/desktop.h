// The game in a real window on an X server of its own, worked with xdotool. Anything unexpected
// fails the test.
#pragma once

#include "common/coords.h"
#include "tests/support/process.h"

enum {
    DESKTOP_WIDTH = 400, // pixels; a game's window fills it
    DESKTOP_HEIGHT = 320,
};

// Sets DISPLAY. Its screen is a file in the present folder.
Process *desktop_start(void);
void desktop_stop(Process *desktop);
// 0xRRGGBB.
uint32_t desktop_pixel(int x, int y);
// Of the whole screen, as it is at one moment.
int desktop_count_pixels(bool (*counts)(uint32_t colour));

#define XDOTOOL(...) desktop_send(ARGS("xdotool", __VA_ARGS__))
void desktop_send(const char *const *argv);

// With a short reach, unless `more` says otherwise.
Process *desktop_start_game(const char *const *more);
// Waits until its log has this text so many times.
void desktop_await_log(Process *game, const char *text, int times);

typedef struct {
    char path[4 * KIB];
    Point eye; // in true coordinates
    double w;
    bool turned;
    double yaw, pitch;
} Snapshot;

// Presses the screenshot key, and reads from the log where the camera was.
Snapshot desktop_snapshot(Process *game);
