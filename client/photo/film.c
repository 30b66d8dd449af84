#include "client/photo/film.h"

#include "client/render/tracer.h"

#include <string.h>

enum {
    SCREEN_VERTICES = 3,
    SUM_COUNT = 4,
    BLOCK_SHOT = BLOCK_TRACING + 1,
    UNIT_LAMP_TREE = UNIT_OFFSCREEN + 2, // after the props
    UNIT_LIGHTS = 16,
};

ProgramDesc film_path_program(unsigned kind, Buffer *defines)
{
    buffer_printf(defines, "#define RICH\n#define NIGHT\n%s%s",
                  kind & FILM_UNDERWATER ? "#define UNDERWATER\n" : "",
                  kind & FILM_LAMPS ? "#define LAMPS\n" : "");
    if (kind & FILM_FURNACE)
        buffer_printf(defines, "#define FURNACE %f\n", FURNACE_RADIANCE);
    return (ProgramDesc){"screen.vert", "path.frag", (const char *)defines->items};
}

static bool build(GLuint *program, ProgramDesc desc, Error *error)
{
    if (!*program)
        *program = program_create(&desc, error);
    return *program != 0;
}

static bool build_programs(Film *film, Error *error)
{
    Buffer defines = {0};
    bool built = build(&film->paths[film->kind], film_path_program(film->kind, &defines), error) &&
                 build(&film->unmix, (ProgramDesc){"screen.vert", "unmix.frag", NULL}, error) &&
                 build(&film->denoise, (ProgramDesc){"screen.vert", "denoise.frag", NULL}, error) &&
                 build(&film->develop, (ProgramDesc){"screen.vert", "develop.frag", NULL}, error);
    ARRAY_FREE(&defines);
    return built;
}

static bool shape(Film *film, int width, int height)
{
    static const GLenum sums[SUM_COUNT + 1] = {GL_RGBA32F, GL_RGBA32F, GL_RGBA32F, GL_RGBA32F};
    static const GLenum props[] = {GL_RGBA8, GL_DEPTH_COMPONENT32F, 0};
    static const GLenum lights[] = {GL_RGBA32F, 0};
    return offscreen_shape(&film->sums, width, height, sums) &&
           offscreen_shape(&film->props, width, height, props) &&
           offscreen_shape(&film->lights[0], width, height, lights) &&
           offscreen_shape(&film->lights[1], width, height, lights) &&
           target_shape(&film->picture, width, height, 0);
}

bool film_load(Film *film, Pipeline *pipeline, int width, int height, unsigned kind,
               const LampTree *lamps, Error *error)
{
    film->kind = kind | (lamps->count > 0 ? FILM_LAMPS : 0);
    if (!film->lamp_texture)
        glCreateTextures(GL_TEXTURE_BUFFER, 1, &film->lamp_texture);
    stream_buffer_fill(&film->lamps, &pipeline->driver, lamps->items,
                       lamps->count * sizeof(LampNode));
    glTextureBuffer(film->lamp_texture, GL_RGBA32F, film->lamps.name);
    if (!shape(film, width, height))
        return error_set(error, "the graphics driver has no room for a photo's tile of %dx%d",
                         width, height);
    return build_programs(film, error);
}

void film_free(Film *film)
{
    offscreen_free(&film->sums);
    offscreen_free(&film->props);
    offscreen_free(&film->lights[0]);
    offscreen_free(&film->lights[1]);
    target_free(&film->picture);
    for (unsigned kind = 0; kind < FILM_KINDS; kind++)
        glDeleteProgram(film->paths[kind]);
    glDeleteProgram(film->unmix);
    glDeleteProgram(film->denoise);
    glDeleteProgram(film->develop);
    stream_buffer_free(&film->shot);
    stream_buffer_free(&film->lamps);
    glDeleteTextures(1, &film->lamp_texture);
    *film = (Film){0};
}

void film_clear(Film *film)
{
    for (int sum = 0; sum < SUM_COUNT; sum++)
        glClearTexImage(film->sums.textures[sum], 0, GL_RGBA, GL_FLOAT, NULL);
}

// Has triangles fall on the very pixels whose rays would meet them.
static void project_onto_tile(Scene *scene, const Shot *shot, int width, int height)
{
    const float *axes[2] = {shot->right, shot->up};
    const float halves[2] = {(float)width / 2, (float)height / 2};
    for (int row = 0; row < 2; row++) {
        float pixels = (float)shot->corner[row] + halves[row] - shot->middle[row];
        float centre = ((row ? -pixels : pixels) + shot->jitter[row]) * shot->pixel_size -
                       shot->lens[row] * shot->focusing;
        float spread = halves[row] * shot->pixel_size;
        for (int axis = 0; axis < 3; axis++)
            scene->view_projection[axis][row] =
                (axes[row][axis] - centre * shot->forward[axis]) / spread;
        scene->view_projection[3][row] = -shot->lens[row] / spread;
    }
}

static void upload(Film *film, Pipeline *pipeline, const Shot *shot)
{
    project_onto_tile(&pipeline->scene, shot, film->sums.width, film->sums.height);
    pipeline_upload(pipeline);
    stream_buffer_fill(&film->shot, &pipeline->driver, shot, sizeof *shot);
    glBindBufferBase(GL_UNIFORM_BUFFER, BLOCK_SHOT, film->shot.name);
}

static void cover(const Pipeline *pipeline)
{
    pipeline_draw_vertices(pipeline, SCREEN_VERTICES, &(RenderStats){0});
}

static void draw_props(Film *film, Pipeline *pipeline)
{
    offscreen_begin(&film->props);
    glClearTexImage(film->props.textures[1], 0, GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    pipeline_draw_unlit_props(pipeline);
    passes_end();
}

void film_expose(Film *film, Pipeline *pipeline, const Shot *shot, int first_row, int rows)
{
    upload(film, pipeline, shot);
    if (first_row == 0)
        draw_props(film, pipeline);
    tracer_bind(pipeline->land);
    offscreen_begin(&film->sums);
    offscreen_bind_textures(&film->props, UNIT_OFFSCREEN);
    glBindTextureUnit(UNIT_LAMP_TREE, film->lamp_texture);
    glUseProgram(film->paths[film->kind]);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, first_row, film->sums.width, rows);
    cover(pipeline);
    glDisable(GL_SCISSOR_TEST);
    passes_end();
}

void film_develop(Film *film, Pipeline *pipeline, const Shot *shot, bool denoise)
{
    Shot steady = *shot;
    memset(steady.lens, 0, sizeof steady.lens);
    memset(steady.jitter, 0, sizeof steady.jitter);
    upload(film, pipeline, &steady);
    offscreen_bind_textures(&film->sums, UNIT_OFFSCREEN);
    int rounds = denoise ? FILM_DENOISE_ROUNDS : 0;
    for (int round = 0; round <= rounds; round++) {
        offscreen_begin(&film->lights[round & 1]);
        glUseProgram(round == 0 ? film->unmix : film->denoise);
        if (round > 0)
            glUniform1i(0, 1 << (round - 1));
        cover(pipeline);
        offscreen_bind_textures(&film->lights[round & 1], UNIT_LIGHTS);
    }
    target_begin(&film->picture);
    glUseProgram(film->develop);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    cover(pipeline);
    pipeline_draw_glows(pipeline, &film->picture, &(RenderStats){0});
    passes_end();
}
