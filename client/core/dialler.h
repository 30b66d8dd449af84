// Calls a server, holds it to the key on file, and says why a call has ended.
#pragma once

#include "proto/link.h"

// Its owner fills in all but the last, and it needs no freeing. It must outlive its call, and the
// strings must outlive it.
typedef struct {
    const char *host;
    uint16_t port;
    KeyPair keys;
    const char *known_servers_path; // NULL trusts any server
    Error distrust; // the thread that polls the call writes it, before CLOSE_UNTRUSTED
} Dialler;

// One call at a time. The caller destroys the host.
LinkHost *dialler_call(Dialler *dialler, double now, Error *error);
// Words the end of the last call, or of an attempt to make one, for the player.
void dialler_explain(const Dialler *dialler, CloseReason reason, bool had_joined, Error *trouble);
