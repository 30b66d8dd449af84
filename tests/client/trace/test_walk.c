// The shader's walk against one that knows nothing of bricks: it asks a replica for cell after
// cell.
#include "client/render/renderer_plan.h"
#include "client/render/tracer.h"
#include "common/point.h"
#include "common/random.h"
#include "tests/support/land.h"
#include "tests/support/stage.h"
#include "tests/support/test.h"

enum {
    RAYS = 512,
    OPAQUE = 256, // as in shaders/walk.glsl
    FOUND = 0,
    ESCAPED = 1,
};

#define RANGE 3000.0

// Each ray finds what it starts in, and then the first place where it is in something else.
static const char probe_shader[] =
    "layout(local_size_x = 64) in;\n"
    "struct Probe { vec4 start, direction; ivec4 voxel; int outcome, from, medium, material; };\n"
    "layout(std430, binding = 0) buffer Probes { Probe probes[]; };\n"
    "void main() {\n"
    "    Probe probe = probes[gl_GlobalInvocationID.x];\n"
    "    Ray ray = ray_from(probe.start.xyz, probe.direction.xyz, probe.start.w);\n"
    "    walk(ray, 0.0);\n"
    "    int from = ray.medium;\n"
    "    walk(ray, 0.0);\n"
    "    probes[gl_GlobalInvocationID.x] = Probe(probe.start, vec4(probe.direction.xyz, "
    "ray.distance),\n"
    "        ivec4(ray.voxel, ray.level), ray.outcome, from, ray.medium, ray.material);\n"
    "}\n";

typedef struct {
    float start[3], range; // from the eye
    float direction[3], distance;
    VoxelPos voxel; // in the map
    int32_t level, outcome, from, medium, material;
} Probe;

typedef struct {
    int from, medium; // a material that light passes through, or OPAQUE
    bool found;
    Material material;
    CellPos cell;
    double distance;
} Finding;

static Stage *stage;
static Replica *replica;
static GLuint program;
static Random dice = {15};
static struct {
    int grazing, in_solid, in_water, across_levels, on_glass, escaped;
} seen;

static void build_program(void)
{
    Buffer source = {0}, walk = {0};
    Error error;
    ck_assert(shader_source("scene.glsl", NULL, &source, &error) &&
              shader_source("walk.glsl", NULL, &walk, &error));
    buffer_printf(&source, "%s%s", strchr((const char *)walk.items, '\n'), probe_shader);
    program = glCreateShaderProgramv(GL_COMPUTE_SHADER, 1, &(const char *){(char *)source.items});
    ARRAY_FREE(&source);
    ARRAY_FREE(&walk);
}

static void open_stage(StageLand land)
{
    stage = stage_create(land, view_doubling(1, 2, 2048), 8, 8);
    stage->options.renderer = RENDERER_TRACE;
    renderer_configure(stage->renderer, &stage->options);
    replica = replica_create();
    replica_listen(replica, renderer_listener(stage->renderer));
    build_program();
}

static void close_stage(void)
{
    glDeleteProgram(program);
    replica_destroy(replica);
    stage_destroy(stage);
}

static void send_chunks(MessageType type, const ChunkList *chunks)
{
    ARRAY_EACH (pos, chunks) {
        Buffer list = {0};
        Wire wire = wire_writer(&list);
        wire_chunk_pos(&wire, &(ChunkPos){0}, &(ChunkPos){pos->x, pos->y, pos->z, pos->level});
        if (type == MESSAGE_LOAD) {
            stage->land.build(stage->land.context, *pos, stage->chunk);
            Blob *payload = codec_encode(stage->codec, stage->chunk);
            wire_load(&wire, &(LoadEntry){0, false, blob_bytes(payload)});
            blob_release(payload);
        }
        REQUIRE(replica_take(replica, &(Message){type, .batch = {0, buffer_bytes(&list)}}),
                "refused");
        ARRAY_FREE(&list);
    }
}

static void send_changes(RingChanges *changes)
{
    send_chunks(MESSAGE_LOAD, &changes->load_near);
    send_chunks(MESSAGE_LOAD, &changes->load_far);
    send_chunks(MESSAGE_UNLOAD, &changes->unload);
    ring_changes_free(changes);
}

static void teleport(Point eye)
{
    RingChanges changes = {0};
    stage->frame.camera.eye = eye;
    rings_jump(stage->rings, &stage->view, eye, &changes);
    send_changes(&changes);
}

static bool is_other(Finding *finding, Material material, CellPos cell, double distance)
{
    int medium = material_is_opaque(material) ? OPAQUE : material;
    if (finding->from < 0)
        finding->from = medium;
    *finding = (Finding){finding->from, medium, medium != finding->from, material, cell, distance};
    return finding->found;
}

