// A material's name, as a person typed it.
#pragma once

#include "common/error.h"
#include "common/material.h"

// The error suggests the nearest name.
bool material_parse(const char *name, Material *material, Error *error);
