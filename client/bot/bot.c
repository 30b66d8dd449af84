#include "client/bot/bot.h"

#include "common/clock.h"
#include "common/log.h"

#include <math.h>
#include <poll.h>

enum {
    MAX_HEARD = 1024,
};

void bot_free(Bot *bot)
{
    ARRAY_EACH (line, &bot->heard)
        free(*line);
    ARRAY_FREE(&bot->heard);
    ARRAY_FREE(&bot->reply);
    client_destroy(bot->client);
}

static void take_events(Bot *bot)
{
    ClientEvent event;
    while (client_next_event(bot->client, &event)) {
        Buffer line = {0};
        if (event.type == CLIENT_EVENT_RESULT) {
            bot->answered = event.request;
            bot->granted = event.ok;
            bot->reply.count = 0;
            buffer_printf(&bot->reply, "%s", event.text);
        } else if (bot->heard.count < MAX_HEARD) {
            if (event.type == CLIENT_EVENT_CHAT)
                buffer_printf(&line, "<%s> ", event.name);
            buffer_printf(&line, "%s", event.text);
            ARRAY_PUSH(&bot->heard, (char *)line.items);
        }
    }
}

static void take_progress(Bot *bot)
{
    const ToolState *tools = client_tools(bot->client);
    int tenths = tools->working ? (int)(tools->task.progress * 10) : 0;
    if (tenths > bot->tenths_heard && bot->heard.count < MAX_HEARD) {
        Buffer line = {0};
        buffer_printf(&line, "working: %.0f%% done", tools->task.progress * 100.0);
        ARRAY_PUSH(&bot->heard, (char *)line.items);
    }
    bot->tenths_heard = tenths;
}

bool bot_poll(Bot *bot, double seconds, int fd)
{
    client_flush(bot->client);
    struct pollfd watched[] = {{fd, POLLIN, 0}, {client_fd(bot->client), POLLIN, 0}};
    poll(watched, COUNT_OF(watched), (int)ceil(CLAMP(seconds, 0, BOT_SERVE_SECONDS) * 1000));
    client_update(bot->client, clock_now());
    take_events(bot);
    take_progress(bot);
    return watched[0].revents != 0;
}

bool bot_serve(Bot *bot, double seconds, Error *error)
{
    bot_poll(bot, seconds, -1);
    return client_state(bot->client) != CLIENT_ENDED ||
           error_set(error, "%s", client_trouble(bot->client));
}

bool bot_await_playing(Bot *bot, Error *error)
{
    for (uint32_t told = 0; client_state(bot->client) != CLIENT_PLAYING;) {
        if (!bot_serve(bot, BOT_SERVE_SECONDS, error))
            return false;
        QueueMessage queue = client_queue_place(bot->client);
        if (queue.place > 0 && queue.place != told)
            log_info("the server is busy: number %u of %u in the queue", queue.place,
                     queue.waiting);
        told = queue.place;
    }
    return true;
}
