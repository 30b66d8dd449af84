#include "client/launcher/private_server.h"

#include "client/launcher/child_process.h"
#include "common/log.h"
#include "common/text.h"

#include <ctype.h>
#include <errno.h>
#include <ftw.h>
#include <inttypes.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define PASSWORD_VARIABLE "FARFIELD_PASSWORD="

enum {
    PASSWORD_BYTES = 16,
    NAME_SIZE = 64,
    OPEN_FOLDERS = 8,
};

struct PrivateServer {
    Child child;
    PrivateWorld world;
    uint16_t port;
    char variable[sizeof PASSWORD_VARIABLE + 2 * PASSWORD_BYTES];
    char scratch[PATH_MAX]; // the folder of a spectator's copy, or empty
    char lent[PATH_MAX];    // the link to a file that is being imported, or empty
    char last_words[CHILD_LINE_SIZE];
};

static bool find_world(const Launch *launch, PrivateWorld *world, Error *error)
{
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "seed-%" PRId64, (int64_t)launch->seed);
    bool found;
    if (launch->world)
        found = text_copy(world->path, PATH_MAX, launch->world) ||
                error_set(error, "--world is too long");
    else
        found =
            launch->has_seed ? worlds_find(name, world, error) : worlds_find_usual(world, error);
    world->has_seed = launch->has_seed;
    world->seed = launch->seed;
    return found;
}

static void remember(PrivateServer *server, const char *line)
{
    text_copy(server->last_words, sizeof server->last_words, child_message(line));
    // The player knows the world by its name, and nothing of the folder that its copy is in.
    size_t length = strlen(server->scratch);
    char *folder = length ? strstr(server->last_words, server->scratch) : NULL;
    if (folder && folder[length] == '/')
        memmove(folder, folder + length + 1, strlen(folder + length));
}

static bool spawn(PrivateServer *server, const char *world, Error *error)
{
    uint8_t secret[PASSWORD_BYTES];
    char password[2 * PASSWORD_BYTES + 1];
    randombytes_buf(secret, sizeof secret);
    sodium_bin2hex(password, sizeof password, secret, sizeof secret);
    snprintf(server->variable, sizeof server->variable, PASSWORD_VARIABLE "%s", password);

    char world_flag[sizeof "--world=" + PATH_MAX];
    char reach_flag[NAME_SIZE];
    char ring_flag[NAME_SIZE];
    char seed_flag[NAME_SIZE];
    snprintf(world_flag, sizeof world_flag, "--world=%s", world);
    snprintf(reach_flag, sizeof reach_flag, "--set=max_reach=%d", VIEW_MAX_REACH);
    snprintf(ring_flag, sizeof ring_flag, "--set=max_ring=%d", VIEW_MAX_RING);
    snprintf(seed_flag, sizeof seed_flag, "--seed=%" PRIu64, server->world.seed);
    const char *argv[] = {
        "farfield-server",
        "--config=/dev/null", // the settings of a public server are not for this one
        "--bind=127.0.0.1",
        "--port=0",
        "--set=default_role=operator",
        "--set=fourth_axis=on",
        "--set=timeout_seconds=0", // the game may be stopped, and if it dies so does this
        reach_flag,
        ring_flag,
        world_flag,
        server->world.has_seed ? seed_flag : NULL,
        NULL,
    };
    return child_start(&server->child, argv, server->variable, error);
}

static bool await_listening(PrivateServer *server, Error *error)
{
    static const char announcement[] = "listening on ";
    char line[CHILD_LINE_SIZE];
    char host[HOST_NAME_SIZE];
    while (child_read_line(&server->child, CHILD_PATIENCE_SECONDS, line)) {
        if (strncmp(line, announcement, strlen(announcement)) == 0) {
            server->last_words[0] = '\0';
            return parse_address(line + strlen(announcement), host, &server->port, error);
        }
        remember(server, line);
    }
    if (server->child.ended && *server->last_words)
        return error_set(error, "%s", server->last_words);
    return error_set(error, "farfield-server did not start");
}

static bool serve(PrivateServer *server, const char *world, Error *error)
{
    return spawn(server, world, error) && await_listening(server, error);
}

static void relay_log(PrivateServer *server, double seconds)
{
    char line[CHILD_LINE_SIZE];
    while (child_read_line(&server->child, seconds, line)) {
        if (strstr(line, " info: ") || strstr(line, " debug: "))
            continue;
        remember(server, line);
        log_warning("the world's server: %s", server->last_words);
    }
}

