// farfield-save map
#include "common/image.h"
#include "server/savetool/commands.h"
#include "server/savetool/map_scan.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define WORLD_WIDTH ((double)WORLD_END_X - WORLD_MIN_X)
#define WORLD_DEPTH ((double)WORLD_END_Z - WORLD_MIN_Z)
#define SHALLOWS_METRES 5.0 // of water, through which a third of the bed's colour shows
#define DEEPS_METRES 150.0  // over which the sea darkens likewise
#define WATER_RELIEF 0.15   // how much of the bed's shading shows at the surface
#define RELIEF_EXPONENT 0.4 // slopes flatten as pixels grow, so they are steepened by scale^this

enum {
    DEFAULT_SIDE = 1024, // pixels
    MAX_SIDE = 8192,
    DEFAULT_SCALE = 8, // metres a pixel
    MAX_SCALE = 65536,
    SHALLOW_COLOUR = 0x3E86B0,
    DEEP_COLOUR = 0x16345C,
    VOID_COLOUR = 0x101014,
};

static double height_at(MapFrame frame, const MapSpot *spots, int x, int y,
                        const MapSpot *otherwise)
{
    const MapSpot *spot =
        &spots[(size_t)CLAMP(y, 0, frame.height - 1) * frame.width + CLAMP(x, 0, frame.width - 1)];
    return (spot->material == MATERIAL_AIR ? otherwise : spot)->height;
}

// 1 on flat ground, with the sun in the north-west and 45 degrees up.
static double light_at(MapFrame frame, const MapSpot *spots, int x, int y)
{
    const MapSpot *here = &spots[(size_t)y * frame.width + x];
    double steepening = 0.5 * pow(frame.scale, RELIEF_EXPONENT) / (2 * frame.scale);
    double east = steepening * (height_at(frame, spots, x + 1, y, here) -
                                height_at(frame, spots, x - 1, y, here));
    double south = steepening * (height_at(frame, spots, x, y + 1, here) -
                                 height_at(frame, spots, x, y - 1, here));
    double sun = (1 + (east + south) * M_SQRT1_2) / sqrt(1 + east * east + south * south);
    return 0.4 + 0.6 * MAX(sun, 0);
}

static double channel_of(uint32_t colour, int channel)
{
    return colour >> 8 * (IMAGE_CHANNELS - 1 - channel) & 0xFF;
}

static double blend(double from, double to, double share)
{
    return from + (to - from) * share;
}

static void paint_spot(MapSpot spot, double light, uint8_t *pixel)
{
    uint32_t ground = spot.material ? material_info(spot.material)->colour : VOID_COLOUR;
    double murk = spot.depth ? 1 - exp(-(spot.depth + 2) / SHALLOWS_METRES) : 0;
    double darkness = 1 - exp(-spot.depth / DEEPS_METRES);
    if (spot.depth)
        light = blend(1, light, WATER_RELIEF);
    for (int channel = 0; channel < IMAGE_CHANNELS; channel++) {
        double water =
            blend(channel_of(SHALLOW_COLOUR, channel), channel_of(DEEP_COLOUR, channel), darkness);
        double value = light * blend(channel_of(ground, channel), water, murk);
        pixel[channel] = (uint8_t)MIN(lround(value), UINT8_MAX);
    }
}

static bool write_picture(MapFrame frame, const MapSpot *spots, const char *path, Error *error)
{
    Image image = image_create(frame.width, frame.height);
    for (int y = 0; y < frame.height; y++) {
        for (int x = 0; x < frame.width; x++) {
            MapSpot spot = spots[(size_t)y * frame.width + x];
            paint_spot(spot, spot.material ? light_at(frame, spots, x, y) : 1,
                       image_pixel(&image, x, y));
        }
    }
    bool ok = image_write_png(&image, path, error);
    image_free(&image);
    return ok;
}

static bool draw_map(SaveFile *save, Slice slice, MapFrame frame, const char *path, Error *error)
{
    VoxelBox box;
    if (!map_frame_box(frame, &box))
        return error_set(error, "the map would show nothing of the world");
    Region edits = {0};
    MapSpot *spots = NEW_ARRAY(MapSpot, (size_t)frame.width * frame.height);
    ProgressBar bar = progress_bar_start("mapping");
    bool ok = save_has_slice(save, slice, error) &&
              region_load(&edits, &save->db, slice, box, error) &&
              map_scan(frame, save->base_land, &edits, spots, progress_bar_progress(&bar), error) &&
              write_picture(frame, spots, path, error);
    progress_bar_end(&bar);
    region_free(&edits);
    free(spots);
    if (!ok)
        return false;
    printf("drew %c %d to %d and z %d to %d", slice.turned ? 'w' : 'x', box.min.x, box.max.x,
           box.min.z, box.max.z);
    if (!slice_is_home(slice))
        printf(" where %c = %d", slice.turned ? 'x' : 'w', slice.hidden);
    printf(", at %g m a pixel, in %s\n", frame.scale, path);
    return true;
}

