#include "client/ui/canvas_renderer.h"

#include "client/render/program.h"

enum {
    VERTICES_PER_QUAD = 6,
    SCREEN_SIZE_UNIFORM = 0,
};

struct CanvasRenderer {
    GLuint program;
    GLuint vertex_array;
    GLuint quads;
    GLuint texture;
    int texture_side;
};

// Attributes, since a driver need not let a vertex shader read a storage block.
static GLuint create_vertex_array(GLuint quads)
{
    GLuint array;
    glCreateVertexArrays(1, &array);
    glVertexArrayVertexBuffer(array, 0, quads, 0, sizeof(CanvasQuad));
    glVertexArrayBindingDivisor(array, 0, 1);
    glVertexArrayAttribFormat(array, 0, 4, GL_FLOAT, GL_FALSE, 0);
    glVertexArrayAttribFormat(array, 1, 3, GL_FLOAT, GL_FALSE, 4 * sizeof(float));
    glVertexArrayAttribIFormat(array, 2, 1, GL_UNSIGNED_INT, offsetof(CanvasQuad, colour));
    for (GLuint attribute = 0; attribute < 3; attribute++) {
        glVertexArrayAttribBinding(array, attribute, 0);
        glEnableVertexArrayAttrib(array, attribute);
    }
    return array;
}

CanvasRenderer *canvas_renderer_create(Error *error)
{
    GLuint program =
        program_create(&(ProgramDesc){.vertex = "ui.vert", .fragment = "ui.frag"}, error);
    if (!program)
        return NULL;
    CanvasRenderer *canvas_renderer = NEW(CanvasRenderer);
    canvas_renderer->program = program;
    glCreateBuffers(1, &canvas_renderer->quads);
    canvas_renderer->vertex_array = create_vertex_array(canvas_renderer->quads);
    return canvas_renderer;
}

void canvas_renderer_destroy(CanvasRenderer *canvas_renderer)
{
    if (!canvas_renderer)
        return;
    glDeleteTextures(1, &canvas_renderer->texture);
    glDeleteBuffers(1, &canvas_renderer->quads);
    glDeleteVertexArrays(1, &canvas_renderer->vertex_array);
    glDeleteProgram(canvas_renderer->program);
    free(canvas_renderer);
}

static void upload_atlas(CanvasRenderer *canvas_renderer, Atlas *atlas)
{
    AtlasChanges changes = atlas_take_changes(atlas);
    if (changes.side != canvas_renderer->texture_side) {
        glDeleteTextures(1, &canvas_renderer->texture);
        glCreateTextures(GL_TEXTURE_2D, 1, &canvas_renderer->texture);
        glTextureStorage2D(canvas_renderer->texture, 1, GL_RGBA8, changes.side, changes.side);
        canvas_renderer->texture_side = changes.side;
    }
    if (changes.row_count > 0)
        glTextureSubImage2D(canvas_renderer->texture, 0, 0, changes.first_row, changes.side,
                            changes.row_count, GL_RGBA, GL_UNSIGNED_BYTE, changes.pixels);
}

void canvas_renderer_draw(CanvasRenderer *canvas_renderer, const Canvas *canvas)
{
    if (canvas->quads.count == 0)
        return;
    upload_atlas(canvas_renderer, canvas->atlas);
    glNamedBufferData(canvas_renderer->quads,
                      (GLsizeiptr)(canvas->quads.count * sizeof(CanvasQuad)), canvas->quads.items,
                      GL_STREAM_DRAW);

    glViewport(0, 0, canvas->pixel_width, canvas->pixel_height);
    glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glDisable(GL_FRAMEBUFFER_SRGB); // thin letters keep their weight when blended as sRGB
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glUseProgram(canvas_renderer->program);
    glUniform2f(SCREEN_SIZE_UNIFORM, (float)canvas->pixel_width, (float)canvas->pixel_height);
    glBindVertexArray(canvas_renderer->vertex_array);
    glBindTextureUnit(0, canvas_renderer->texture);
    glBindSampler(0, 0);
    glDrawArraysInstanced(GL_TRIANGLES, 0, VERTICES_PER_QUAD, (GLsizei)canvas->quads.count);
    glDisable(GL_BLEND);
}
