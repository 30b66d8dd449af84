// The HTTP end of the Prometheus endpoint: answers GET /metrics with text that its owner writes.
//
// It has no thread of its own, so the text may be made from the tick thread's data. Its creator
// destroys it.
#pragma once

#include "common/bytes.h"
#include "common/error.h"

typedef struct MetricsHttp MetricsHttp;

typedef struct {
    const char *address; // IPv4
    uint16_t port;       // zero picks a free one
    void (*write)(void *context, Buffer *text);
    void *context;
} MetricsHttpDesc;

MetricsHttp *metrics_http_create(const MetricsHttpDesc *desc, Error *error);
void metrics_http_destroy(MetricsHttp *http);

uint16_t metrics_http_port(const MetricsHttp *http);
// Readable when there is something to serve.
int metrics_http_fd(const MetricsHttp *http);
// Never waits. Call it every few seconds regardless, so that idle connections are dropped.
void metrics_http_serve(MetricsHttp *http);
