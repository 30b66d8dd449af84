// The land that stands in for missing chunks, so that an import ends in a slope and not in a wall.
// It falls from the edges of the chunks nearby to the bed of the open sea. Where those are dry
// below the sea's level, as in a superflat world, it first rises to a dyke.
#pragma once

#include "server/create/minecraft/survey.h"

enum {
    SHORE_WIDTH = 128, // metres, at most
};

// False if the plot is all open sea.
bool shore_plot(Surveyor *surveyor, AnvilPos pos, Plot *plot);
