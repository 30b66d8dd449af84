#include "client/render/overlays.h"

// As shaders/overlay.glsl and overlay.frag have them.
enum {
    AT_LOW,
    AT_HIGH,
    AT_KIND,
    AT_COLOUR,
    AT_LIT,
    AT_CELL_SIZE,
};

void overlays_free(Overlays *overlays)
{
    glDeleteTextures(1, &overlays->cells);
}

static void bind_cells(Overlays *overlays, const Overlay *ghost)
{
    if (!overlays->cells) {
        glCreateTextures(GL_TEXTURE_3D, 1, &overlays->cells);
        glTextureStorage3D(overlays->cells, 1, GL_R8UI, CHUNK_SIZE, CHUNK_SIZE, CHUNK_SIZE);
        glTextureParameteri(overlays->cells, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glTextureParameteri(overlays->cells, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    }
    glTextureSubImage3D(overlays->cells, 0, 0, 0, 0, CHUNK_SIZE, CHUNK_SIZE, CHUNK_SIZE,
                        GL_RED_INTEGER, GL_UNSIGNED_BYTE, ghost->cells);
    glBindTextureUnit(UNIT_GHOST, overlays->cells);
}

static void set_offset(GLint location, VoxelPos voxel, Point from)
{
    glUniform3f(location, (float)(voxel.x - from.x), (float)(voxel.y - from.y),
                (float)(voxel.z - from.z));
}

void overlays_bind(Overlays *overlays, const Overlay *overlay, Point eye, const Target *target)
{
    set_offset(AT_LOW, overlay->box.min, eye);
    set_offset(AT_HIGH, voxel_add(overlay->box.max, (VoxelPos){1, 1, 1}), eye);
    set_offset(AT_CELL_SIZE, overlay->cell_size, (Point){0});
    glUniform1i(AT_KIND, (GLint)overlay->kind);
    glUniform1ui(AT_COLOUR, overlay->colour);
    glUniform1ui(AT_LIT, overlay->lit);
    if (overlay->kind == OVERLAY_GHOST)
        bind_cells(overlays, overlay);
    // The depths stay attached. Reading them is defined, since nothing writes them meanwhile.
    glTextureBarrier();
    glBindTextureUnit(UNIT_DEPTHS, target->depths);
}

void overlays_unbind(void)
{
    glBindTextureUnit(UNIT_DEPTHS, 0);
}
