#include "server/commands/reload.h"

#include "server/players/auth.h"
#include "server/players/day.h"
#include "server/players/join.h"
#include "server/players/streaming.h"

// Only reloadable settings may differ.
static void put_into_effect(Server *server, const Config *config)
{
    bool views_change = config->max_reach != server->config.max_reach ||
                        config->max_ring != server->config.max_ring;
    double time_of_day = day_time(server);
    server->config = *config;
    day_set_time(server, time_of_day);
    log_set_level(config->log_level);
    world_resize_cache(server->world, (size_t)config->cache_mb * MIB);
    MAP_EACH (slot, &server->players) {
        Session *session = slot->value;
        join_send_rules(server, session);
        if (views_change)
            streaming_wish(server, session, &session->wish);
    }
}

bool reload_settings(Server *server, Buffer *report, Error *error)
{
    const Owner *owner = &server->owner;
    if (!owner->read_settings)
        return error_set(error, "this server has no settings to read again");
    Config fresh, config = server->config;
    if (!owner->read_settings(owner->context, &fresh, error) ||
        !access_load(&server->access, error))
        return error_wrap(error, "nothing was reloaded");
    Buffer applied = {0}, refused = {0};
    settings_reload(&config_table, &config, &fresh, &applied, &refused);
    buffer_printf(report, "reloaded; changed: %s",
                  applied.count ? (char *)applied.items : "nothing");
    if (refused.count)
        buffer_printf(report, "; cannot be reloaded, and needs a restart: %s",
                      (char *)refused.items);
    log_write(refused.count ? LOG_WARNING : LOG_INFO, "%s", (char *)report->items);
    put_into_effect(server, &config);
    auth_enforce(server);
    ARRAY_FREE(&applied);
    ARRAY_FREE(&refused);
    return true;
}
