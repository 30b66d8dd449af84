#include "server/players/day.h"

#include <math.h>

#define SAVE_SECONDS 60.0

double day_time(const Server *server)
{
    double day_seconds = server->config.day_minutes * 60;
    double days = day_seconds > 0 ? (server->now - server->day.at) / day_seconds : 0;
    return fmod(server->day.time_of_day + days, 1);
}

void day_set_time(Server *server, double time_of_day)
{
    server->day = (DayClock){time_of_day, server->now};
    day_save(server);
    MAP_EACH (slot, &server->players)
        day_send(server, slot->value);
}

void day_send(const Server *server, Session *session)
{
    // The server's clock is the spawn's, and the message's is that of the longitude x = 0.
    double days_east = store_spawn(server->store).position.x / (WORLD_END_X - WORLD_MIN_X);
    ClockMessage clock = {fmod(day_time(server) - days_east + 1, 1),
                          server->config.day_minutes * 60};
    session_send(session, &(Message){MESSAGE_CLOCK, .clock = clock});
}

void day_save(Server *server)
{
    store_put_time_of_day(server->store, day_time(server));
    server->clock_saved_at = server->now;
}

void day_tick(Server *server)
{
    if (server->players.count > 0 && server->now > server->clock_saved_at + SAVE_SECONDS)
        day_save(server);
}
