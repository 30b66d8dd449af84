// The server's figures, in Prometheus's text format. docs/server.md lists them.
#pragma once

#include "server/state/server.h"

void metrics_write(const Server *server, Buffer *text);
