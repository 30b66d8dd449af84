#include "client/globe/globe.h"

#include "client/render/driver.h"
#include "client/render/program.h"

enum {
    PASS_SPACE,
    PASS_PLANET,
    PASS_MARKS,
    PASS_GLOWS,
    PASS_COUNT,

    VIEW_BINDING = 7,
    PORTION_TRIANGLES = 5120, // it divides every larger level
};

typedef struct {
    GLuint indices, vertices;
} LevelBuffers;

typedef struct {
    float direction[3];
    float kind;
} MarkInstance;

typedef struct {
    float direction[3];
    float lamps;
    uint32_t colour;
} GlowInstance;

struct Globe {
    GlobeMeshes *meshes;
    int wanted;
    GlobeStats stats;
    Target target;
    bool software;
    GLsync last_portion;
    GLuint programs[PASS_COUNT];
    GLuint layouts[PASS_COUNT];
    LevelBuffers levels[ICOSPHERE_FINEST + 1];
    GLuint view_buffer, mark_buffer, glow_buffer;
    ARRAY(MarkInstance) marks;
    ARRAY(GlowInstance) glows;
};

static void upload(Globe *globe, GLuint *buffer, const void *data, size_t size, GLenum usage)
{
    if (!*buffer)
        glCreateBuffers(1, buffer);
    glNamedBufferData(*buffer, (GLsizeiptr)size, data, usage);
    globe->stats.bytes_uploaded += size;
}

static void set_indices(void *context, const Icosphere *sphere)
{
    Globe *globe = context;
    upload(globe, &globe->levels[sphere->level].indices, sphere->triangles,
           icosphere_triangles(sphere->level) * sizeof *sphere->triangles, GL_STATIC_DRAW);
}

static void set_vertices(void *context, int level, const GlobeVertex *vertices)
{
    Globe *globe = context;
    upload(globe, &globe->levels[level].vertices, vertices,
           icosphere_vertices(level) * sizeof *vertices, GL_STATIC_DRAW);
}

static void drop(void *context, int level)
{
    LevelBuffers *buffers = &((Globe *)context)->levels[level];
    glDeleteBuffers(1, &buffers->indices);
    glDeleteBuffers(1, &buffers->vertices);
    *buffers = (LevelBuffers){0};
}

static void add_attribute(GLuint layout, GLuint location, GLint size, GLenum type, size_t offset)
{
    glEnableVertexArrayAttrib(layout, location);
    glVertexArrayAttribFormat(layout, location, size, type, type != GL_FLOAT, (GLuint)offset);
    glVertexArrayAttribBinding(layout, location, 0);
}

static void make_layouts(Globe *globe)
{
    glCreateVertexArrays(PASS_COUNT, globe->layouts);
    GLuint planet = globe->layouts[PASS_PLANET];
    add_attribute(planet, 0, 3, GL_FLOAT, offsetof(GlobeVertex, position));
    add_attribute(planet, 1, 4, GL_BYTE, offsetof(GlobeVertex, normal));
    add_attribute(planet, 2, 4, GL_UNSIGNED_BYTE, offsetof(GlobeVertex, colour));
    add_attribute(planet, 3, 1, GL_FLOAT, offsetof(GlobeVertex, height));
    add_attribute(globe->layouts[PASS_MARKS], 0, 4, GL_FLOAT, 0);
    glVertexArrayBindingDivisor(globe->layouts[PASS_MARKS], 0, 1);
    GLuint glows = globe->layouts[PASS_GLOWS];
    add_attribute(glows, 0, 4, GL_FLOAT, 0);
    add_attribute(glows, 1, GL_BGRA, GL_UNSIGNED_BYTE, offsetof(GlowInstance, colour));
    glVertexArrayBindingDivisor(glows, 0, 1);
}

Globe *globe_create(Error *error)
{
    static const ProgramDesc programs[PASS_COUNT] = {
        [PASS_SPACE] = {"globe_space.vert", "globe_space.frag", NULL},
        [PASS_PLANET] = {"globe.vert", "globe.frag", NULL},
        [PASS_MARKS] = {"globe_mark.vert", "globe_mark.frag", NULL},
        [PASS_GLOWS] = {"globe_glow.vert", "glow.frag", NULL},
    };
    Globe *globe = NEW(Globe);
    globe->wanted = globe->stats.level = -1;
    globe->software = driver_is_software();
    make_layouts(globe);
    globe->meshes =
        globe_meshes_create((GlobeListener){set_indices, set_vertices, drop, globe}, error);
    bool made = globe->meshes != NULL;
    for (int pass = 0; pass < PASS_COUNT && made; pass++)
        made = (globe->programs[pass] = program_create(&programs[pass], error)) != 0;
    if (made)
        return globe;
    globe_destroy(globe);
    return NULL;
}

void globe_destroy(Globe *globe)
{
    if (!globe)
        return;
    globe_meshes_destroy(globe->meshes);
    for (int pass = 0; pass < PASS_COUNT; pass++)
        glDeleteProgram(globe->programs[pass]);
    glDeleteVertexArrays(PASS_COUNT, globe->layouts);
    glDeleteBuffers(1, &globe->view_buffer);
    glDeleteBuffers(1, &globe->mark_buffer);
    glDeleteBuffers(1, &globe->glow_buffer);
    glDeleteSync(globe->last_portion);
    target_free(&globe->target);
    ARRAY_FREE(&globe->marks);
    ARRAY_FREE(&globe->glows);
    free(globe);
}