static void stop_serving(PrivateServer *server)
{
    if (!server->child.pid)
        return;
    child_ask_to_stop(&server->child);
    relay_log(server, CHILD_PATIENCE_SECONDS);
    child_finish(&server->child);
}

static bool serve_copy(PrivateServer *server, const char *world, Error *error)
{
    const char *folder = getenv("TMPDIR");
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s/farfield-XXXXXX", folder && *folder ? folder : "/tmp");
    if (!mkdtemp(copy))
        return error_set(error, "cannot create %s: %s", copy, strerror(errno));
    text_copy(server->scratch, sizeof server->scratch, copy);

    size_t length = strlen(copy);
    snprintf(copy + length, sizeof copy - length, "/%s", basename(world));
    const char *argv[] = {"farfield-save", "backup", "--", world, copy, NULL};
    if (path_exists(world) && !child_run(argv, error))
        return error_wrap(error, "cannot copy the world to look at");
    return serve(server, copy, error);
}

// Creates the world if it is missing.
static bool serve_original(PrivateServer *server, const Launch *launch, const char *world,
                           Error *error)
{
    return (launch->world || path_make_parents(world, error)) && serve(server, world, error);
}

static bool serve_spectator(PrivateServer *server, const Launch *launch, const char *world,
                            Error *error)
{
    // A seed alone makes the same world again, so a spectator of one need leave no file behind.
    // Any other new world is kept, and is made before the spectator comes so that nobody has been
    // in it.
    bool repeatable = launch->has_seed && !launch->world;
    if (!repeatable && !path_exists(world)) {
        if (!serve_original(server, launch, world, error))
            return false;
        stop_serving(server);
    }
    return serve_copy(server, world, error);
}

PrivateServer *private_server_start(const Launch *launch, const PrivateWorld *chosen, Error *error)
{
    PrivateServer *server = NEW(PrivateServer);
    const char *world = server->world.path;
    if (chosen)
        server->world = *chosen;
    if ((chosen || find_world(launch, &server->world, error)) &&
        (launch_is_spectator(launch) ? serve_spectator : serve_original)(server, launch, world,
                                                                         error))
        return server;
    private_server_stop(server);
    return NULL;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

void private_server_stop(PrivateServer *server)
{
    if (!server)
        return;
    stop_serving(server);
    private_server_take_file_back(server);
    if (*server->scratch)
        nftw(server->scratch, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    free(server);
}

bool private_server_serves(const PrivateServer *server, const char *path)
{
    struct stat served, other;
    return stat(server->world.path, &served) == 0 && stat(path, &other) == 0 &&
           served.st_dev == other.st_dev && served.st_ino == other.st_ino;
}

uint16_t private_server_port(const PrivateServer *server)
{
    return server->port;
}

const char *private_server_password(const PrivateServer *server)
{
    return server->variable + strlen(PASSWORD_VARIABLE);
}

const char *private_server_lend_file(PrivateServer *server, const char *path, Error *error)
{
    char target[PATH_MAX], link[PATH_MAX];
    struct stat status;
    private_server_take_file_back(server);
    if (!realpath(path, target)) {
        error_set(error, "cannot open %s: %s", path, strerror(errno));
        return NULL;
    }
    if (snprintf(link, sizeof link, "%s.imports/dropped-%.100s", server->world.path,
                 basename(path)) >= PATH_MAX) {
        error_set(error, "the world's path is too long");
        return NULL;
    }
    for (char *letter = basename(link); *letter; letter++) // it must be one word of a command
        if (!isascii(*letter) || (!isalnum(*letter) && !strchr(".-", *letter)))
            *letter = '_';
    if (lstat(link, &status) == 0 && S_ISLNK(status.st_mode)) // from a game that was killed
        unlink(link);
    if (!path_make_parents(link, error))
        return NULL;
    if (symlink(target, link) != 0) {
        error_set(error, "cannot create %s: %s", link, strerror(errno));
        return NULL;
    }
    text_copy(server->lent, sizeof server->lent, link);
    return basename(server->lent);
}

void private_server_take_file_back(PrivateServer *server)
{
    if (!*server->lent)
        return;
    unlink(server->lent);
    *strrchr(server->lent, '/') = '\0';
    rmdir(server->lent); // which fails if the player keeps files there
    server->lent[0] = '\0';
}

bool private_server_update(PrivateServer *server, Error *error)
{
    relay_log(server, 0);
    return !server->child.ended || error_set(error, "the world's server has stopped%s%s",
                                             *server->last_words ? ": " : "", server->last_words);
}
