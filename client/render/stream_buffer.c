#include "client/render/stream_buffer.h"

enum {
    MIN_STREAM_BYTES = 4 * KIB,
};

void stream_buffer_fill(StreamBuffer *buffer, Driver *driver, const void *data, size_t size)
{
    if (!buffer->name)
        glCreateBuffers(1, &buffer->name);
    if (size > buffer->capacity || buffer->capacity == 0) {
        buffer->capacity = MAX(2 * size, MIN_STREAM_BYTES);
        glNamedBufferData(buffer->name, (GLsizeiptr)buffer->capacity, NULL, GL_STREAM_DRAW);
    }
    // Giving up the old contents spares us a wait for the frame that still reads them.
    glInvalidateBufferData(buffer->name);
    if (size > 0)
        glNamedBufferSubData(buffer->name, 0, (GLsizeiptr)size, data);
    driver->bytes_uploaded += size;
}

void stream_buffer_free(StreamBuffer *buffer)
{
    glDeleteBuffers(1, &buffer->name);
    *buffer = (StreamBuffer){0};
}
