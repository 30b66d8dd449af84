// A GL buffer whose contents are replaced every frame.
// For the thread whose context is current. All zeros is an empty one; its creator frees it.
#pragma once

#include "client/render/driver.h"

typedef struct {
    GLuint name;
    size_t capacity;
} StreamBuffer;

void stream_buffer_fill(StreamBuffer *buffer, Driver *driver, const void *data, size_t size);
void stream_buffer_free(StreamBuffer *buffer);