void globe_update(Globe *globe, const Planet *planet, const GlobeFrame *frame)
{
    globe->stats = (GlobeStats){0};
    globe->wanted = globe_choose_level(&frame->detail, frame->orbit.distance, globe->wanted);
    globe->stats.level = globe_meshes_update(globe->meshes, planet, globe->wanted);
}

// Fills the block of shaders/globe.glsl.
static void set_view(Globe *globe, const GlobeFrame *frame)
{
    OrbitCamera camera = orbit_camera(&frame->orbit, (double)frame->width / frame->height);
    Point sun = sphere_from_map((Point){.x = frame->noon_x});
    Point picture = {camera.half_width, camera.half_height, frame->height};
    const Point rows[] = {camera.eye, camera.right, camera.up, camera.back, sun, picture};
    GLfloat block[COUNT_OF(rows)][4] = {0};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        block[i][0] = (GLfloat)rows[i].x;
        block[i][1] = (GLfloat)rows[i].y;
        block[i][2] = (GLfloat)rows[i].z;
    }
    upload(globe, &globe->view_buffer, block, sizeof block, GL_STREAM_DRAW);
    glBindBufferBase(GL_UNIFORM_BUFFER, VIEW_BINDING, globe->view_buffer);
}

static void begin_pass(Globe *globe, int pass)
{
    glUseProgram(globe->programs[pass]);
    glBindVertexArray(globe->layouts[pass]);
    globe->stats.draw_calls++;
}

static void draw_planet(Globe *globe)
{
    const LevelBuffers *buffers = &globe->levels[globe->stats.level];
    glVertexArrayElementBuffer(globe->layouts[PASS_PLANET], buffers->indices);
    glVertexArrayVertexBuffer(globe->layouts[PASS_PLANET], 0, buffers->vertices, 0,
                              sizeof(GlobeVertex));
    begin_pass(globe, PASS_PLANET);
    globe->stats.triangles = icosphere_triangles(globe->stats.level);
    glEnable(GL_CULL_FACE);
    glCullFace(GL_BACK);
    glFrontFace(GL_CCW);
    size_t portion = MIN(globe->stats.triangles, globe->software ? PORTION_TRIANGLES : SIZE_MAX);
    for (size_t done = 0; done < globe->stats.triangles; done += portion) {
        // NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes the offset as a pointer
        const void *offset = (const void *)(3 * done * sizeof(GLuint));
        glDrawElements(GL_TRIANGLES, (GLsizei)(3 * portion), GL_UNSIGNED_INT, offset);
        if (portion < globe->stats.triangles)
            driver_end_portion(&globe->last_portion);
    }
    glDisable(GL_CULL_FACE);
}

// Either the sites, or all the others.
static void draw_marks(Globe *globe, const GlobeFrame *frame, bool sites)
{
    globe->marks.count = 0;
    for (size_t i = 0; i < frame->mark_count; i++) {
        const Mark *mark = &frame->marks[i];
        Point at = sphere_from_map(mark->place);
        if ((mark->kind == MARK_SITE) == sites)
            ARRAY_PUSH(&globe->marks,
                       (MarkInstance){{(float)at.x, (float)at.y, (float)at.z}, (float)mark->kind});
    }
    if (globe->marks.count == 0)
        return;
    upload(globe, &globe->mark_buffer, globe->marks.items,
           globe->marks.count * sizeof(MarkInstance), GL_STREAM_DRAW);
    glVertexArrayVertexBuffer(globe->layouts[PASS_MARKS], 0, globe->mark_buffer, 0,
                              sizeof(MarkInstance));
    begin_pass(globe, PASS_MARKS);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, (GLsizei)globe->marks.count);
    glDisable(GL_BLEND);
}

static void draw_glows(Globe *globe, const Lights *lights)
{
    globe->glows.count = 0;
    ARRAY_EACH (light, lights) {
        Point at = sphere_from_map(light_place(light));
        ARRAY_PUSH(&globe->glows, (GlowInstance){{(float)at.x, (float)at.y, (float)at.z},
                                                 (float)light->power / LIGHT_LAMP_POWER,
                                                 light->colour});
    }
    upload(globe, &globe->glow_buffer, globe->glows.items,
           globe->glows.count * sizeof(GlowInstance), GL_STREAM_DRAW);
    glVertexArrayVertexBuffer(globe->layouts[PASS_GLOWS], 0, globe->glow_buffer, 0,
                              sizeof(GlowInstance));
    begin_pass(globe, PASS_GLOWS);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, (GLsizei)globe->glows.count);
    glDisable(GL_BLEND);
}

void globe_draw(Globe *globe, const GlobeFrame *frame)
{
    target_shape(&globe->target, frame->width, frame->height, frame->msaa);
    target_begin(&globe->target);
    set_view(globe, frame);
    glDisable(GL_BLEND);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_GEQUAL);
    if (globe->stats.level >= 0)
        draw_planet(globe);
    begin_pass(globe, PASS_SPACE);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDisable(GL_DEPTH_TEST);
    if (globe->stats.level < 0)
        return;
    draw_marks(globe, frame, true);
    if (frame->lights && frame->lights->count > 0)
        draw_glows(globe, frame->lights);
    draw_marks(globe, frame, false);
}

const Target *globe_target(const Globe *globe)
{
    return &globe->target;
}

const GlobeMeshes *globe_meshes(const Globe *globe)
{
    return globe->meshes;
}

GlobeStats globe_stats(const Globe *globe)
{
    return globe->stats;
}
