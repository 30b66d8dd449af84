#include "client/core/known_servers.h"

#include "proto/keys.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>

typedef struct {
    int line; // zero if the server has none
    bool matches;
    bool ends_open; // the file's last line has no newline
} Pin;

static Pin find_pin(FILE *file, const char *server, const PublicKey *key)
{
    static const char blanks[] = " \t\r\n";
    Pin pin = {0};
    char *line = NULL, *rest;
    size_t capacity = 0;
    ssize_t length;
    for (int number = 1; !pin.line && (length = getline(&line, &capacity, file)) > 0; number++) {
        pin.ends_open = line[length - 1] != '\n';
        const char *name = strtok_r(line, blanks, &rest);
        if (!name || strcasecmp(name, server) != 0)
            continue;
        const char *text = strtok_r(NULL, blanks, &rest);
        PublicKey pinned;
        pin.line = number;
        pin.matches = text && public_key_parse(text, &pinned) && public_key_equal(&pinned, key);
    }
    free(line);
    return pin;
}

bool known_servers_check(const char *path, const char *host, uint16_t port, const PublicKey *key,
                         Error *error)
{
    char server[NI_MAXHOST + sizeof ":65535"], text[PUBLIC_KEY_TEXT_SIZE];
    snprintf(server, sizeof server, "%s:%u", host, port);
    public_key_format(key, text);

    FILE *file = fopen(path, "a+e");
    if (!file && errno != ENOENT)
        file = fopen(path, "re"); // a read-only file still vouches for the servers in it
    if (!file)
        return error_set(error, "cannot open the known servers in %s: %s", path, strerror(errno));
    flock(fileno(file), LOCK_EX);
    Pin pin = find_pin(file, server, key);
    bool recorded =
        pin.line ||
        (!ferror(file) && fprintf(file, "%s%s %s\n", pin.ends_open ? "\n" : "", server, text) > 0);
    if (fclose(file) != 0 || !recorded)
        return error_set(error, "cannot record the server's key in %s: %s", path, strerror(errno));
    if (pin.line && !pin.matches)
        return error_set(error,
                         "the key of %s has changed, so somebody may be posing as it. If its "
                         "operator confirms the new key, delete line %d of %s and join again. The "
                         "new key is %s",
                         server, pin.line, path, text);
    return true;
}
