// Who may join: bans, the password, the allowlist, names' owners, and limits on trying.
#pragma once

#include "server/state/session.h"

// Reads the bans and the allowlist.
bool auth_open(Server *server, Error *error);
void auth_close(Server *server);

// Who has a name: the roster's record, or that of a guest who is here. NULL if there is none.
PlayerRecord *auth_find_record(const Server *server, const char *name);
// True if the session asks to be a guest under a name that it may have as one: a free name, with
// the first digits of its key in it. So a guest cannot act under a name that somebody else would
// choose.
bool auth_takes_guest(const Server *server, const Session *session, const char *name);
// Counts against the address if the password is wrong or the name will be new in the save.
bool auth_admits(Server *server, const Session *session, const HelloMessage *hello,
                 CloseReason *refusal);
// Puts out the players who would no longer be let in, and returns how many.
int auth_enforce(Server *server);
// Counts a name that the roster did not have against the caller's address.
void auth_count_name(Server *server, const Session *session);
