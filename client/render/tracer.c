#include "client/render/tracer.h"

#include "client/render/offscreen.h"

#include <math.h>

enum {
    SCREEN_VERTICES = 3,
    COUNT_SETS = 64,            // as in shaders/walk.glsl
    BAND_PIXELS = 1 << 20,      // in one draw: a GPU that takes too long over one is reset
    LEAST_POOL_BYTES = 4 * MIB, // on the GPU, where it grows as it fills
};

_Static_assert(PAGE_BRICKS == 34, "shaders/walk.glsl finds the roots by it");

// As shaders/walk.glsl declares it.
typedef struct {
    int32_t anchor[3];
    float ray_width;
    int32_t budgets[LEVEL_COUNT];
} Tracing;

typedef struct {
    uint32_t steps, hits, misses, unused;
} CountSet[LEVEL_COUNT];

typedef struct {
    LandDrawer drawer;
    Pipeline *pipeline;
    BrickMap map;
    GLuint pool_buffer, pool_texture;
    size_t pool_capacity; // bytes
    StreamBuffer uniforms;
    StreamBuffer counts;
    Offscreen picture;
} Tracer;

static Tracer *tracer_of(LandDrawer *drawer)
{
    return CONTAINER_OF(drawer, Tracer, drawer);
}

const BrickMap *tracer_map(LandDrawer *drawer)
{
    return &tracer_of(drawer)->map;
}

static void grow_pool(Tracer *tracer)
{
    const BrickPool *pool = &tracer->map.pool;
    size_t needed = brick_pool_extent(pool);
    if (needed <= tracer->pool_capacity)
        return;
    size_t capacity =
        MIN(MAX(needed + needed / 8, LEAST_POOL_BYTES), (size_t)pool->page_limit * PAGE_BYTES);
    GLuint grown;
    glCreateBuffers(1, &grown);
    glNamedBufferStorage(grown, (GLsizeiptr)capacity, NULL, GL_DYNAMIC_STORAGE_BIT);
    if (tracer->pool_buffer)
        glCopyNamedBufferSubData(tracer->pool_buffer, grown, 0, 0,
                                 (GLsizeiptr)tracer->pool_capacity);
    glTextureBuffer(tracer->pool_texture, GL_R32UI, grown);
    glDeleteBuffers(1, &tracer->pool_buffer);
    tracer->pool_buffer = grown;
    tracer->pool_capacity = capacity;
}

static void write_pool(void *context, size_t offset, size_t size, const void *bytes)
{
    Tracer *tracer = context;
    glNamedBufferSubData(tracer->pool_buffer, (GLintptr)offset, (GLsizeiptr)size, bytes);
    tracer->pipeline->driver.bytes_uploaded += size;
}

void tracer_bind(LandDrawer *drawer)
{
    Tracer *tracer = tracer_of(drawer);
    Pipeline *pipeline = tracer->pipeline;
    grow_pool(tracer);
    brick_pool_flush(&tracer->map.pool, write_pool, tracer);
    glBindTextureUnit(UNIT_POOL, tracer->pool_texture);

    VoxelPos anchor = pipeline->frustum.anchor;
    Tracing tracing = {
        .anchor = {anchor.x + MAP_OFFSET.x, anchor.y + MAP_OFFSET.y, anchor.z + MAP_OFFSET.z},
        .ray_width = 1 / pipeline->options.render_scale};
    for (int level = 0; level < LEVEL_COUNT; level++)
        tracing.budgets[level] = pipeline->options.step_budgets[level];
    stream_buffer_fill(&tracer->uniforms, &pipeline->driver, &tracing, sizeof tracing);
    glBindBufferBase(GL_UNIFORM_BUFFER, BLOCK_TRACING, tracer->uniforms.name);
}

static void plan(LandDrawer *drawer, const Frame *frame, const Terrain *terrain, RenderStats *stats)
{
    (void)frame, (void)terrain;
    Tracer *tracer = tracer_of(drawer);
    brick_map_commit(&tracer->map);
    for (int level = 0; level < LEVEL_COUNT; level++)
        stats->levels[level].triangles = 0;
    stats->pool.bricks = tracer->map.pool.brick_count;
    stats->pool.chunks_left_out = tracer->map.left_out;
}

