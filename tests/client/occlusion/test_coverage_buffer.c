#include "client/occlusion/coverage_buffer.h"
#include "common/random.h"
#include "tests/support/test.h"

enum {
    WIDTH = 150, // two strips and a part
    HEIGHT = 40,
};

static const PixelBox whole = {0, 0, WIDTH, HEIGHT};

typedef struct {
    Float4 x, y;
} Shape;

static Shape rectangle(float left, float bottom, float right, float top)
{
    return (Shape){{left, right, right, left}, {bottom, bottom, top, top}};
}

// A parallelogram of any size, from a sliver to most of the picture, and often partly outside it.
static Shape random_shape(Random *random)
{
    double x = WIDTH * (1.2 * random_unit(random) - 0.1);
    double y = HEIGHT * (1.2 * random_unit(random) - 0.1);
    double first = random_next(random) & 1 ? 0 : 2 * M_PI * random_unit(random);
    double second = first + 0.2 + 2.7 * random_unit(random);
    double along = pow(2, 10 * random_unit(random) - 3), up = pow(2, 8 * random_unit(random) - 3);
    Float4 a = {0, 1, 1, 0}, b = {0, 0, 1, 1};
    return (Shape){(float)x + a * (float)(along * cos(first)) + b * (float)(up * cos(second)),
                   (float)y + a * (float)(along * sin(first)) + b * (float)(up * sin(second))};
}

// Pixels from the nearest edge; negative outside.
static double depth_within(Shape shape, int x, int y)
{
    double least = INFINITY;
    for (int i = 0; i < 4; i++) {
        double run = shape.x[(i + 1) % 4] - shape.x[i], rise = shape.y[(i + 1) % 4] - shape.y[i];
        double cross = run * (y - (double)shape.y[i]) - rise * (x - (double)shape.x[i]);
        least = MIN(least, cross / hypot(run, rise));
    }
    return least;
}

static bool shows(const CoverageBuffer *coverage, Shape shape)
{
    Spans spans = {0};
    bool shown = coverage_scan(coverage, shape.x, shape.y, DRAWN_BY_DRIVER, &spans);
    ARRAY_FREE(&spans);
    return shown;
}

static void cover_as(CoverageBuffer *coverage, Shape shape, DrawnBy drawn_by)
{
    Spans spans = {0};
    if (coverage_scan(coverage, shape.x, shape.y, drawn_by, &spans))
        coverage_fill(coverage, spans.items, spans.count);
    ARRAY_FREE(&spans);
}

static void cover(CoverageBuffer *coverage, Shape shape)
{
    cover_as(coverage, shape, DRAWN_BY_DRIVER);
}

static bool is_open(const CoverageBuffer *coverage, int x, int y)
{
    return coverage_has_gap(coverage, float4_of((float)x), float4_of((float)y));
}

TEST(a_shape_covers_the_pixels_within_it_but_for_those_on_its_very_edge)
{
    Random random = {5};
    CoverageBuffer coverage = {0};
    int shown = 0, dropped = 0;
    for (int trial = 0; trial < 600; trial++) {
        Shape shape = random_shape(&random);
        coverage_clear(&coverage, whole);
        bool touches = shows(&coverage, shape);
        cover(&coverage, shape);
        double deepest = -INFINITY;
        for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
            double depth = depth_within(shape, pixel % WIDTH, pixel / WIDTH);
            bool open = is_open(&coverage, pixel % WIDTH, pixel / WIDTH);
            REQUIRE(open ? depth < 0.015 : depth > 0.005, "pixel %d of trial %d", pixel, trial);
            deepest = MAX(deepest, depth);
        }
        REQUIRE(touches ? deepest > -0.015 : deepest < -0.002, "trial %d", trial);
        ++*(touches ? &shown : &dropped);
    }
    ck_assert(shown > 100 && dropped > 100);
    coverage_free(&coverage);
}

TEST(a_shape_that_we_draw_covers_every_pixel_within_it_and_within_the_band)
{
    const PixelBox band = {37, 0, 131, HEIGHT};
    Random random = {6};
    CoverageBuffer coverage = {0};
    for (int trial = 0; trial < 300; trial++) {
        Shape shape = random_shape(&random);
        coverage_clear(&coverage, band);
        cover_as(&coverage, shape, DRAWN_BY_US);
        for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
            int x = pixel % WIDTH, y = pixel / WIDTH;
            double depth = x < band.x || x >= band.end_x ? 1 : depth_within(shape, x, y);
            REQUIRE(is_open(&coverage, x, y) ? depth < 1e-4 : depth > -1e-4, "pixel %d of trial %d",
                    pixel, trial);
        }
    }
    coverage_free(&coverage);
}

TEST(a_shape_is_hidden_by_several_together_until_the_next_picture)
{
    CoverageBuffer coverage = {0};
    coverage_clear(&coverage, whole);
    Shape behind = rectangle(20, 6, 135, 19);
    cover(&coverage, rectangle(9.5F, 4.5F, 70.5F, 20.5F));
    ck_assert(shows(&coverage, behind));
    cover(&coverage, rectangle(70.5F, 4.5F, 140.5F, 20.5F));
    ck_assert(!shows(&coverage, behind));
    ck_assert(shows(&coverage, rectangle(20, 6, 135, 21.1F)));
    coverage_clear(&coverage, whole);
    ck_assert(shows(&coverage, behind));
    coverage_free(&coverage);
}

TEST(the_open_box_shrinks_to_the_last_open_pixels_and_then_to_nothing)
{
    CoverageBuffer coverage = {0};
    coverage_clear(&coverage, whole);
    cover(&coverage, rectangle(-5, -5, WIDTH + 5, 29.5F));
    cover(&coverage, rectangle(-5, -5, 100.5F, HEIGHT + 5));
    PixelBox open = coverage_open_box(&coverage);
    ck_assert_mem_eq(&open, (&(PixelBox){STRIP_WIDTH, 30, WIDTH, HEIGHT}), sizeof open);
    cover(&coverage, rectangle(90, 20, WIDTH + 5, HEIGHT + 5));
    open = coverage_open_box(&coverage);
    ck_assert(open.x == open.end_x && open.y == open.end_y);
    coverage_free(&coverage);
}
