// farfield-server: reads its settings, then serves a world until it is told to stop.
#include "common/cli.h"
#include "common/log.h"
#include "server/server.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/signalfd.h>

// Before any thread starts, so that all of them inherit the mask.
static int catch_stop_signals(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigprocmask(SIG_BLOCK, &signals, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); // a file size limit is then a full disk like any other
    return signalfd(-1, &signals, SFD_CLOEXEC);
}

int main(int argc, char **argv)
{
    Config config;
    CliSpec spec = {.program = "farfield-server",
                    .about = "Serves a Farfield world.",
                    .settings = &config_table,
                    .values = &config};
    Cli cli;
    if (!cli_parse(&cli, &spec, argc, argv))
        return cli.exit_code;

    Error error;
    int stop_fd = catch_stop_signals();
    Server *server = server_open(&config, &error);
    if (!server)
        return cli_failure(&cli, &error);
    if (strncmp(config.bind, "127.", strlen("127.")) == 0)
        log_info("only this machine can join; to open the server up, use --bind 0.0.0.0");
    printf("listening on %s:%u\n", config.bind, link_host_port(server->host));
    fflush(stdout);

    server_run(server, stop_fd);
    return server_close(server, &error) ? EXIT_SUCCESS : cli_failure(&cli, &error);
}