static bool read_frame(const char *scale, const char *size, MapFrame *frame, Error *error)
{
    bool planet = scale && strcmp(scale, "planet") == 0;
    *frame = (MapFrame){.scale = DEFAULT_SCALE,
                        .width = planet ? 2 * DEFAULT_SIDE : DEFAULT_SIDE,
                        .height = DEFAULT_SIDE};
    if (size && !parse_size(size, MAX_SIDE, &frame->width, &frame->height, error))
        return error_wrap(error, "--size");
    if (planet)
        frame->scale = MIN(MAX(WORLD_WIDTH / frame->width, WORLD_DEPTH / frame->height), MAX_SCALE);
    else if (scale && !parse_number(scale, 1, MAX_SCALE, &frame->scale, error))
        return error_wrap(error, "--scale");
    return true;
}

static bool read_center(const char *text, Point4 *center, Error *error)
{
    double n[3] = {0};
    bool has_w = strchr(text, ',') != strrchr(text, ',');
    if (!parse_numbers(text, has_w ? "X,Z,W" : "X,Z", n, error))
        return false;
    *center = (Point4){n[0], 0, n[1], n[2]};
    return true;
}

static bool choose_slice(Point4 center, bool turned, Slice *slice, Error *error)
{
    double hidden = turned ? center.x : center.w;
    if (hidden < WORLD_MIN_W || hidden >= WORLD_END_W)
        return error_set(error, "%c = %.0f is outside the world", turned ? 'x' : 'w', hidden);
    *slice = point4_slice(center, turned);
    return true;
}

// Along one axis: on the spawn, but moved to show as much of the world as the map has room for.
static double default_middle(double spawn, double span, double world_span)
{
    double freedom = MAX(world_span - span, 0) / 2;
    return floor(CLAMP(spawn, -freedom, freedom));
}

int save_tool_map(int argc, char **argv)
{
    const char *center = NULL;
    const char *scale = NULL;
    const char *size = NULL;
    bool turned = false;
    CliSpec spec = {
        .program = "farfield-save map",
        .usage = "WORLD OUT.png",
        .about =
            "Draws a shaded map of the land and of what was built on it, with north at the top.",
        .flags =
            (CliFlag[]){
                {"center", "X,Z[,W]", "the middle of the map (default: the spawn)",
                 .text = &center},
                {"turned", NULL, "draw w from left to right, in place of x", .on = &turned},
                {"scale", "M", "metres a pixel, from 1, or 'planet' (default: 8)", .text = &scale},
                {"size", "WxH", "in pixels, up to 8192 (default: 1024x1024)", .text = &size},
                {0}},
        .min_words = 2,
        .max_words = 2,
    };
    Cli cli;
    if (!cli_parse(&cli, &spec, argc, argv))
        return cli.exit_code;
    MapFrame frame;
    Point4 middle = {0};
    Error error;
    if (!read_frame(scale, size, &frame, &error))
        return cli_usage_error(&cli, "%s", error.message);
    if (center && !read_center(center, &middle, &error))
        return cli_usage_error(&cli, "--center: %s", error.message);

    SaveFile save;
    bool ok = tool_open_for_output(&save, cli.words[0], cli.words[1], &error);
    double width = frame.width * frame.scale;
    double depth = frame.height * frame.scale;
    Point spawn = save.world.spawn.position;
    if (!center)
        middle = (Point4){turned ? spawn.x : default_middle(spawn.x, width, WORLD_WIDTH), 0,
                          default_middle(spawn.z, depth, WORLD_DEPTH), 0};
    frame.west = point4_local(middle, turned).x - width / 2;
    frame.north = middle.z - depth / 2;
    Slice slice = SLICE_HOME;
    ok = ok && choose_slice(middle, turned, &slice, &error) &&
         draw_map(&save, slice, frame, cli.words[1], &error);
    save_close(&save);
    return tool_exit_code(&cli, ok, &error);
}
