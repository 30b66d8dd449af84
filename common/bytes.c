#include "common/bytes.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool bytes_equal(Bytes a, Bytes b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

uint8_t *buffer_extend(Buffer *buffer, size_t size)
{
    ARRAY_RESERVE(buffer, buffer->count + size);
    buffer->count += size;
    return buffer->items + buffer->count - size;
}

void buffer_append(Buffer *buffer, const void *data, size_t size)
{
    if (size > 0)
        memcpy(buffer_extend(buffer, size), data, size);
}

void buffer_printf(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0)
        return;

    size_t size = (size_t)length + 1;
    va_start(arguments, format);
    vsnprintf((char *)buffer_extend(buffer, size), size, format, arguments);
    va_end(arguments);
    buffer->count--;
}

Blob *blob_create(Bytes contents)
{
    Blob *blob = memory_resize(NULL, 1, sizeof *blob + contents.size);
    atomic_init(&blob->references, 1);
    blob->size = (uint32_t)contents.size;
    if (contents.size > 0)
        memcpy(blob->data, contents.data, contents.size);
    return blob;
}

Blob *blob_retain(Blob *blob)
{
    if (blob)
        atomic_fetch_add_explicit(&blob->references, 1, memory_order_relaxed);
    return blob;
}

void blob_release(Blob *blob)
{
    if (blob && atomic_fetch_sub_explicit(&blob->references, 1, memory_order_acq_rel) == 1)
        free(blob);
}
