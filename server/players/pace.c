#include "server/players/pace.h"

#define ADJUST_SECONDS 0.5
// Shares of the tick thread for the players' own business, between which the pace is left alone.
#define LIGHT_LOAD 0.12
#define HEAVY_LOAD 0.18

enum {
    FEWEST_PLAYERS = 100, // with fewer, steps go at once
    // The players for each step that is gathered: at most, and however heavy the load at least.
    MOST_PER_STEP = 200,
    FEWEST_PER_STEP = 70,
    SLOWEST_PACE = 10,
};

static int steps_for(size_t players, size_t per_step)
{
    size_t steps = players < FEWEST_PLAYERS ? 0 : (players + per_step - 1) / per_step;
    return (int)MIN(steps, SLOWEST_PACE);
}

void pace_update(Server *server)
{
    if (server->now < server->next_pace)
        return;
    server->next_pace = server->now + ADJUST_SECONDS;
    int wanted =
        server->pace + (server->ticks.load > HEAVY_LOAD) - (server->ticks.load < LIGHT_LOAD);
    int fastest = steps_for(server->players.count, MOST_PER_STEP);
    int slowest = steps_for(server->players.count, FEWEST_PER_STEP);
    server->pace = CLAMP(wanted, fastest, slowest);
}

void pace_report(const Server *server, Session *session)
{
    if (session->pace == server->pace || session->version < PROTOCOL_WITH_CROWDS)
        return;
    session->pace = (uint8_t)server->pace;
    session_send(session, &(Message){MESSAGE_PACE, .pace = session->pace});
}
