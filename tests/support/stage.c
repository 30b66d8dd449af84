#include "tests/support/stage.h"

#include "common/log.h"

#include <SDL.h>
#include <glad/gl.h>
#include <math.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

static void require(bool condition, const char *trouble)
{
    if (!condition) {
        log_error("%s", trouble);
        abort();
    }
}

static void build_ground(void *context, ChunkPos pos, Chunk *chunk)
{
    const Landform *ground = context;
    VoxelPos origin = chunk_origin(pos);
    int size = 1 << pos.level;
    for (int column = 0; column < CHUNK_AREA; column++) {
        VoxelPos corner = chunk_voxel_at(pos, column * CHUNK_SIZE);
        int x = corner.x + size / 2 - ground->x, z = corner.z + size / 2 - ground->z;
        int steps = (int)lround((round(ground->height(x, z)) - origin.y) * FILL_STEPS / size);
        for (int y = 0; y < CHUNK_SIZE; y++)
            chunk_set_cell(chunk, column * CHUNK_SIZE + y,
                           cell_make(ground->material, CLAMP(steps - y * FILL_STEPS, 0, FILL_STEPS),
                                     origin.y < SEA_LEVEL));
    }
}

StageLand stage_ground(Landform *ground)
{
    return (StageLand){build_ground, ground};
}

// It stays for the life of the process: once a driver is unloaded, all that it kept looks leaked.
static void open_context(int width, int height)
{
    if (SDL_WasInit(SDL_INIT_VIDEO))
        return;
    setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
    setenv("SDL_VIDEODRIVER", "offscreen", 1);
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    require(SDL_Init(SDL_INIT_VIDEO) == 0, "SDL has no offscreen video driver");
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 4);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 5);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_FLAGS, SDL_GL_CONTEXT_DEBUG_FLAG);
    SDL_Window *window =
        SDL_CreateWindow("stage", 0, 0, width, height, SDL_WINDOW_OPENGL | SDL_WINDOW_HIDDEN);
    bool opened = window && SDL_GL_CreateContext(window);
    require(opened, SDL_GetError());
    require(gladLoadGL(__extension__(GLADloadfunc) SDL_GL_GetProcAddress), "cannot load OpenGL");
}

// Mesa loses the default of an option that is overridden. Nothing of ours is allocated in here.
static void open_context_despite_leaks(int width, int height)
{
#ifdef __SANITIZE_ADDRESS__
    __lsan_disable();
#endif
    open_context(width, height);
#ifdef __SANITIZE_ADDRESS__
    __lsan_enable();
#endif
}

void stage_pose_as_gpu(void)
{
    setenv("force_gl_renderer", "a GPU", 1); // one of Mesa's options
}

Stage *stage_create(StageLand land, View view, int width, int height)
{
    Stage *stage = NEW(Stage);
    *stage = (Stage){.options = render_options_default(&presets[QUALITY_LOW], width, height),
                     .frame = {.camera = {.fov = 70}, .time_of_day = 0.5},
                     .view = view,
                     .land = land,
                     .rings = rings_create(),
                     .codec = codec_create(),
                     .chunk = NEW(Chunk)};
    open_context_despite_leaks(width, height);
    Error error = {0};
    stage->renderer = renderer_create(&stage->options, &error);
    require(stage->renderer, error.message);
    return stage;
}

void stage_destroy(Stage *stage)
{
    require(renderer_stats(stage->renderer).gl_errors == 0, "OpenGL reported errors");
    renderer_destroy(stage->renderer);
    MAP_EACH (slot, &stage->payloads)
        blob_release(slot->value);
    map_free(&stage->payloads);
    rings_destroy(stage->rings);
    codec_destroy(stage->codec);
    free(stage->chunk);
    free(stage);
}

// Keeps stage->chunk as the chunk at a position.
static Blob *store(Stage *stage, ChunkPos pos)
{
    Blob *payload = codec_encode(stage->codec, stage->chunk);
    blob_release(map_get(&stage->payloads, chunk_key(pos)));
    map_put(&stage->payloads, chunk_key(pos), payload);
    return payload;
}

static void load(Stage *stage, const ChunkList *list, bool near)
{
    ReplicaListener listener = renderer_listener(stage->renderer);
    ARRAY_EACH (pos, list) {
        Blob *payload = map_get(&stage->payloads, chunk_key(*pos));
        if (!payload) {
            stage->land.build(stage->land.context, *pos, stage->chunk);
            payload = store(stage, *pos);
        }
        listener.load(listener.context, *pos, payload, near);
    }
}

