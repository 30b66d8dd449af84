#include "client/render/target.h"

#include "common/memory.h"

#include <string.h>

static GLuint attach(GLuint framebuffer, GLenum attachment, GLenum format, const Target *target,
                     int samples)
{
    GLuint buffer;
    glCreateRenderbuffers(1, &buffer);
    glNamedRenderbufferStorageMultisample(buffer, samples, format, target->width, target->height);
    glNamedFramebufferRenderbuffer(framebuffer, attachment, GL_RENDERBUFFER, buffer);
    return buffer;
}

static Attachments attachments_create(const Target *target, int samples)
{
    Attachments made;
    glCreateFramebuffers(1, &made.framebuffer);
    made.colour = attach(made.framebuffer, GL_COLOR_ATTACHMENT0, GL_RGBA8, target, samples);
    made.depth =
        attach(made.framebuffer, GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, target, samples);
    return made;
}

static void attachments_free(Attachments *attachments)
{
    glDeleteFramebuffers(1, &attachments->framebuffer);
    glDeleteRenderbuffers(1, &attachments->colour);
    glDeleteRenderbuffers(1, &attachments->depth);
}

void target_free(Target *target)
{
    attachments_free(&target->drawn);
    attachments_free(&target->resolved);
    *target = (Target){0};
}

void target_shape(Target *target, int width, int height, int samples)
{
    if (width == target->width && height == target->height && samples == target->samples)
        return;
    target_free(target);
    *target = (Target){.width = width, .height = height, .samples = samples};
    target->drawn = attachments_create(target, samples);
    if (samples > 0)
        target->resolved = attachments_create(target, 0);
}

void target_begin(const Target *target)
{
    const float infinitely_far = 0;
    glBindFramebuffer(GL_FRAMEBUFFER, target->drawn.framebuffer);
    glViewport(0, 0, target->width, target->height);
    glDepthMask(GL_TRUE);
    // The sky covers whatever land does not, so colour needs no clearing.
    glClearNamedFramebufferfv(target->drawn.framebuffer, GL_DEPTH, 0, &infinitely_far);
}

static void blit(const Target *target, GLuint from, GLuint to, GLbitfield parts)
{
    glBlitNamedFramebuffer(from, to, 0, 0, target->width, target->height, 0, 0, target->width,
                           target->height, parts, GL_NEAREST);
}

// The framebuffer that has the picture with one sample a pixel.
static GLuint resolve(const Target *target, GLbitfield parts)
{
    if (target->samples == 0)
        return target->drawn.framebuffer;
    blit(target, target->drawn.framebuffer, target->resolved.framebuffer, parts);
    return target->resolved.framebuffer;
}

void target_present(const Target *target, GLuint framebuffer)
{
    blit(target, resolve(target, GL_COLOR_BUFFER_BIT), framebuffer, GL_COLOR_BUFFER_BIT);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
}

static void read_rows(const Target *target, GLenum format, GLenum type, size_t pixel_size,
                      uint8_t *pixels)
{
    GLuint source = resolve(target, format == GL_RGB ? GL_COLOR_BUFFER_BIT : GL_DEPTH_BUFFER_BIT);
    GLint previous;
    glGetIntegerv(GL_READ_FRAMEBUFFER_BINDING, &previous);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, source);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glReadPixels(0, 0, target->width, target->height, format, type, pixels);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)previous);

    size_t row_size = (size_t)target->width * pixel_size;
    uint8_t *spare = NEW_ARRAY(uint8_t, row_size);
    uint8_t *bottom = pixels + (size_t)(target->height - 1) * row_size;
    for (uint8_t *top = pixels; top < bottom; top += row_size, bottom -= row_size) {
        memcpy(spare, top, row_size);
        memcpy(top, bottom, row_size);
        memcpy(bottom, spare, row_size);
    }
    free(spare);
}

void target_read_colours(const Target *target, uint8_t *rgb)
{
    read_rows(target, GL_RGB, GL_UNSIGNED_BYTE, 3, rgb);
}

void target_read_depths(const Target *target, float *depths)
{
    read_rows(target, GL_DEPTH_COMPONENT, GL_FLOAT, sizeof(float), (uint8_t *)depths);
}
