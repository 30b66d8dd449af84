#include "client/assets/assets.h"
#include "client/photo/film.h"
#include "client/render/paint.h"
#include "client/render/passes.h"
#include "tests/support/process.h"
#include "tests/support/stage.h"
#include "tests/support/test.h"

static void write_shader(const char *path, const char *name, const char *defines)
{
    Buffer source = {0};
    Error error;
    ck_assert_msg(shader_source(name, defines, &source, &error), "%s", error.message);
    FILE *file = fopen(path, "w");
    ck_assert(file && fwrite(source.items, source.count, 1, file) == 1 && fclose(file) == 0);
    ARRAY_FREE(&source);
}

typedef ARRAY(const char *) Paths;

static void add_shader(Paths *paths, const char *name, const char *defines)
{
    char path[128];
    snprintf(path, sizeof path, "%zu%s", paths->count, strrchr(name, '.'));
    write_shader(path, name, defines);
    ARRAY_PUSH(paths, memory_copy_string(path));
}

// The tracer's shaders are large and have a hundred variants, so each bit is tried alone, and then
// all of them together.
static bool is_tried(Pass pass, unsigned variant)
{
    unsigned all = pass_variants(pass);
    if (variant & all & VARIANT_UNLIT)
        return variant == (VARIANT_UNLIT | VARIANT_HOLES); // as photos have it
    return !(variant & ~all) &&
           (pass >= PASS_SHADOW || variant == all || !(variant & (variant - 1)));
}

// One run checks them all: starting the validator takes longer than any shader.
TEST(the_reference_compiler_accepts_every_shader_in_every_variant)
{
    Paths paths = {0};
    for (const Asset *asset = asset_table; asset->name; asset++)
        if (strstr(asset->name, ".vert") || strstr(asset->name, ".frag"))
            add_shader(&paths, asset->name + strlen("shaders/"), NULL);
    for (Pass pass = 0; pass < PASS_COUNT; pass++) {
        for (unsigned variant = 0; variant < VARIANT_COUNT; variant++) {
            if (!is_tried(pass, variant))
                continue;
            Buffer defines = {0};
            ProgramDesc desc = pass_program(pass, variant, &defines);
            add_shader(&paths, desc.vertex, desc.defines);
            add_shader(&paths, desc.fragment, desc.defines);
            ARRAY_FREE(&defines);
        }
    }
    for (unsigned kind = 0; kind < FILM_KINDS; kind++) {
        Buffer defines = {0};
        ProgramDesc desc = film_path_program(kind, &defines);
        add_shader(&paths, desc.fragment, desc.defines);
        ARRAY_FREE(&defines);
    }
    ARRAY_PUSH(&paths, NULL);
    Process *validator = process_start(ARGS("glslangValidator"), paths.items);
    for (const char *line; (line = process_read_line(validator));)
        ck_assert_msg(!strstr(line, "ERROR") && !strstr(line, "WARNING"), "%s", line);
    ck_assert_int_eq(process_finish(validator, 0), 0);
    ARRAY_EACH (path, &paths)
        free((char *)*path);
    ARRAY_FREE(&paths);
}

TEST(the_driver_links_every_pass_in_every_variant)
{
    Stage *stage = stage_create((StageLand){0}, view_doubling(1, 2, 64), 16, 16);
    Passes passes = {0};
    Error error;
    for (Pass pass = 0; pass < PASS_COUNT; pass++)
        for (unsigned variant = 0; variant < VARIANT_COUNT; variant++)
            if (is_tried(pass, variant))
                REQUIRE(passes_prepare(&passes, pass, variant, &error), "%s", error.message);
    passes_free(&passes);
    stage_destroy(stage);
}

static PFNGLCREATEPROGRAMPROC real_create_program;
static int programs_created;

static GLuint GLAD_API_PTR count_program(void)
{
    programs_created++;
    return real_create_program();
}

static double flat_shore(double x, double z)
{
    return (x + z) / 8;
}

TEST(on_a_gpu_no_program_is_left_to_compile_after_the_start)
{
    stage_pose_as_gpu();
    Landform land = {flat_shore, MATERIAL_GRASS, 0, 0};
    Stage *stage = stage_create(stage_ground(&land), view_doubling(1, 2, 64), 16, 16);
    real_create_program = glad_glCreateProgram;
    glad_glCreateProgram = count_program;
    Error error;
    renderer_destroy(stage->renderer);
    stage->options.rich_shading = true;
    stage->renderer = renderer_create(&stage->options, &error);
    int at_start = programs_created;
    ck_assert_int_gt(at_start, 0);

    stage_jump(stage, (Point){0, 4, 0});
    Picture picture = stage_picture(stage);
    ck_assert_int_eq(programs_created, at_start);
    picture_free(&picture);
    stage_destroy(stage);
}

TEST(a_missing_shader_is_named)
{
    Buffer source = {0};
    Error error;
    ck_assert(!shader_source("absent.vert", NULL, &source, &error));
    ASSERT_CONTAINS(error.message, "shaders/absent.vert");
    ARRAY_FREE(&source);
}

TEST_LOOP(a_texture_leaves_the_mean_colour_of_its_material_as_it_is, SURFACE_COUNT)
{
    static uint8_t texels[SURFACE_SIZE * SURFACE_SIZE][4];
    paint_surface(_i, texels[0]);
    for (int channel = 0; channel < 3; channel++) {
        double sum = 0;
        int varied = 0;
        for (size_t i = 0; i < COUNT_OF(texels); i++) {
            sum += texels[i][channel];
            varied += texels[i][channel] != texels[0][channel];
        }
        ck_assert_double_eq_tol(sum / (SURFACE_SIZE * SURFACE_SIZE), SURFACE_NEUTRAL, 0.1);
        ck_assert_int_gt(varied, 1000);
    }
}
