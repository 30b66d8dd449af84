#include "tests/support/desktop.h"

#include "common/clock.h"
#include "common/parse.h"
#include "common/paths.h"

#include <arpa/inet.h>
#include <signal.h>
#include <string.h>

#define POLL_SECONDS 0.02

// The words of an XWD file's header that locate a pixel.
enum {
    XWD_HEADER_SIZE = 0,
    XWD_BYTES_PER_LINE = 12,
    XWD_COLOUR_COUNT = 19,
    XWD_HEADER_WORDS = 25,
    XWD_BYTES_PER_COLOUR = 12,
};

Process *desktop_start(void)
{
    char text[32];
    snprintf(text, sizeof text, "%dx%dx24", DESKTOP_WIDTH, DESKTOP_HEIGHT);
    Process *desktop = process_start(ARGS("Xvfb", "-displayfd", "1", "-screen", "0", text, "-fbdir",
                                          ".", "-nolisten", "tcp", "-noreset"),
                                     NULL);
    const char *number = process_read_line(desktop);
    if (!number)
        process_fail("Xvfb did not start:\n%s", process_log(desktop));
    snprintf(text, sizeof text, ":%s", number);
    setenv("DISPLAY", text, 1);
    // Or libdbus tries to launch a bus for the display, and leaks memory when it cannot.
    setenv("DBUS_SESSION_BUS_ADDRESS", "disabled:", 1);
    return desktop;
}

void desktop_stop(Process *desktop)
{
    process_finish(desktop, SIGTERM);
}

static Buffer read_screen(void)
{
    Buffer screen = {0};
    Error error;
    if (!file_read("Xvfb_screen0", 16 * MIB, &screen, &error))
        process_fail("%s", error.message);
    return screen;
}

static uint32_t pixel_of(const Buffer *screen, int x, int y)
{
    uint32_t header[XWD_HEADER_WORDS];
    memcpy(header, screen->items, sizeof header);
    const uint8_t *bgr = screen->items + ntohl(header[XWD_HEADER_SIZE]) +
                         ntohl(header[XWD_COLOUR_COUNT]) * XWD_BYTES_PER_COLOUR +
                         ntohl(header[XWD_BYTES_PER_LINE]) * y + 4 * x;
    return (uint32_t)bgr[2] << 16 | (uint32_t)bgr[1] << 8 | bgr[0];
}

uint32_t desktop_pixel(int x, int y)
{
    Buffer screen = read_screen();
    uint32_t colour = pixel_of(&screen, x, y);
    ARRAY_FREE(&screen);
    return colour;
}

int desktop_count_pixels(bool (*counts)(uint32_t colour))
{
    Buffer screen = read_screen();
    int count = 0;
    for (int y = 0; y < DESKTOP_HEIGHT; y++)
        for (int x = 0; x < DESKTOP_WIDTH; x++)
            count += counts(pixel_of(&screen, x, y));
    ARRAY_FREE(&screen);
    return count;
}

void desktop_send(const char *const *argv)
{
    Outcome *outcome = NEW(Outcome);
    process_run(argv, NULL, outcome);
    if (outcome->code != 0)
        process_fail("xdotool %s failed: %s", argv[1], outcome->log);
    free(outcome);
}

Process *desktop_start_game(const char *const *more)
{
    char size[32];
    snprintf(size, sizeof size, "--size=%dx%d", DESKTOP_WIDTH, DESKTOP_HEIGHT);
    return process_start(ARGS(PROGRAM("farfield"), size, "--reach=128", "--time=12:00"), more);
}

// Returns what follows the last of them in *last.
static int count_in_log(Process *game, const char *text, const char **last)
{
    int count = 0;
    for (const char *at = process_log(game); (at = strstr(at, text)); count++)
        *last = at += strlen(text);
    return count;
}

void desktop_await_log(Process *game, const char *text, int times)
{
    const char *last;
    process_await_log(game, text);
    for (double start = clock_now(); count_in_log(game, text, &last) < times;) {
        if (clock_now() - start > PATIENCE_SECONDS)
            process_fail("\"%s\" was not logged %d times:\n%s", text, times, process_log(game));
        clock_sleep(POLL_SECONDS);
    }
}

Snapshot desktop_snapshot(Process *game)
{
    const char *line = "";
    int earlier = count_in_log(game, "info: wrote ", &line);
    XDOTOOL("key", "F2");
    desktop_await_log(game, "info: wrote ", earlier + 1);
    count_in_log(game, "info: wrote ", &line);

    Snapshot snapshot;
    char position[100];
    char look[100];
    double at[4] = {0};
    double angles[2];
    Error error;
    const char *gaze = strstr(line, "--look");
    if (sscanf(line, "%4095[^:]: --pos %99s", snapshot.path, position) != 2 || !gaze ||
        sscanf(gaze, "--look %99s", look) != 1 ||
        !(parse_numbers(position, "X,Y,Z", at, &error) ||
          parse_numbers(position, "X,Y,Z,W", at, &error)) ||
        !parse_numbers(look, "YAW,PITCH", angles, &error))
        process_fail("cannot read a camera from: %s", line);
    snapshot.eye = (Point){at[0], at[1], at[2]};
    snapshot.w = at[3];
    snapshot.turned = strstr(line, "--turned") != NULL;
    snapshot.yaw = angles[0];
    snapshot.pitch = angles[1];
    return snapshot;
}
