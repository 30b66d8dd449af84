#include "server/frontends/admin.h"

#include "server/commands/commands.h"
#include "server/commands/reload.h"
#include "server/frontends/metrics.h"
#include "server/frontends/metrics_http.h"
#include "server/frontends/terminals.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#define METRICS_SECONDS 1.0 // between looks at its idle connections

enum {
    WATCHED_SIGNALS,
    WATCHED_TERMINALS,
    WATCHED_METRICS,
};

struct Admin {
    Server *server;
    const Cli *cli;
    int signals;
    Terminals *terminals;
    MetricsHttp *http; // NULL if it is off
    double next_metrics;
    bool noticed[ADMIN_WATCHED];
};

static sigset_t handled_signals(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGHUP);
    return signals;
}

void admin_block_signals(void)
{
    sigset_t signals = handled_signals();
    sigprocmask(SIG_BLOCK, &signals, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); // a file size limit is then a full disk like any other
    signal(SIGTTIN, SIG_IGN); // in the background, the console ends and the server goes on
}

static void run_command(void *server, uint32_t terminal, const Words *words)
{
    commands_run(server, (Asker){NULL, terminal}, words);
}

static void answer(void *context, uint32_t terminal, bool ok, const char *text)
{
    const Admin *admin = context;
    terminals_answer(admin->terminals, terminal, ok, text);
}

static bool read_settings(void *context, Config *config, Error *error)
{
    const Admin *admin = context;
    return cli_load_settings(admin->cli, config, error);
}

static void write_metrics(void *server, Buffer *text)
{
    metrics_write(server, text);
}

static bool open_metrics(Admin *admin, Error *error)
{
    const Config *config = &admin->server->config;
    if (config->metrics_port == 0)
        return true;
    uint16_t port = config->metrics_port == SETTING_AUTO ? 0 : (uint16_t)config->metrics_port;
    admin->http = metrics_http_create(
        &(MetricsHttpDesc){config->metrics_bind, port, write_metrics, admin->server}, error);
    if (admin->http)
        log_info("metrics are at http://%s:%u/metrics", config->metrics_bind,
                 metrics_http_port(admin->http));
    return admin->http != NULL;
}

void admin_destroy(Admin *admin)
{
    metrics_http_destroy(admin->http);
    terminals_destroy(admin->terminals);
    if (admin->signals >= 0)
        close(admin->signals);
    free(admin);
}

Admin *admin_create(Server *server, const Cli *cli, Error *error)
{
    sigset_t signals = handled_signals();
    Admin *admin = NEW(Admin);
    *admin = (Admin){.server = server,
                     .cli = cli,
                     .signals = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK)};
    if (admin->signals < 0)
        error_set(error, "cannot watch for signals: %s", strerror(errno));
    else if (open_metrics(admin, error))
        admin->terminals = terminals_create(server->config.world, run_command, server, error);
    if (!admin->terminals) {
        admin_destroy(admin);
        return NULL;
    }
    admin->noticed[WATCHED_TERMINALS] = true; // a file as input wakes no poll
    server->owner = (Owner){answer, read_settings, admin};
    return admin;
}

void admin_stop_listening(Admin *admin)
{
    terminals_stop_listening(admin->terminals);
    metrics_http_destroy(admin->http);
    admin->http = NULL;
}

void admin_watch(const Admin *admin, struct pollfd watched[ADMIN_WATCHED])
{
    int http = admin->http ? metrics_http_fd(admin->http) : -1;
    watched[WATCHED_SIGNALS] = (struct pollfd){admin->signals, POLLIN, 0};
    watched[WATCHED_TERMINALS] = (struct pollfd){terminals_fd(admin->terminals), POLLIN, 0};
    watched[WATCHED_METRICS] = (struct pollfd){http, POLLIN, 0};
}

void admin_notice(Admin *admin, const struct pollfd watched[ADMIN_WATCHED])
{
    for (int i = 0; i < ADMIN_WATCHED; i++)
        admin->noticed[i] |= watched[i].revents != 0;
}

static void take_signals(Admin *admin)
{
    struct signalfd_siginfo signal;
    while (read(admin->signals, &signal, sizeof signal) == sizeof signal) {
        Buffer report = {0};
        Error error;
        if (signal.ssi_signo != SIGHUP) {
            log_info("stopping on SIG%s", signal.ssi_signo == SIGINT ? "INT" : "TERM");
            admin->server->stopping = true;
        } else if (!reload_settings(admin->server, &report, &error)) {
            log_error("%s", error.message);
        }
        ARRAY_FREE(&report);
    }
}

void admin_serve(Admin *admin)
{
    double now = admin->server->now;
    if (admin->noticed[WATCHED_SIGNALS])
        take_signals(admin);
    if (admin->noticed[WATCHED_TERMINALS])
        terminals_serve(admin->terminals);
    if (admin->http && (admin->noticed[WATCHED_METRICS] || now >= admin->next_metrics)) {
        metrics_http_serve(admin->http);
        admin->next_metrics = now + METRICS_SECONDS;
    }
    memset(admin->noticed, 0, sizeof admin->noticed);
}
