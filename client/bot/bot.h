// A client with a script in place of a window, and the waiting that a script does.
#pragma once

#include "client/core/client.h"

#define BOT_SERVE_SECONDS 0.02 // the longest that the connection goes unserved

// Its creator fills in the first two fields, and frees it.
typedef struct {
    Client *client;
    double started_at;
    ARRAY(char *) heard; // chat and notices that the script has not asked for yet

    // Since it last waited. A fill, a look or a /command is answered before its chunks arrive.
    bool view_outdated;

    // The latest result.
    uint32_t answered;
    bool granted;
    Buffer reply;
    int tenths_heard; // of the progress of a long request
} Bot;

void bot_free(Bot *bot);

// Waits up to `seconds` for something to arrive on the connection or on `fd`, then serves the
// connection. True if `fd` is readable.
bool bot_poll(Bot *bot, double seconds, int fd);
// The same without a descriptor. False once the client has ended.
bool bot_serve(Bot *bot, double seconds, Error *error);
bool bot_await_playing(Bot *bot, Error *error);
