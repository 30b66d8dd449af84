// The time of day at the spawn, from 0 to 1: keeping it, saving it, and telling the players.
#pragma once

#include "server/state/session.h"

double day_time(const Server *server);
// Saves it, and tells everybody.
void day_set_time(Server *server, double time_of_day);
void day_send(const Server *server, Session *session);

void day_save(Server *server);
// Saves it now and then, while there are players. An empty server leaves the disk alone.
void day_tick(Server *server);
