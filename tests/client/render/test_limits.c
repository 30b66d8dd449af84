// Holds every shader to the least that OpenGL 4.5 lets a driver offer. llvmpipe offers far more, so
// a shader that merely links there proves nothing.
#include "client/assets/assets.h"
#include "client/render/passes.h"
#include "tests/support/stage.h"
#include "tests/support/test.h"

#include <stdio.h>

typedef enum {
    NEED_STORAGE_BLOCKS,
    NEED_ATOMIC_COUNTERS,
    NEED_IMAGES,
    NEED_SAMPLERS,
    NEED_UNIFORM_BLOCKS,
    NEED_UNIFORM_BLOCK_BYTES,
    NEED_UNIFORM_COMPONENTS,
    NEED_INPUT_COMPONENTS,
    NEED_OUTPUT_COMPONENTS,
    NEED_STORAGE_BINDINGS,
    NEED_COUNT,
} Need;

static const struct {
    const char *name;
    int vertex, fragment;
} limits[NEED_COUNT] = {
    [NEED_STORAGE_BLOCKS] = {"storage blocks", 0, 8},
    [NEED_ATOMIC_COUNTERS] = {"atomic counter buffers", 0, 1},
    [NEED_IMAGES] = {"images", 0, 8},
    [NEED_SAMPLERS] = {"samplers", 16, 16},
    [NEED_UNIFORM_BLOCKS] = {"uniform blocks", 14, 14},
    [NEED_UNIFORM_BLOCK_BYTES] = {"bytes in a uniform block", 16384, 16384},
    [NEED_UNIFORM_COMPONENTS] = {"uniform components", 1024, 1024},
    [NEED_INPUT_COMPONENTS] = {"input components", 64, 128},
    [NEED_OUTPUT_COMPONENTS] = {"output components", 64, 32},
    [NEED_STORAGE_BINDINGS] = {"storage bindings", 8, 8},
};

static int count_of(GLuint program, GLenum interface)
{
    GLint count = 0;
    glGetProgramInterfaceiv(program, interface, GL_ACTIVE_RESOURCES, &count);
    return count;
}

static int property(GLuint program, GLenum interface, int index, GLenum name)
{
    GLint value = 0;
    glGetProgramResourceiv(program, interface, (GLuint)index, 1, &name, 1, NULL, &value);
    return value;
}

// Whole vectors, as a driver that packs nothing would count them.
static int components(GLuint program, GLenum interface, int index)
{
    int type = property(program, interface, index, GL_TYPE);
    int columns = type >= GL_FLOAT_MAT2 && type <= GL_FLOAT_MAT4 ? 2 + type - GL_FLOAT_MAT2 : 1;
    return 4 * columns * property(program, interface, index, GL_ARRAY_SIZE);
}

static bool is_sampler(int type)
{
    return (type >= GL_SAMPLER_1D && type <= GL_SAMPLER_2D_RECT_SHADOW) ||
           (type >= GL_SAMPLER_1D_ARRAY && type <= GL_SAMPLER_CUBE_SHADOW) ||
           (type >= GL_INT_SAMPLER_1D && type <= GL_UNSIGNED_INT_SAMPLER_BUFFER) ||
           (type >= GL_SAMPLER_2D_MULTISAMPLE &&
            type <= GL_UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY);
}

static void count_uniforms(GLuint program, int needs[NEED_COUNT])
{
    for (int i = 0; i < count_of(program, GL_UNIFORM); i++) {
        int type = property(program, GL_UNIFORM, i, GL_TYPE);
        int size = property(program, GL_UNIFORM, i, GL_ARRAY_SIZE);
        if (is_sampler(type))
            needs[NEED_SAMPLERS] += size;
        else if (type >= GL_IMAGE_1D && type <= GL_UNSIGNED_INT_IMAGE_2D_MULTISAMPLE_ARRAY)
            needs[NEED_IMAGES] += size;
        else if (property(program, GL_UNIFORM, i, GL_BLOCK_INDEX) < 0)
            needs[NEED_UNIFORM_COMPONENTS] += components(program, GL_UNIFORM, i);
    }
}

static int count_variables(GLuint program, GLenum interface)
{
    int sum = 0;
    for (int i = 0; i < count_of(program, interface); i++)
        sum += components(program, interface, i);
    return sum;
}

