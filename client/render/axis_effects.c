#include "client/render/axis_effects.h"

#include "client/mesh/frustum.h"
#include "client/render/program.h"
#include "client/render/target.h"

#include <cglm/mat3.h>

enum {
    VOLUME_SIDE = 2 * CHUNK_SIZE,
};

// The shaders' uniforms.
enum {
    AT_CAMERA = 0,
    AT_TO_PICTURE = 1,
    AT_THICKNESS = 2,
    AT_EYE = 1,
    AT_FIRST_LAYER = 2,
    AT_KNOWN = 3,
};

struct AxisEffects {
    GLuint fold, peek;
    GLuint empty_array;
    Target picture;
    GLuint solids;
};

AxisEffects *axis_effects_create(Error *error)
{
    AxisEffects *effects = NEW(AxisEffects);
    effects->fold = program_create(&(ProgramDesc){"window.vert", "fold.frag", NULL}, error);
    if (effects->fold)
        effects->peek = program_create(&(ProgramDesc){"window.vert", "peek.frag", NULL}, error);
    if (!effects->peek) {
        axis_effects_destroy(effects);
        return NULL;
    }
    glCreateVertexArrays(1, &effects->empty_array);
    glCreateTextures(GL_TEXTURE_3D, 1, &effects->solids);
    glTextureStorage3D(effects->solids, 1, GL_R8UI, VOLUME_SIDE, VOLUME_SIDE, VOLUME_SIDE);
    glTextureParameteri(effects->solids, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTextureParameteri(effects->solids, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    return effects;
}

void axis_effects_destroy(AxisEffects *effects)
{
    if (!effects)
        return;
    glDeleteTextures(1, &effects->solids);
    target_free(&effects->picture);
    glDeleteVertexArrays(1, &effects->empty_array);
    glDeleteProgram(effects->peek);
    glDeleteProgram(effects->fold);
    free(effects);
}

// Readies a program that covers the window, and gives the camera as shaders/window.vert has it.
static void begin(const AxisEffects *effects, GLuint program, GLuint texture,
                  const RenderOptions *options, Camera camera, mat3 axes)
{
    Frustum frustum = frustum_make(camera.eye, camera.yaw, camera.pitch, camera.fov,
                                   (double)options->width / options->height);
    glm_vec3_scale(frustum.right, frustum.spread_x, axes[0]);
    glm_vec3_scale(frustum.up, frustum.spread_y, axes[1]);
    glm_vec3_copy(frustum.forward, axes[2]);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, options->width, options->height);
    glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glUseProgram(program);
    glUniformMatrix3fv(AT_CAMERA, 1, GL_FALSE, axes[0]);
    glBindVertexArray(effects->empty_array);
    glBindTextureUnit(0, texture);
    glBindSampler(0, 0);
}

void axis_effects_fold(AxisEffects *effects, Renderer *renderer, Camera camera, double thickness)
{
    const RenderOptions *options = renderer_options(renderer);
    Target *picture = &effects->picture;
    if (!target_shape(picture, options->width, options->height, 0)) {
        target_free(picture);
        renderer_present(renderer, 0);
        return;
    }
    glTextureParameteri(picture->texture, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTextureParameteri(picture->texture, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTextureParameteri(picture->texture, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    renderer_present(renderer, picture->drawn);

    mat3 axes, inverse;
    begin(effects, effects->fold, picture->texture, options, camera, axes);
    glm_mat3_inv(axes, inverse);
    glUniformMatrix3fv(AT_TO_PICTURE, 1, GL_FALSE, inverse[0]);
    glUniform1f(AT_THICKNESS, (float)thickness);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

static float within_volume(double metres)
{
    return (float)(metres - VOLUME_SIDE * floor(metres / VOLUME_SIDE));
}

void axis_effects_peek(AxisEffects *effects, const Renderer *renderer, Camera camera,
                       const Peek *peek, Slice slice)
{
    // A quarter of a megabyte a frame, and only while the key is held, is not worth tracking.
    GLuint known[PEEK_CORNERS];
    for (int corner = 0; corner < PEEK_CORNERS; corner++) {
        known[corner] = peek_known(peek, slice, peek_chunk(camera.eye, corner));
        glTextureSubImage3D(effects->solids, 0, (corner >> 1 & 1) * CHUNK_SIZE,
                            (corner & 1) * CHUNK_SIZE, (corner >> 2) * CHUNK_SIZE, CHUNK_SIZE,
                            CHUNK_SIZE, CHUNK_SIZE, GL_RED_INTEGER, GL_UNSIGNED_BYTE,
                            peek_solids(peek, corner));
    }
    mat3 axes;
    begin(effects, effects->peek, effects->solids, renderer_options(renderer), camera, axes);
    glUniform3f(AT_EYE, within_volume(camera.eye.x), within_volume(camera.eye.y),
                within_volume(camera.eye.z));
    glUniform1ui(AT_FIRST_LAYER, (GLuint)peek_layer((Slice){.hidden = slice.hidden - PEEK_DEPTH}));
    glUniform1uiv(AT_KNOWN, PEEK_CORNERS, known);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDisable(GL_BLEND);
}
