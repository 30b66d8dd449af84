#include "server/frontends/metrics_http.h"

#include <arpa/inet.h>
#include <errno.h>
#include <microhttpd.h>
#include <string.h>

enum {
    MAX_CONNECTIONS = 16,
    IDLE_SECONDS = 10,
    MAX_PASSES = 8,
};

struct MetricsHttp {
    MetricsHttpDesc desc;
    struct MHD_Daemon *daemon;
};

static enum MHD_Result answer(void *context, struct MHD_Connection *connection, const char *url,
                              const char *method, const char *version, const char *upload,
                              size_t *upload_size, void **state)
{
    (void)version, (void)upload, (void)upload_size, (void)state;
    const MetricsHttp *http = context;
    Buffer text = {0};
    bool reads = strcmp(method, "GET") == 0 || strcmp(method, "HEAD") == 0;
    bool found = reads && strcmp(url, "/metrics") == 0;
    if (found)
        http->desc.write(http->desc.context, &text);
    else
        buffer_printf(&text, "There is only GET /metrics\n");

    struct MHD_Response *response =
        MHD_create_response_from_buffer(text.count, text.items, MHD_RESPMEM_MUST_COPY);
    ARRAY_FREE(&text);
    if (!response)
        return MHD_NO;
    MHD_add_response_header(response, MHD_HTTP_HEADER_CONTENT_TYPE,
                            "text/plain; version=0.0.4; charset=utf-8");
    enum MHD_Result result =
        MHD_queue_response(connection, found ? MHD_HTTP_OK : MHD_HTTP_NOT_FOUND, response);
    MHD_destroy_response(response);
    return result;
}

MetricsHttp *metrics_http_create(const MetricsHttpDesc *desc, Error *error)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(desc->port)};
    if (inet_pton(AF_INET, desc->address, &address.sin_addr) != 1) {
        error_set(error, "cannot serve metrics: \"%s\" is not an IPv4 address", desc->address);
        return NULL;
    }
    MetricsHttp *http = NEW(MetricsHttp);
    http->desc = *desc;
    http->daemon =
        MHD_start_daemon(MHD_USE_EPOLL, desc->port, NULL, NULL, answer, http, MHD_OPTION_SOCK_ADDR,
                         &address, MHD_OPTION_CONNECTION_LIMIT, MAX_CONNECTIONS,
                         MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS, MHD_OPTION_END);
    if (http->daemon)
        return http;
    error_set(error, "cannot serve metrics on %s:%u: %s", desc->address, desc->port,
              strerror(errno));
    free(http);
    return NULL;
}

void metrics_http_destroy(MetricsHttp *http)
{
    if (http)
        MHD_stop_daemon(http->daemon);
    free(http);
}

uint16_t metrics_http_port(const MetricsHttp *http)
{
    return MHD_get_daemon_info(http->daemon, MHD_DAEMON_INFO_BIND_PORT)->port;
}

int metrics_http_fd(const MetricsHttp *http)
{
    return MHD_get_daemon_info(http->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
}

void metrics_http_serve(MetricsHttp *http)
{
    // A time-out of zero means work that the descriptor will not announce again.
    MHD_UNSIGNED_LONG_LONG timeout = 0;
    for (int pass = 0; pass < MAX_PASSES && timeout == 0; pass++) {
        MHD_run(http->daemon);
        if (MHD_get_timeout(http->daemon, &timeout) == MHD_NO)
            break;
    }
}