// Where nothing is held it goes on in steps of a chunk of level 0.
static Finding walk_replica(Point start, const float direction[3])
{
    Finding finding = {.from = -1};
    const double origin[3] = {start.x, start.y, start.z}, nudge = 1e-7;
    for (double distance = 0; distance < RANGE;) {
        double at[3], leaves = INFINITY;
        for (int axis = 0; axis < 3; axis++)
            at[axis] = origin[axis] + direction[axis] * (distance + nudge);
        VoxelPos voxel = voxel_of_point((Point){at[0], at[1], at[2]});
        Cell cell;
        int level;
        if (!voxel_in_world(voxel) || !replica_cell(replica, voxel, &cell, &level)) {
            cell = (Cell){0};
            level = CHUNK_SHIFT;
        }
        double size = 1 << level, low[3], high[3];
        for (int axis = 0; axis < 3; axis++) {
            low[axis] = floor(at[axis] / size) * size;
            high[axis] = low[axis] + size;
        }
        double top = low[1] + size * cell_fill(cell) / FILL_STEPS;
        bool in_solid = at[1] < top;
        *(in_solid ? &high[1] : &low[1]) = top;
        Material open = cell_is_wet(cell) ? MATERIAL_WATER : MATERIAL_AIR;
        if (is_other(&finding, in_solid ? cell.material : open, cell_of_voxel(voxel, level),
                     distance))
            break;
        for (int axis = 0; axis < 3; axis++)
            if (direction[axis] != 0)
                leaves = MIN(leaves, ((direction[axis] > 0 ? high : low)[axis] - origin[axis]) /
                                         direction[axis]);
        distance = leaves;
    }
    return finding;
}

static bool agrees(const Probe *probe, Finding truth)
{
    if (probe->from != truth.from || probe->outcome != (truth.found ? FOUND : ESCAPED))
        return false;
    VoxelPos voxel = {probe->voxel.x - MAP_OFFSET.x, probe->voxel.y - MAP_OFFSET.y,
                      probe->voxel.z - MAP_OFFSET.z};
    CellPos cell = cell_of_voxel(voxel, truth.cell.level);
    return !truth.found ||
           (memcmp(&cell, &truth.cell, sizeof cell) == 0 && probe->material == truth.material &&
            (truth.medium == MATERIAL_AIR || probe->level == cell.level) &&
            fabs(probe->distance - truth.distance) < 0.01 + 1e-4 * truth.distance);
}

// A ray that passes within a float's rounding of an edge may go either side of it.
static bool agrees_with_a_neighbour(const Probe *probe, Point start)
{
    for (int corner = 0; corner < 8; corner++) {
        Point shift = {corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1};
        if (agrees(probe,
                   walk_replica(point_add(start, point_scale(shift, 5e-4)), probe->direction)))
            return true;
    }
    return false;
}

static void run_probes(Probe *probes)
{
    renderer_finish(stage->renderer, &stage->view);
    Pipeline *pipeline = renderer_plan(stage->renderer, &stage->frame, 8, 8);
    pipeline_upload(pipeline);
    tracer_bind(pipeline->land);
    GLuint buffer;
    glCreateBuffers(1, &buffer);
    glNamedBufferStorage(buffer, RAYS * sizeof *probes, probes, 0);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
    glUseProgram(program);
    glDispatchCompute(RAYS / 64, 1, 1);
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    glGetNamedBufferSubData(buffer, 0, RAYS * sizeof *probes, probes);
    glDeleteBuffers(1, &buffer);
}

static double spread(double half_width)
{
    return (2 * random_unit(&dice) - 1) * half_width;
}

// A quarter go along an axis, and a quarter lie in the plane of two.
static Probe random_probe(int number, Point around, double half_width)
{
    Point way = {spread(1), spread(0.3), spread(1)};
    double *parts[3] = {&way.x, &way.y, &way.z};
    if (number % 4 < 2)
        *parts[number % 3] = 0;
    if (number % 4 == 0)
        *parts[(number + 1) % 3] = 0;
    way = point_unit(way);
    Point start = point_subtract(around, stage->frame.camera.eye);
    return (Probe){.start = {(float)(start.x + spread(half_width)),
                             (float)(start.y + spread(half_width / 4)),
                             (float)(start.z + spread(half_width))},
                   .range = RANGE,
                   .direction = {(float)way.x, (float)way.y, (float)way.z}};
}