static void start_counting(Tracer *tracer)
{
    static const CountSet zeros[COUNT_SETS];
    stream_buffer_fill(&tracer->counts, &tracer->pipeline->driver, zeros, sizeof zeros);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, tracer->counts.name);
}

static void read_counts(const Tracer *tracer, RenderStats *stats)
{
    CountSet sets[COUNT_SETS];
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    glGetNamedBufferSubData(tracer->counts.name, 0, sizeof sets, sets);
    for (int level = 0; level < LEVEL_COUNT; level++) {
        RayCounts *counts = &stats->levels[level].rays;
        for (int set = 0; set < COUNT_SETS; set++) {
            counts->steps += sets[set][level].steps;
            counts->hits += sets[set][level].hits;
            counts->budget_misses += sets[set][level].misses;
        }
    }
}

static void draw_in_bands(Tracer *tracer, RenderStats *stats)
{
    const Offscreen *picture = &tracer->picture;
    int rows = MAX(BAND_PIXELS / picture->width, 1);
    glEnable(GL_SCISSOR_TEST);
    for (int row = 0; row < picture->height; row += rows) {
        glScissor(0, row, picture->width, rows);
        pipeline_draw_vertices(tracer->pipeline, SCREEN_VERTICES, stats);
        glFlush();
    }
    glDisable(GL_SCISSOR_TEST);
}

static int scaled(int pixels, float scale)
{
    return MAX((int)lroundf((float)pixels * scale), 1);
}

static void trace(LandDrawer *drawer, RenderStats *stats)
{
    static const GLenum formats[] = {GL_RGBA8, GL_R32F, 0};
    Tracer *tracer = tracer_of(drawer);
    Pipeline *pipeline = tracer->pipeline;
    const RenderOptions *options = &pipeline->options;
    tracer_bind(drawer);
    stats->pool.bytes = tracer->pool_capacity;
    for (int level = 0; level < LEVEL_COUNT; level++)
        stats->levels[level].rays = (RayCounts){0};
    if (!offscreen_shape(&tracer->picture, scaled(options->width, options->render_scale),
                         scaled(options->height, options->render_scale), formats) ||
        !pipeline_begin(pipeline, PASS_TRACE))
        return;
    offscreen_begin(&tracer->picture);
    if (options->count_rays)
        start_counting(tracer);
    draw_in_bands(tracer, stats);
    if (options->count_rays)
        read_counts(tracer, stats);
}

static void enlarge(LandDrawer *drawer, RenderStats *stats)
{
    Tracer *tracer = tracer_of(drawer);
    Pipeline *pipeline = tracer->pipeline;
    if (!tracer->picture.framebuffer || !pipeline_begin(pipeline, PASS_ENLARGE))
        return;
    offscreen_bind_textures(&tracer->picture, UNIT_OFFSCREEN);
    glUniform2f(0, 1 / (float)pipeline->options.width, 1 / (float)pipeline->options.height);
    pipeline_draw_vertices(pipeline, SCREEN_VERTICES, stats);
}

// The rays have been through all that already.
static void draw_see_through(LandDrawer *drawer, RenderStats *stats)
{
    (void)drawer, (void)stats;
}

static void destroy(LandDrawer *drawer)
{
    Tracer *tracer = tracer_of(drawer);
    offscreen_free(&tracer->picture);
    stream_buffer_free(&tracer->counts);
    stream_buffer_free(&tracer->uniforms);
    glDeleteTextures(1, &tracer->pool_texture);
    glDeleteBuffers(1, &tracer->pool_buffer);
    brick_map_close(&tracer->map);
    free(tracer);
}

LandDrawer *tracer_create(Pipeline *pipeline, Error *error)
{
    if (!pipeline_prepare(pipeline, PASS_TRACE, PASS_ENLARGE + 1, error))
        return NULL;
    Tracer *tracer = NEW(Tracer);
    tracer->drawer = (LandDrawer){.sink = &tracer->map.sink,
                                  .plan = plan,
                                  .draw_offscreen = trace,
                                  .draw_opaque = enlarge,
                                  .draw_see_through = draw_see_through,
                                  .destroy = destroy};
    tracer->pipeline = pipeline;
    size_t most = (size_t)pipeline->driver.max_records * sizeof(Entry);
    brick_map_open(&tracer->map, MIN(pipeline->options.pool_bytes, most));
    glCreateTextures(GL_TEXTURE_BUFFER, 1, &tracer->pool_texture);
    return &tracer->drawer;
}
