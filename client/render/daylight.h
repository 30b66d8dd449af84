// The light and the sky's colours at a time of day. A pure function.
#pragma once

// Light is linear; colours are as displayed.
typedef struct {
    float sun_direction[3];
    float light_direction[3]; // to the sun by day and the moon by night
    float direct_light[3], sky_light[3], ground_light[3];
    float zenith[3], horizon[3];
    float glow[3]; // added to the sky towards the sun
    float cloud[3];
    float night; // from 0 to 1: how much the moon and the stars show
    float turn;  // radians since sunrise
} Daylight;

// From 0 to 1, with noon at 0.5. The sun rises in the east at 0.25, and passes to the south.
Daylight daylight_at(double time_of_day);
