// Runs of bytes: borrowed (Bytes), growing (Buffer) and shared between threads (Blob).
#pragma once

#include "common/memory.h"

#include <stdatomic.h>

// A view of somebody else's bytes.
typedef struct {
    const uint8_t *data;
    size_t size;
} Bytes;

bool bytes_equal(Bytes a, Bytes b);

// All zeros is an empty buffer; release it with ARRAY_FREE.
typedef ARRAY(uint8_t) Buffer;

// Adds `size` bytes for the caller to fill, and returns where they start.
uint8_t *buffer_extend(Buffer *buffer, size_t size);
void buffer_append(Buffer *buffer, const void *data, size_t size);
// Appends text. A NUL follows it but is not counted.
PRINTF_LIKE(2) void buffer_printf(Buffer *buffer, const char *format, ...);

static inline Bytes buffer_bytes(const Buffer *buffer)
{
    return (Bytes){buffer->items, buffer->count};
}

// Immutable bytes with a count of references. Any thread may read, retain or release a blob.
typedef struct {
    atomic_uint references;
    uint32_t size;
    uint8_t data[];
} Blob;

// Copies the bytes. The caller holds the first reference.
Blob *blob_create(Bytes contents);
// Both accept NULL.
Blob *blob_retain(Blob *blob);
void blob_release(Blob *blob);

static inline Bytes blob_bytes(const Blob *blob)
{
    return (Bytes){blob->data, blob->size};
}
