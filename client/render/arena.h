// The one GPU buffer that holds every quad, and the indirect draws that read it.
// For the thread whose context is current. Its creator closes it, and must not move it.
#pragma once

#include "client/mesh/batches.h"
#include "client/mesh/slots.h"
#include "client/render/stream_buffer.h"

typedef struct {
    Driver *driver;
    uint32_t capacity;
    GLuint quads, quad_texture;
    const Quad *readable; // the same quads, if the driver draws in software; otherwise NULL
    bool written;         // since they were last read
    StreamBuffer loose_quads;
    GLuint loose_texture;
    GLuint indices;
    GLuint vertex_array;
    StreamBuffer commands, places;
    GLsync last_portion;
} Arena;

void arena_open(Arena *arena, Driver *driver);
void arena_close(Arena *arena);
QuadStore arena_store(Arena *arena);
// The quads, until the next write. There must be some, and the driver must draw in software.
const Quad *arena_read(Arena *arena);

// Uploads a frame's commands.
void arena_prepare(Arena *arena, const DrawList *list);
// Draws some of them with the program in use. Returns the calls that took: one, on a GPU.
size_t arena_draw(Arena *arena, const DrawList *list, uint32_t first, uint32_t count);
// Draws a whole list from other quads than the arena's, in one call. It undoes arena_prepare.
void arena_draw_loose(Arena *arena, const Quad *quads, size_t count, const DrawList *list);