static void deliver(Stage *stage, RingChanges *changes)
{
    ReplicaListener listener = renderer_listener(stage->renderer);
    load(stage, &changes->load_near, true);
    load(stage, &changes->load_far, false);
    ARRAY_EACH (pos, &changes->promote)
        listener.band(listener.context, *pos, true);
    ARRAY_EACH (pos, &changes->demote)
        listener.band(listener.context, *pos, false);
    ARRAY_EACH (pos, &changes->unload)
        listener.unload(listener.context, *pos);
    ring_changes_free(changes);
}

void stage_jump(Stage *stage, Point eye)
{
    RingChanges changes = {0};
    stage->frame.camera.eye = eye;
    rings_jump(stage->rings, &stage->view, eye, &changes);
    deliver(stage, &changes);
}

void stage_move(Stage *stage, Point eye)
{
    RingChanges changes = {0};
    stage->frame.camera.eye = eye;
    rings_move(stage->rings, eye, &changes);
    deliver(stage, &changes);
}

Blob *stage_change(Stage *stage, ChunkPos pos, VoxelChange change)
{
    Blob *payload = map_get(&stage->payloads, chunk_key(pos));
    require(payload && codec_decode(stage->codec, blob_bytes(payload), stage->chunk),
            "the voxel is not held at level 0");
    stage->chunk->material[change.index] = change.material;
    return store(stage, pos);
}

static void set_voxel(Stage *stage, VoxelPos voxel, Material material)
{
    ReplicaListener listener = renderer_listener(stage->renderer);
    ChunkPos pos = chunk_of_voxel(voxel, 0);
    VoxelChange change = {(uint16_t)cell_index_of_voxel(voxel, 0), material};
    listener.edit(listener.context, pos, stage_change(stage, pos, change), &change, 1);
}

void stage_fill(Stage *stage, VoxelBox box, Material material)
{
    for (VoxelPos at = box.min; at.z <= box.max.z; at.z++)
        for (at.x = box.min.x; at.x <= box.max.x; at.x++)
            for (at.y = box.min.y; at.y <= box.max.y; at.y++)
                set_voxel(stage, at, material);
}

static Picture take(Stage *stage, void (*update)(Renderer *, const View *))
{
    renderer_configure(stage->renderer, &stage->options);
    update(stage->renderer, &stage->view);
    renderer_draw(stage->renderer, &stage->frame);
    size_t pixels = (size_t)stage->options.width * stage->options.height;
    Picture picture = {stage->options.width, stage->options.height, NEW_ARRAY(uint8_t, 3 * pixels),
                       NEW_ARRAY(float, pixels)};
    renderer_read_pixels(stage->renderer, picture.rgb);
    renderer_read_depths(stage->renderer, picture.depths);
    require(renderer_stats(stage->renderer).gl_errors == 0, "OpenGL reported errors");
    return picture;
}

Picture stage_picture(Stage *stage)
{
    return take(stage, renderer_finish);
}

Picture stage_hurried_picture(Stage *stage)
{
    return take(stage, renderer_update);
}

void picture_free(Picture *picture)
{
    free(picture->rgb);
    free(picture->depths);
    *picture = (Picture){0};
}

const uint8_t *picture_at(const Picture *picture, int x, int y)
{
    return &picture->rgb[(size_t)3 * (y * picture->width + x)];
}

int colour_distance(const uint8_t *a, const uint8_t *b)
{
    int distance = 0;
    for (int channel = 0; channel < 3; channel++)
        distance = MAX(distance, abs(a[channel] - b[channel]));
    return distance;
}

int picture_differences(const Picture *a, const Picture *b, int tolerance)
{
    int count = 0;
    for (int y = 0; y < a->height; y++)
        for (int x = 0; x < a->width; x++)
            count += colour_distance(picture_at(a, x, y), picture_at(b, x, y)) > tolerance;
    return count;
}

int picture_holes(const Picture *picture)
{
    static const uint8_t magenta[3] = {255, 0, 255};
    int count = 0;
    for (int x = 0; x < picture->width; x++) {
        bool under_land = false;
        for (int y = 0; y < picture->height; y++) {
            bool sky = colour_distance(picture_at(picture, x, y), magenta) == 0;
            count += sky && under_land;
            under_land |= !sky;
        }
    }
    return count;
}
