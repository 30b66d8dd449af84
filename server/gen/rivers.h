// Plans a planet's rivers: a tree of reaches for each mouth, so that every one ends in the ocean.
#pragma once

#include "server/gen/land.h"

// From the outline of every district. The caller frees the result with rivers_free.
Rivers rivers_plan(const Land *land, const Outline *outlines);
void rivers_free(Rivers *rivers);