static void compare_rays(Point around, double half_width)
{
    static Probe probes[RAYS];
    for (int i = 0; i < RAYS; i++)
        probes[i] = random_probe(i, around, half_width);
    run_probes(probes);
    for (const Probe *probe = probes; probe < probes + RAYS; probe++) {
        Point start = point_add(stage->frame.camera.eye,
                                (Point){probe->start[0], probe->start[1], probe->start[2]});
        Finding truth = walk_replica(start, probe->direction);
        bool same = agrees(probe, truth);
        REQUIRE(
            same || agrees_with_a_neighbour(probe, start),
            "ray %td goes from %d to %d at %.3f m (outcome %d), and should from %d to %d at %.3f m",
            probe - probes, probe->from, probe->medium, probe->distance, probe->outcome, truth.from,
            truth.medium, truth.distance);
        Cell cell;
        int level;
        seen.grazing += !same;
        seen.in_solid += truth.from == OPAQUE;
        seen.in_water += truth.from == MATERIAL_WATER;
        seen.on_glass += truth.found && material_is_glass(truth.material);
        seen.escaped += !truth.found;
        seen.across_levels += truth.found &&
                              replica_cell(replica, voxel_of_point(start), &cell, &level) &&
                              level != truth.cell.level;
    }
    ck_assert_int_le(seen.grazing, RAYS / 100);
}

static void generate(void *context, ChunkPos pos, Chunk *chunk)
{
    sampler_chunk(context, pos, chunk);
}

static void scatter_edits(Point around)
{
    static const Material materials[] = {MATERIAL_AIR, MATERIAL_GOLD, MATERIAL_GLASS_RED,
                                         MATERIAL_WATER};
    for (uint32_t request = 1; request <= 200; request++)
        replica_predict(replica, request,
                        voxel_of_point(point_add(around, (Point){spread(5), spread(3), spread(5)})),
                        materials[request % COUNT_OF(materials)]);
}

TEST(rays_find_the_same_cells_in_generated_land_after_edits_and_after_a_teleport)
{
    TestLand land = test_land_create(1);
    open_stage((StageLand){generate, land.sampler});
    for (int visit = 0; visit < 2; visit++) {
        VoxelPos ground = test_land_dry_place(&land, &dice);
        Point eye = {ground.x + 0.25, ground.y + 2.5, ground.z + 0.75};
        teleport(eye);
        compare_rays(eye, 150);
        scatter_edits(eye);
        compare_rays(eye, 6);
    }
    ck_assert(seen.in_solid > 50 && seen.across_levels > 50 && seen.on_glass > 20 &&
              seen.escaped > 50);
    close_stage();
    test_land_destroy(&land);
}

// A sea with cells of any fill adrift in it and above it, unrelated from one level to the next.
static void make_flotsam(void *context, ChunkPos pos, Chunk *chunk)
{
    (void)context;
    static const Material solids[] = {MATERIAL_STONE, MATERIAL_GLASS, MATERIAL_GLASS_BLUE,
                                      MATERIAL_LAMP};
    Random random = {chunk_key(pos)};
    bool wet = pos.y < 0;
    chunk_fill(chunk, random_between(&random, 0, 60) == 0 ? solids[pos.x & 1] : wet);
    for (int count = random_between(&random, -400, 300); count > 0; count--)
        chunk_set_cell(chunk, random_between(&random, 0, CHUNK_VOLUME - 1),
                       cell_make(solids[count % COUNT_OF(solids)],
                                 pos.level ? random_between(&random, 0, FILL_STEPS) : FILL_STEPS,
                                 wet));
}

TEST(rays_find_the_same_cells_at_the_worlds_corner_and_where_level_0_lies_beside_level_4)
{
    open_stage((StageLand){make_flotsam, NULL});
    Point eye = {WORLD_END_X - 3500.5, 3.25, WORLD_MIN_Z + 3300.5};
    teleport(eye);
    compare_rays(eye, 200);
    compare_rays(point_add(eye, (Point){100, 0, 100}), 40);

    // As a lens would have it.
    Point far = {eye.x - 1500, 10, eye.z + 700};
    Map splits = {0};
    for (int level = 1; level < ROOT_LEVEL; level++)
        map_put(&splits, chunk_key(chunk_of_voxel(voxel_of_point(far), level)), &splits);
    RingChanges changes = {0};
    rings_refine(stage->rings, &splits, &changes);
    send_changes(&changes);
    Cell cell;
    int level;
    ck_assert(replica_cell(replica, voxel_of_point(far), &cell, &level) && level == 0);
    compare_rays(far, 60);
    compare_rays(far, 400);
    ck_assert_int_gt(seen.in_water, 50);
    ck_assert_int_gt(seen.across_levels, 50);
    ck_assert_int_gt(seen.on_glass, 30);
    close_stage();
    map_free(&splits);
}
