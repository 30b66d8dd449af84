#include "client/render/program.h"

#include "client/assets/assets.h"
#include "common/log.h"

#include <stdio.h>
#include <string.h>

enum {
    MAX_INCLUDE_DEPTH = 8,
    MAX_NAME_SIZE = 128,
    MAX_LOG_SIZE = 2000,
};

static bool append_file(const char *name, int depth, Buffer *source, Error *error)
{
    char path[sizeof "shaders/" + MAX_NAME_SIZE];
    snprintf(path, sizeof path, "shaders/%s", name);
    const char *line = (const char *)asset_find(path).data;
    if (!line)
        return error_set(error, "there is no shader %s", path);
    if (depth > MAX_INCLUDE_DEPTH)
        return error_set(error, "%s includes itself", path);
    while (*line) {
        size_t length = strcspn(line, "\n");
        char included[MAX_NAME_SIZE];
        if (sscanf(line, "#include \"%127[^\"]", included) != 1)
            buffer_printf(source, "%.*s\n", (int)length, line);
        else if (!append_file(included, depth + 1, source, error))
            return false;
        line += length + (line[length] == '\n');
    }
    return true;
}

bool shader_source(const char *name, const char *defines, Buffer *source, Error *error)
{
    buffer_printf(source, "#version 450 core\n%s", defines ? defines : "");
    return append_file(name, 0, source, error);
}

static bool compile(GLuint shader, const char *name, const char *text, Error *error)
{
    glShaderSource(shader, 1, &text, NULL);
    glCompileShader(shader);
    GLint compiled = GL_FALSE;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (compiled)
        return true;
    char log[MAX_LOG_SIZE] = "";
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    log_warning("%s: %s", name, log); // the first line is not always the cause
    return error_set(error, "the driver refused shader %s: %.*s", name, (int)strcspn(log, "\n"),
                     log);
}

static bool attach(GLuint program, GLenum stage, const char *name, const char *defines,
                   Error *error)
{
    Buffer source = {0};
    GLuint shader = glCreateShader(stage);
    bool ok = shader_source(name, defines, &source, error) &&
              compile(shader, name, (const char *)source.items, error);
    if (ok)
        glAttachShader(program, shader);
    glDeleteShader(shader);
    ARRAY_FREE(&source);
    return ok;
}

static bool link_program(GLuint program, const ProgramDesc *desc, Error *error)
{
    glLinkProgram(program);
    GLint linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked)
        return true;
    char log[MAX_LOG_SIZE] = "";
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    log_warning("%s: %s", desc->vertex, log);
    return error_set(error, "the driver cannot link %s with %s: %.*s", desc->vertex, desc->fragment,
                     (int)strcspn(log, "\n"), log);
}

// The driver keeps a deleted shader's syntax tree for as long as a program has it attached.
static void detach_shaders(GLuint program)
{
    GLuint shaders[2];
    GLsizei count = 0;
    glGetAttachedShaders(program, COUNT_OF(shaders), &count, shaders);
    for (GLsizei i = 0; i < count; i++)
        glDetachShader(program, shaders[i]);
}

GLuint program_create(const ProgramDesc *desc, Error *error)
{
    GLuint program = glCreateProgram();
    if (attach(program, GL_VERTEX_SHADER, desc->vertex, desc->defines, error) &&
        attach(program, GL_FRAGMENT_SHADER, desc->fragment, desc->defines, error) &&
        link_program(program, desc, error)) {
        detach_shaders(program);
        return program;
    }
    glDeleteProgram(program);
    return 0;
}
