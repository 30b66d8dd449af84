// GL programs from the embedded shaders. For the thread whose context is current.
//
// A shader file has no #version line, and may say `#include "NAME.glsl"` at the start of a line.
#pragma once

#include "common/bytes.h"
#include "common/error.h"

#include <glad/gl.h>

// Names are relative to shaders/.
typedef struct {
    const char *vertex;
    const char *fragment;
    const char *defines; // lines that go before both, such as "#define WATER\n"; may be NULL
} ProgramDesc;

// Zero on failure. The caller deletes the program.
GLuint program_create(const ProgramDesc *desc, Error *error);

// Appends the text that the driver is given for one shader. Needs no context.
bool shader_source(const char *name, const char *defines, Buffer *source, Error *error);
