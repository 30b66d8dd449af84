#include "client/render/arena.h"

#include "client/render/scene.h"

enum {
    MAX_BYTES = 512 * MIB, // several times what the widest view of real land takes
    PORTION_QUADS = 2048,  // llvmpipe holds over 1 kB for each until it is drawn
};

static GLuint create_indices(void)
{
    static const uint16_t corners[QUAD_INDICES] = {0, 1, 2, 2, 1, 3};
    size_t count = (size_t)COMMAND_MAX_QUADS * QUAD_INDICES;
    uint16_t *indices = NEW_ARRAY(uint16_t, count);
    for (size_t i = 0; i < count; i++)
        indices[i] = (uint16_t)(i / QUAD_INDICES * QUAD_VERTICES + corners[i % QUAD_INDICES]);
    GLuint buffer;
    glCreateBuffers(1, &buffer);
    glNamedBufferStorage(buffer, (GLsizeiptr)(count * sizeof *indices), indices, 0);
    free(indices);
    return buffer;
}

void arena_open(Arena *arena, Driver *driver)
{
    *arena = (Arena){.driver = driver, .indices = create_indices()};
    glCreateTextures(GL_TEXTURE_BUFFER, 1, &arena->quad_texture);
    glCreateTextures(GL_TEXTURE_BUFFER, 1, &arena->loose_texture);
    glCreateVertexArrays(1, &arena->vertex_array);
    GLuint array = arena->vertex_array;
    glVertexArrayElementBuffer(array, arena->indices);
    glVertexArrayAttribFormat(array, 0, 4, GL_FLOAT, GL_FALSE, offsetof(DrawPlace, origin));
    glVertexArrayAttribIFormat(array, 1, 2, GL_UNSIGNED_INT, offsetof(DrawPlace, floors));
    glVertexArrayBindingDivisor(array, 0, 1);
    for (GLuint attribute = 0; attribute < 2; attribute++) {
        glVertexArrayAttribBinding(array, attribute, 0);
        glEnableVertexArrayAttrib(array, attribute);
    }
}

void arena_close(Arena *arena)
{
    glDeleteSync(arena->last_portion);
    glDeleteVertexArrays(1, &arena->vertex_array);
    glDeleteTextures(1, &arena->quad_texture);
    glDeleteTextures(1, &arena->loose_texture);
    stream_buffer_free(&arena->loose_quads);
    glDeleteBuffers(1, &arena->quads);
    glDeleteBuffers(1, &arena->indices);
    stream_buffer_free(&arena->commands);
    stream_buffer_free(&arena->places);
}

static GLsizeiptr bytes_of(uint32_t quads)
{
    return (GLsizeiptr)(quads * sizeof(Quad));
}

// Zero if the driver has no memory for it.
static GLuint create_quads(uint32_t capacity, GLbitfield mapping)
{
    GLuint buffer;
    glCreateBuffers(1, &buffer);
    glGetError(); // forgets an earlier one
    glNamedBufferStorage(buffer, bytes_of(capacity), NULL, GL_DYNAMIC_STORAGE_BIT | mapping);
    if (glGetError() != GL_OUT_OF_MEMORY)
        return buffer;
    glDeleteBuffers(1, &buffer);
    return 0;
}

static void move_to(Arena *arena, GLuint grown, uint32_t capacity, GLbitfield mapping)
{
    if (arena->capacity > 0)
        glCopyNamedBufferSubData(arena->quads, grown, 0, 0, bytes_of(arena->capacity));
    if (mapping)
        arena->readable = glMapNamedBufferRange(grown, 0, bytes_of(capacity), mapping);
    glTextureBuffer(arena->quad_texture, GL_RGBA32UI, grown);
    glDeleteBuffers(1, &arena->quads);
    arena->quads = grown;
    arena->capacity = capacity;
    arena->written = true;
}

static bool grow(void *context, uint32_t capacity)
{
    Arena *arena = context;
    const GLbitfield readable = GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
    GLbitfield mapping = arena->driver->is_software ? readable : 0;
    driver_enter(arena->driver);
    GLuint grown = create_quads(capacity, mapping);
    if (grown)
        move_to(arena, grown, capacity, mapping);
    driver_leave(arena->driver, 0);
    return grown != 0;
}

static void write_quads(void *context, uint32_t first, const Quad *quads, uint32_t count)
{
    Arena *arena = context;
    driver_enter(arena->driver);
    glNamedBufferSubData(arena->quads, bytes_of(first), bytes_of(count), quads);
    arena->written = true;
    driver_leave(arena->driver, (size_t)bytes_of(count));
}

QuadStore arena_store(Arena *arena)
{
    size_t limit = MIN(MAX_BYTES / sizeof(Quad), (size_t)arena->driver->max_records);
    return (QuadStore){grow, write_quads, arena, (uint32_t)limit};
}

const Quad *arena_read(Arena *arena)
{
    // A mapping shows what GL wrote only once GL is done. The last frame is, so this is no wait.
    if (arena->written)
        glFinish();
    arena->written = false;
    return arena->readable;
}

void arena_prepare(Arena *arena, const DrawList *list)
{
    stream_buffer_fill(&arena->commands, arena->driver, list->commands.items,
                       list->commands.count * sizeof(DrawCommand));
    stream_buffer_fill(&arena->places, arena->driver, list->places.items,
                       list->places.count * sizeof(DrawPlace));
    glVertexArrayVertexBuffer(arena->vertex_array, 0, arena->places.name, 0, sizeof(DrawPlace));
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, arena->commands.name);
    glBindTextureUnit(UNIT_RECORDS, arena->quad_texture);
}

static void draw(const Arena *arena, size_t first, size_t count)
{
    // NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes the offset as a pointer
    const void *offset = (const void *)(first * sizeof(DrawCommand));
    glBindVertexArray(arena->vertex_array);
    glMultiDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_SHORT, offset, (GLsizei)count, 0);
}

size_t arena_draw(Arena *arena, const DrawList *list, uint32_t first, uint32_t count)
{
    if (count > 0 && !arena->driver->is_software) {
        draw(arena, first, count);
        return 1;
    }
    size_t calls = 0;
    for (uint32_t end = first + count, next = first; first < end; first = next, calls++) {
        for (uint32_t quads = 0; next < end && quads < PORTION_QUADS; next++)
            quads += list->commands.items[next].index_count / QUAD_INDICES;
        draw(arena, first, next - first);
        driver_end_portion(&arena->last_portion);
    }
    return calls;
}

void arena_draw_loose(Arena *arena, const Quad *quads, size_t count, const DrawList *list)
{
    arena_prepare(arena, list);
    stream_buffer_fill(&arena->loose_quads, arena->driver, quads, count * sizeof *quads);
    glTextureBuffer(arena->loose_texture, GL_RGBA32UI, arena->loose_quads.name);
    glBindTextureUnit(UNIT_RECORDS, arena->loose_texture);
    draw(arena, 0, list->commands.count);
}
