#include "client/ui/painter.h"

#include "client/render/program.h"

enum {
    VERTICES_PER_QUAD = 6,
    SCREEN_SIZE_UNIFORM = 0,
};

struct Painter {
    GLuint program;
    GLuint no_attributes; // the shader reads the quads itself
    GLuint quads;
    GLuint texture;
    int texture_side;
};

Painter *painter_create(Error *error)
{
    GLuint program =
        program_create(&(ProgramDesc){.vertex = "ui.vert", .fragment = "ui.frag"}, error);
    if (!program)
        return NULL;
    Painter *painter = NEW(Painter);
    painter->program = program;
    glCreateVertexArrays(1, &painter->no_attributes);
    glCreateBuffers(1, &painter->quads);
    return painter;
}

void painter_destroy(Painter *painter)
{
    if (!painter)
        return;
    glDeleteTextures(1, &painter->texture);
    glDeleteBuffers(1, &painter->quads);
    glDeleteVertexArrays(1, &painter->no_attributes);
    glDeleteProgram(painter->program);
    free(painter);
}

static void upload_atlas(Painter *painter, Atlas *atlas)
{
    AtlasChanges changes = atlas_take_changes(atlas);
    if (changes.side != painter->texture_side) {
        glDeleteTextures(1, &painter->texture);
        glCreateTextures(GL_TEXTURE_2D, 1, &painter->texture);
        glTextureStorage2D(painter->texture, 1, GL_RGBA8, changes.side, changes.side);
        painter->texture_side = changes.side;
    }
    if (changes.row_count > 0)
        glTextureSubImage2D(painter->texture, 0, 0, changes.first_row, changes.side,
                            changes.row_count, GL_RGBA, GL_UNSIGNED_BYTE, changes.pixels);
}

void painter_draw(Painter *painter, const Sheet *sheet)
{
    if (sheet->quads.count == 0)
        return;
    upload_atlas(painter, sheet->atlas);
    glNamedBufferData(painter->quads, (GLsizeiptr)(sheet->quads.count * sizeof(SheetQuad)),
                      sheet->quads.items, GL_STREAM_DRAW);

    glViewport(0, 0, sheet->pixel_width, sheet->pixel_height);
    glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glDisable(GL_FRAMEBUFFER_SRGB); // thin letters keep their weight when blended as sRGB
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glUseProgram(painter->program);
    glUniform2f(SCREEN_SIZE_UNIFORM, (float)sheet->pixel_width, (float)sheet->pixel_height);
    glBindVertexArray(painter->no_attributes);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, painter->quads);
    glBindTextureUnit(0, painter->texture);
    glBindSampler(0, 0);
    glDrawArrays(GL_TRIANGLES, 0, (GLsizei)sheet->quads.count * VERTICES_PER_QUAD);
    glDisable(GL_BLEND);
}
