#include "client/render/offscreen.h"

void offscreen_free(Offscreen *offscreen)
{
    glDeleteFramebuffers(1, &offscreen->framebuffer);
    glDeleteTextures(OFFSCREEN_MAX_TEXTURES, offscreen->textures);
    *offscreen = (Offscreen){0};
}

static GLuint create_texture(int width, int height, GLenum format)
{
    GLuint texture;
    GLint filter = format == GL_RGBA8 ? GL_LINEAR : GL_NEAREST;
    glCreateTextures(GL_TEXTURE_2D, 1, &texture);
    glTextureStorage2D(texture, 1, format, width, height);
    glTextureParameteri(texture, GL_TEXTURE_MIN_FILTER, filter);
    glTextureParameteri(texture, GL_TEXTURE_MAG_FILTER, filter);
    glTextureParameteri(texture, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTextureParameteri(texture, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    return texture;
}

bool offscreen_shape(Offscreen *offscreen, int width, int height, const GLenum *formats)
{
    if (width == offscreen->width && height == offscreen->height)
        return true;
    offscreen_free(offscreen);
    *offscreen = (Offscreen){.width = width, .height = height};
    glCreateFramebuffers(1, &offscreen->framebuffer);
    GLenum colours[OFFSCREEN_MAX_TEXTURES];
    GLsizei colour_count = 0;
    for (int i = 0; formats[i]; i++) {
        GLenum attachment = GL_DEPTH_ATTACHMENT;
        if (formats[i] != GL_DEPTH_COMPONENT32F)
            attachment = colours[colour_count++] = GL_COLOR_ATTACHMENT0 + i;
        offscreen->textures[i] = create_texture(width, height, formats[i]);
        glNamedFramebufferTexture(offscreen->framebuffer, attachment, offscreen->textures[i], 0);
    }
    glNamedFramebufferDrawBuffers(offscreen->framebuffer, colour_count, colours);
    if (glCheckNamedFramebufferStatus(offscreen->framebuffer, GL_FRAMEBUFFER) ==
        GL_FRAMEBUFFER_COMPLETE)
        return true;
    offscreen_free(offscreen);
    return false;
}

void offscreen_begin(const Offscreen *offscreen)
{
    glBindFramebuffer(GL_FRAMEBUFFER, offscreen->framebuffer);
    glViewport(0, 0, offscreen->width, offscreen->height);
    glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
}

void offscreen_bind_textures(const Offscreen *offscreen, GLuint first)
{
    for (GLuint i = 0; i < OFFSCREEN_MAX_TEXTURES && offscreen->textures[i]; i++)
        glBindTextureUnit(first + i, offscreen->textures[i]);
}
