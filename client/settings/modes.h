// The ways to run the game in which some flag or setting has no effect, for cli_enter_mode.
#pragma once

enum {
    MODE_SCREENSHOT = 1 << 0, // or a photo
    MODE_BENCH = 1 << 1,
    MODE_SPECTATING = MODE_SCREENSHOT | MODE_BENCH,
    MODE_GLOBE_ONLY = 1 << 2, // spectating, as are the next two
    MODE_WORLD_ONLY = 1 << 3,
    MODE_PRIVATE_SPECTATOR = 1 << 4,
    MODE_NO_ADDRESS = 1 << 5,
    MODE_RINGS_GIVEN = 1 << 6,
    MODE_VIEW_OVERRULED = 1 << 7,
    MODE_PHOTO = 1 << 12,
    MODE_NO_PHOTO = 1 << 13, // spectating, as is the next
    MODE_RASTER_ONLY = 1 << 14,
};
