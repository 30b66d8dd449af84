#include "client/core/dialler.h"

#include "client/core/known_servers.h"

static bool trust(void *context, const PublicKey *key)
{
    Dialler *dialler = context;
    return !dialler->known_servers_path ||
           known_servers_check(dialler->known_servers_path, dialler->host, dialler->port, key,
                               &dialler->distrust);
}

LinkHost *dialler_call(Dialler *dialler, double now, Error *error)
{
    dialler->distrust = (Error){0};
    return link_host_connect(
        &(LinkConnectDesc){dialler->host, dialler->port, dialler->keys, trust, dialler}, now,
        error);
}

void dialler_explain(const Dialler *dialler, CloseReason reason, bool had_joined, Error *trouble)
{
    if (reason == CLOSE_UNTRUSTED && *dialler->distrust.message)
        *trouble = dialler->distrust;
    else
        error_set(trouble, "%s %s:%u: %s", had_joined ? "disconnected from" : "cannot join",
                  dialler->host, dialler->port, close_reason_text(reason));
}