static int greatest(GLuint program, GLenum interface, GLenum name)
{
    int most = -1;
    for (int i = 0; i < count_of(program, interface); i++)
        most = MAX(most, property(program, interface, i, name));
    return most;
}

// The name of the first limit that the shader is over, or NULL.
static const char *excess_of(GLenum stage, const char *text)
{
    GLuint program = glCreateShaderProgramv(stage, 1, &text);
    char log[500] = "";
    GLint linked;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    REQUIRE(linked, "%s", log);
    int needs[NEED_COUNT] = {
        [NEED_STORAGE_BLOCKS] = count_of(program, GL_SHADER_STORAGE_BLOCK),
        [NEED_ATOMIC_COUNTERS] = count_of(program, GL_ATOMIC_COUNTER_BUFFER),
        [NEED_UNIFORM_BLOCKS] = count_of(program, GL_UNIFORM_BLOCK),
        [NEED_UNIFORM_BLOCK_BYTES] = greatest(program, GL_UNIFORM_BLOCK, GL_BUFFER_DATA_SIZE),
        [NEED_INPUT_COMPONENTS] = count_variables(program, GL_PROGRAM_INPUT),
        [NEED_OUTPUT_COMPONENTS] = count_variables(program, GL_PROGRAM_OUTPUT),
        [NEED_STORAGE_BINDINGS] = greatest(program, GL_SHADER_STORAGE_BLOCK, GL_BUFFER_BINDING) + 1,
    };
    count_uniforms(program, needs);
    glDeleteProgram(program);
    for (Need need = 0; need < NEED_COUNT; need++)
        if (needs[need] > (stage == GL_VERTEX_SHADER ? limits[need].vertex : limits[need].fragment))
            return limits[need].name;
    return NULL;
}

static void check_shader(const char *name, const char *defines)
{
    Buffer source = {0};
    Error error;
    REQUIRE(shader_source(name, defines, &source, &error), "%s", error.message);
    const char *text = (const char *)source.items;
    const char *excess =
        excess_of(strstr(name, ".vert") ? GL_VERTEX_SHADER : GL_FRAGMENT_SHADER, text);
    REQUIRE(!excess, "%s needs too many %s with\n%s", name, excess, defines ? defines : "");
    REQUIRE(!strstr(text, "#extension"), "%s needs an extension", name);
    REQUIRE(!strstr(text, "textureGrad(shadow"), "%s takes the slow way to a shadow map", name);
    ARRAY_FREE(&source);
}

TEST(no_shader_needs_more_than_every_driver_has)
{
    static const unsigned widest[] = {0, VARIANT_RICH | VARIANT_NIGHT | VARIANT_COVERAGE};
    Stage *stage = stage_create((StageLand){0}, view_doubling(1, 2, 64), 16, 16);
    for (const Asset *asset = asset_table; asset->name; asset++) {
        if (strstr(asset->name, ".vert") || strstr(asset->name, ".frag"))
            check_shader(asset->name + strlen("shaders/"), NULL);
        else
            REQUIRE(!strstr(asset->name, "shaders/") || strstr(asset->name, ".glsl"),
                    "the limits of %s are not known", asset->name);
    }
    for (Pass pass = 0; pass < PASS_COUNT; pass++) {
        for (size_t i = 0; i < COUNT_OF(widest); i++) {
            Buffer defines = {0};
            ProgramDesc desc = pass_program(pass, widest[i] & pass_variants(pass), &defines);
            if (desc.defines) {
                check_shader(desc.vertex, desc.defines);
                check_shader(desc.fragment, desc.defines);
            }
            ARRAY_FREE(&defines);
        }
    }
    stage_destroy(stage);
}

TEST(a_shader_that_needs_more_is_found_out)
{
    static const char *const cases[][2] = {
        {"buffer B { vec4 v; }; void main() { gl_Position = v; }", "storage blocks"},
        {"uniform U { vec4 v[1025]; }; void main() { gl_Position = v[gl_VertexID]; }",
         "bytes in a uniform block"},
        {"out vec4 v[16]; void main() { v[gl_VertexID] = gl_Position = vec4(1); }",
         "output components"},
    };
    Stage *stage = stage_create((StageLand){0}, view_doubling(1, 2, 64), 16, 16);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[200];
        snprintf(text, sizeof text, "#version 450 core\n%s", cases[i][0]);
        ck_assert_pstr_eq(excess_of(GL_VERTEX_SHADER, text), cases[i][1]);
    }
    stage_destroy(stage);
}
