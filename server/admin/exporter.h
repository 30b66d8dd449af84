// The HTTP end of the Prometheus endpoint: answers GET /metrics with text that its owner writes.
//
// It has no thread of its own, so the text may be made from the tick thread's data. Its creator
// destroys it.
#pragma once

#include "common/bytes.h"
#include "common/error.h"

typedef struct Exporter Exporter;

typedef struct {
    const char *address; // IPv4
    uint16_t port;       // zero picks a free one
    void (*write)(void *context, Buffer *text);
    void *context;
} ExporterDesc;

Exporter *exporter_create(const ExporterDesc *desc, Error *error);
void exporter_destroy(Exporter *exporter);

uint16_t exporter_port(const Exporter *exporter);
// Readable when there is something to serve.
int exporter_fd(const Exporter *exporter);
// Never waits. Call it every few seconds regardless, so that idle connections are dropped.
void exporter_serve(Exporter *exporter);
