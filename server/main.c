// farfield-server: reads its settings, then serves a world until it is told to stop.
#include "server/frontends/ctl_main.h"
#include "server/loop.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

// Or the world's file could become the console, or the log.
static void fill_standard_descriptors(void)
{
    int fd;
    do
        fd = open("/dev/null", O_RDWR);
    while (fd >= 0 && fd <= STDERR_FILENO);
    close(fd);
}

static int print_sample_config(void)
{
    Buffer text = {0};
    buffer_printf(&text,
                  "# Settings for farfield-server --config FILE. To change one, remove the # "
                  "before its key.\n\n");
    settings_print_sample(&config_table, &text);
    fputs((const char *)text.items, stdout);
    ARRAY_FREE(&text);
    return EXIT_SUCCESS;
}

static void announce(const Server *server)
{
    const char *address = server->config.bind;
    log_info("the server's key is %s", subject_of_key(&server->key).text);
    if (strncmp(address, "127.", strlen("127.")) == 0)
        log_info("only this machine can join; to open the server up, use --bind 0.0.0.0");
    printf("listening on %s:%u\n", address, link_host_port(server->host));
    fflush(stdout);
}

int main(int argc, char **argv)
{
    fill_standard_descriptors();
    if (argc > 1 && strcmp(argv[1], "ctl") == 0)
        return ctl_main(argc - 1, argv + 1);

    Config config;
    bool wants_sample = false;
    CliSpec spec = {.program = "farfield-server",
                    .about = "Serves a Farfield world.",
                    .epilogue = "Type `help` for its commands, or send them from elsewhere with "
                                "`farfield-server ctl`.\n",
                    .flags =
                        (CliFlag[]){{"sample-config", NULL,
                                     "print a settings file with every key explained, and exit",
                                     .on = &wants_sample, .alone = true},
                                    {0}},
                    .settings = &config_table,
                    .values = &config};
    Cli cli;
    if (!cli_parse(&cli, &spec, argc, argv))
        return cli.exit_code;
    if (wants_sample)
        return print_sample_config();
    if (config.metrics_port == 0)
        cli_enter_mode(&cli, MODE_NO_METRICS, "without a metrics_port");
    if (config.backup_hours == 0)
        cli_enter_mode(&cli, MODE_NO_SCHEDULED_BACKUPS, "without backup_hours");

    Error error;
    admin_block_signals();
    Server *server = server_open(&config, &error);
    if (!server)
        return cli_failure(&cli, &error);
    Admin *admin = admin_create(server, &cli, &error);
    if (!admin) {
        server_close(server, &(Error){0});
        return cli_failure(&cli, &error);
    }
    announce(server);
    bool stored = server_run(server, admin, &error);
    admin_destroy(admin);
    return stored ? EXIT_SUCCESS : cli_failure(&cli, &error);
}
