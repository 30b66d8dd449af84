// Who may join: bans, the password, the allowlist, names' owners, and limits on trying.
#pragma once

#include "server/state/session.h"

// Reads the bans and the allowlist.
bool auth_open(Server *server, Error *error);
void auth_close(Server *server);

// Counts against the address if the password is wrong or the name is new.
bool auth_admits(Server *server, const Session *session, const HelloMessage *hello,
                 CloseReason *refusal);
// Puts out the players who would no longer be let in, and returns how many.
int auth_enforce(Server *server);
