// Writes what was last drawn to a PNG file. Main thread only.
#pragma once

#include "client/session/globe_view.h"

// Of the globe, or of the world if `globe` is NULL.
bool screenshot_save(GameSession *session, const GlobeView *globe, const char *path, Error *error);
// Logs the file, with the flags that take the same picture again.
void screenshot_log(const GameSession *session, Camera camera, const char *path);
void screenshot_log_photo(const GameSession *session, const PhotoDesc *desc, const char *path);
// A name that is not yet taken in the user's folder of screenshots, which it creates.
bool screenshot_choose_path(char path[PATH_MAX], Error *error);
