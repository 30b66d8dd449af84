#include "client/render/driver.h"

#include "common/log.h"

#include <malloc.h>
#include <string.h>

enum {
    MAX_LOGGED_ERRORS = 20, // an error in a frame comes again in every frame
};

static void GLAD_API_PTR on_message(GLenum source, GLenum type, GLuint id, GLenum severity,
                                    GLsizei length, const GLchar *message, const void *context)
{
    (void)source, (void)id, (void)severity, (void)length;
    Driver *driver = (Driver *)context;
    if (type != GL_DEBUG_TYPE_ERROR && type != GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR &&
        type != GL_DEBUG_TYPE_DEPRECATED_BEHAVIOR)
        return;
    if (++driver->errors <= MAX_LOGGED_ERRORS)
        log_error("OpenGL: %s", message);
}

static int limit(GLenum name)
{
    GLint value = 0;
    glGetIntegerv(name, &value);
    return value;
}

// llvmpipe allocates and frees tens of megabytes in every frame. If the C library hands that back
// to the kernel each time, faulting it in again takes a quarter of the frame.
static void keep_freed_memory(void)
{
#ifdef __GLIBC__
    mallopt(M_TRIM_THRESHOLD, 48 * MIB);
    mallopt(M_MMAP_THRESHOLD, 4 * MIB);
#endif
}

bool driver_is_software(void)
{
    const char *name = (const char *)glGetString(GL_RENDERER);
    static const char *const known[] = {"llvmpipe", "softpipe", "SwiftShader",
                                        "Software Rasterizer"};
    for (size_t i = 0; name && i < COUNT_OF(known); i++)
        if (strstr(name, known[i]))
            return true;
    return false;
}

void driver_end_portion(GLsync *last)
{
    const GLuint64 patience = 2000000000; // nanoseconds
    GLsync before = *last;
    *last = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glFlush();
    if (before)
        glClientWaitSync(before, 0, patience);
    glDeleteSync(before);
}

void driver_open(Driver *driver)
{
    *driver = (Driver){
        .max_samples = limit(GL_MAX_SAMPLES),
        .max_anisotropy =
            GLAD_GL_EXT_texture_filter_anisotropic ? limit(GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT) : 1,
        .max_size = limit(GL_MAX_RENDERBUFFER_SIZE),
        .max_records = limit(GL_MAX_TEXTURE_BUFFER_SIZE),
        .is_software = driver_is_software(),
    };
    if (driver->is_software)
        keep_freed_memory();
    glEnable(GL_DEBUG_OUTPUT);
    // It keeps a driver from using a thread of its own, so only debugging asks for it.
    if (limit(GL_CONTEXT_FLAGS) & GL_CONTEXT_FLAG_DEBUG_BIT)
        glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    glDebugMessageCallback(on_message, driver);
}

void driver_close(void)
{
    glFinish();
    glDebugMessageCallback(NULL, NULL);
}
