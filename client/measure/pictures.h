// All of `--screenshot` and of `--photo`: joins as a spectator, writes one picture, and leaves.
#pragma once

#include "client/launcher/launch.h"

bool pictures_screenshot(const Launch *launch, Error *error);
bool pictures_photo(const Launch *launch, Error *error);
