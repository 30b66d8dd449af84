#include "client/globe/flat_map.h"

#include <math.h>

#define MARGIN_SHARE 1.25  // of the area, which leaves room for the banners
#define CLOSEST 60.0       // samples from the picture's top to its bottom
#define DARKEST_DEPTH 40.0 // metres
#define SEA_COLOUR 0x24527AU
#define SHALLOWS_GAIN 0.45
#define RELIEF 0.75

static double widest_height(const FlatMap *map)
{
    LandMap layout = map->layout;
    return MAX(layout.depth, layout.width / map->aspect) * layout.step * MARGIN_SHARE;
}

static void keep_in_view(FlatMap *map)
{
    LandMap layout = map->layout;
    map->height = MIN(MAX(map->height, CLOSEST * layout.step), widest_height(map));
    map->x = CLAMP(map->x, layout.west, layout.west + layout.width * layout.step);
    map->z = CLAMP(map->z, layout.north, layout.north + layout.depth * layout.step);
}

void flat_map_open(FlatMap *map, LandMap layout)
{
    map->layout = layout;
    map->x = layout.west + layout.width * layout.step / 2.0;
    map->z = layout.north + layout.depth * layout.step / 2.0;
    map->height = INFINITY;
    map->aspect = 1;
    map->shaded = 0;
}

void flat_map_close(FlatMap *map)
{
    if (map->layout.step > 0) {
        target_free(&map->sheet);
        target_free(&map->picture);
    }
    *map = (FlatMap){0};
}

// Lit from the north-west, as maps are.
static void shade(LandMap layout, const GlobeSample *samples, size_t i, uint8_t pixel[4])
{
    GlobeSample here = samples[i];
    uint32_t rgb = material_info(here.material)->colour;
    double light;
    if (here.material == MATERIAL_WATER) {
        rgb = SEA_COLOUR;
        light = 1 + SHALLOWS_GAIN * CLAMP(1 + here.height / DARKEST_DEPTH, 0, 1);
    } else {
        int west = i % layout.width > 0 ? samples[i - 1].height : here.height;
        int north = i >= (size_t)layout.width ? samples[i - layout.width].height : here.height;
        double rise = (2.0 * here.height - west - north) / layout.step;
        light = 1 + RELIEF * rise / (1 + fabs(rise));
    }
    for (int channel = 0; channel < 3; channel++)
        pixel[channel] = (uint8_t)MIN((rgb >> (16 - 8 * channel) & 0xFF) * light, UINT8_MAX);
    pixel[3] = UINT8_MAX;
}

static void fill_with_sea(const Target *target)
{
    const float sea[] = {(SEA_COLOUR >> 16) / 255.0F, (SEA_COLOUR >> 8 & 0xFF) / 255.0F,
                         (SEA_COLOUR & 0xFF) / 255.0F, 1};
    glClearNamedFramebufferfv(target->drawn, GL_COLOR, 0, sea);
}

void flat_map_update(FlatMap *map, const Planet *planet, int width, int height)
{
    LandMap layout = map->layout;
    map->aspect = (double)width / height;
    keep_in_view(map);
    target_shape(&map->picture, width, height, 0);
    target_shape(&map->sheet, layout.width, layout.depth, 0);
    if (map->shaded == 0)
        fill_with_sea(&map->sheet);

    size_t first = map->shaded / layout.width;
    size_t end = MIN(planet->samples.count, land_map_samples(layout)) / layout.width;
    if (end <= first)
        return;
    uint8_t(*pixels)[4] = memory_zeroed((end - first) * layout.width, sizeof *pixels);
    for (size_t i = map->shaded; i < end * layout.width; i++)
        shade(layout, planet->samples.items, i, pixels[i - map->shaded]);
    glTextureSubImage2D(map->sheet.texture, 0, 0, (int)first, layout.width, (int)(end - first),
                        GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    free(pixels);
    map->shaded = end * layout.width;
}

bool flat_map_project(const FlatMap *map, Point place, double *x, double *y)
{
    *x = 0.5 + (place.x - map->x) / (map->height * map->aspect);
    *y = 0.5 + (place.z - map->z) / map->height;
    return *x >= 0 && *x <= 1 && *y >= 0 && *y <= 1;
}

void flat_map_draw(const FlatMap *map)
{
    LandMap layout = map->layout;
    int corners[2][2];
    for (int i = 0; i < 2; i++) {
        Point corner = {layout.west + i * layout.width * layout.step, 0,
                        layout.north + i * layout.depth * layout.step};
        double x, y;
        flat_map_project(map, corner, &x, &y);
        corners[i][0] = (int)lround(x * map->picture.width);
        corners[i][1] = (int)lround(y * map->picture.height);
    }
    fill_with_sea(&map->picture);
    glBlitNamedFramebuffer(map->sheet.drawn, map->picture.drawn, 0, 0, layout.width, layout.depth,
                           corners[0][0], corners[0][1], corners[1][0], corners[1][1],
                           GL_COLOR_BUFFER_BIT, GL_LINEAR);
}

void flat_map_drag(FlatMap *map, double right, double down)
{
    keep_in_view(map);
    double side = map->height * MIN(map->aspect, 1);
    map->x -= right * side;
    map->z -= down * side;
}

void flat_map_zoom(FlatMap *map, double factor)
{
    map->height *= factor;
}

bool flat_map_pick(const FlatMap *map, double x, double y, VoxelPos *place, size_t *sample)
{
    LandMap layout = map->layout;
    double east = map->x + (x - 0.5) * map->height * map->aspect - layout.west;
    double south = map->z + (y - 0.5) * map->height - layout.north;
    if (!(east >= 0 && east < layout.width * layout.step && south >= 0 &&
          south < layout.depth * layout.step))
        return false;
    *place = (VoxelPos){layout.west + (int32_t)east, 0, layout.north + (int32_t)south};
    *sample = (size_t)(south / layout.step) * layout.width + (size_t)(east / layout.step);
    return *sample < map->shaded;
}
