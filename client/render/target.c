#include "client/render/target.h"

// A renderbuffer cannot say in what order it wants its bytes. Asking in this old way gets the order
// of a window, and without a GPU that, with the top row first, makes showing it a plain copy.
static GLuint create_window_like(int width, int height)
{
    GLuint texture;
    glCreateTextures(GL_TEXTURE_2D, 1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, width, height, 0, GL_BGRA, GL_UNSIGNED_BYTE, NULL);
    glBindTexture(GL_TEXTURE_2D, 0);
    return texture;
}

static GLuint create_depths(const Target *target)
{
    GLuint texture;
    glCreateTextures(target->samples ? GL_TEXTURE_2D_MULTISAMPLE : GL_TEXTURE_2D, 1, &texture);
    if (target->samples)
        glTextureStorage2DMultisample(texture, target->samples, GL_DEPTH_COMPONENT32F,
                                      target->width, target->height, GL_TRUE);
    else
        glTextureStorage2D(texture, 1, GL_DEPTH_COMPONENT32F, target->width, target->height);
    return texture;
}

static GLuint attach(GLuint framebuffer, GLenum attachment, GLenum format, const Target *target,
                     int samples)
{
    GLuint buffer;
    glCreateRenderbuffers(1, &buffer);
    glNamedRenderbufferStorageMultisample(buffer, samples, format, target->width, target->height);
    glNamedFramebufferRenderbuffer(framebuffer, attachment, GL_RENDERBUFFER, buffer);
    return buffer;
}

void target_free(Target *target)
{
    glDeleteFramebuffers(1, &target->drawn);
    glDeleteFramebuffers(1, &target->resolved);
    glDeleteRenderbuffers(COUNT_OF(target->buffers), target->buffers);
    glDeleteTextures(1, &target->texture);
    glDeleteTextures(1, &target->depths);
    *target = (Target){0};
}

static bool is_complete(GLuint framebuffer)
{
    return glCheckNamedFramebufferStatus(framebuffer, GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

bool target_shape(Target *target, int width, int height, int samples)
{
    if (width == target->width && height == target->height && samples == target->samples)
        return true;
    target_free(target);
    *target = (Target){.width = width, .height = height, .samples = samples};
    GLuint *buffer = target->buffers;
    glCreateFramebuffers(1, &target->drawn);
    target->depths = create_depths(target);
    glNamedFramebufferTexture(target->drawn, GL_DEPTH_ATTACHMENT, target->depths, 0);
    if (samples > 0) {
        glCreateFramebuffers(1, &target->resolved);
        *buffer++ = attach(target->drawn, GL_COLOR_ATTACHMENT0, GL_RGBA8, target, samples);
        *buffer = attach(target->resolved, GL_COLOR_ATTACHMENT0, GL_RGBA8, target, 0);
    } else {
        target->texture = create_window_like(width, height);
        glNamedFramebufferTexture(target->drawn, GL_COLOR_ATTACHMENT0, target->texture, 0);
    }
    return is_complete(target->drawn) && (samples == 0 || is_complete(target->resolved));
}

void target_begin(const Target *target)
{
    const float infinitely_far = 0;
    glBindFramebuffer(GL_FRAMEBUFFER, target->drawn);
    glViewport(0, 0, target->width, target->height);
    glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
    glDepthMask(GL_TRUE);
    // The sky covers whatever land does not, so colour needs no clearing.
    glClearNamedFramebufferfv(target->drawn, GL_DEPTH, 0, &infinitely_far);
}

void target_write_rows(const Target *target, int first, int count, int stride,
                       const uint32_t *colours, const float *depths)
{
    glPixelStorei(GL_UNPACK_ROW_LENGTH, stride);
    glTextureSubImage2D(target->texture, 0, 0, first, target->width, count, GL_BGRA,
                        GL_UNSIGNED_INT_8_8_8_8_REV, colours);
    glTextureSubImage2D(target->depths, 0, 0, first, target->width, count, GL_DEPTH_COMPONENT,
                        GL_FLOAT, depths);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
}

static void resolve(const Target *target, GLuint framebuffer, GLbitfield part)
{
    glBlitNamedFramebuffer(target->drawn, framebuffer, 0, 0, target->width, target->height, 0, 0,
                           target->width, target->height, part, GL_NEAREST);
}

// The framebuffer that has the colours with one sample a pixel.
static GLuint resolve_colours(const Target *target)
{
    if (target->samples == 0)
        return target->drawn;
    resolve(target, target->resolved, GL_COLOR_BUFFER_BIT);
    return target->resolved;
}

void target_present(const Target *target, GLuint framebuffer)
{
    int width = target->width, height = target->height;
    glBlitNamedFramebuffer(resolve_colours(target), framebuffer, 0, height, width, 0, 0, 0, width,
                           height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
}

static void read_rows(const Target *target, GLuint source, GLenum format, GLenum type, void *pixels)
{
    GLint previous;
    glGetIntegerv(GL_READ_FRAMEBUFFER_BINDING, &previous);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, source);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glReadPixels(0, 0, target->width, target->height, format, type, pixels);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)previous);
}

void target_read_colours(const Target *target, uint8_t *rgb)
{
    read_rows(target, resolve_colours(target), GL_RGB, GL_UNSIGNED_BYTE, rgb);
}

// The game never asks for depths, so no memory is kept for resolving them.
void target_read_depths(const Target *target, float *depths)
{
    GLuint framebuffer;
    glCreateFramebuffers(1, &framebuffer);
    GLuint buffer = attach(framebuffer, GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, target, 0);
    resolve(target, framebuffer, GL_DEPTH_BUFFER_BIT);
    read_rows(target, framebuffer, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
    glDeleteFramebuffers(1, &framebuffer);
    glDeleteRenderbuffers(1, &buffer);
}
