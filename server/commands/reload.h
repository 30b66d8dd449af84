// Reading the settings, the bans and the allowlist again, on a command or a signal.
#pragma once

#include "server/state/server.h"

// Reports what that changed and what it could not. After a failure all is as it was.
bool reload_settings(Server *server, Buffer *report, Error *error);
