// What farfield-create makes of files of heights.
#include "common/image.h"
#include "common/paths.h"
#include "tests/support/real_land.h"
#include "tests/support/save_tool.h"
#include "tests/support/test.h"

#include <arpa/inet.h>
#include <glob.h>
#include <math.h>
#include <png.h>
#include <signal.h>
#include <unistd.h>

#define UTM_31                                                                                 \
    "PROJCS[\"WGS_1984_UTM_Zone_31N\",GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID["  \
    "\"WGS_1984\",6378137,298.257223563]],PRIMEM[\"Greenwich\",0],UNIT[\"Degree\",0.01745329"  \
    "25199433]],PROJECTION[\"Transverse_Mercator\"],PARAMETER[\"False_Easting\",500000],"      \
    "PARAMETER[\"False_Northing\",0],PARAMETER[\"Central_Meridian\",3],PARAMETER[\"Scale_Fact" \
    "or\",0.9996],PARAMETER[\"Latitude_Of_Origin\",0],UNIT[\"Meter\",1]]"

enum {
    SRTM_SIDE = 1201,
    SIDE = 100, // pixels, of a small grid
    CELL = 30,  // metres
};

static double ranges(double latitude, double longitude)
{
    return 6000 + 500 * sin(latitude * 130) * cos(longitude * 100) + 4000 * (latitude - 27.5);
}

static void write_srtm(const char *path)
{
    Buffer file = {0};
    for (int row = 0; row < SRTM_SIDE; row++) {
        for (int column = 0; column < SRTM_SIDE; column++) {
            bool lost = abs(row - 610) < 3 && abs(column - 590) < 3;
            bool near = abs(row - 600) < 100;
            long height = near ? lround(ranges(28 - row / 1200.0, 86 + column / 1200.0)) : 1;
            buffer_append(&file, &(uint16_t){htons(lost ? 0x8000 : (uint16_t)height)}, 2);
        }
    }
    ck_assert(file_write(path, buffer_bytes(&file), 0644, &(Error){0}));
    ARRAY_FREE(&file);
}

static size_t count_files(const char *pattern)
{
    glob_t found = {0};
    size_t count = glob(pattern, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    globfree(&found);
    return count;
}

TEST(an_srtm_tile_keeps_its_heights_far_above_the_usual_world_and_loses_its_voids)
{
    write_srtm("N27E086.hgt");
    CREATE("w.db", "--elevation", "N27E086.hgt", "--center", "27.5,86.5", "--radius", "4000");
    RealLand *land = real_land_open("w.db");
    ck_assert_int_eq(land->save.world.import.end_y, 8192);
    int close = 0, count = 0;
    for (int north = -30; north <= 30; north += 2) {
        for (int east = -30; east <= 30; east += 2, count++) {
            double latitude = 27.5 + north / 1000.0, longitude = 86.5 + east / 1000.0;
            double miss =
                fabs(real_land_at(land, latitude, longitude).height - ranges(latitude, longitude));
            REQUIRE(miss < 25, "%.0f m off at %f,%f", miss, latitude, longitude);
            close += miss < 4;
        }
    }
    ck_assert_int_gt(close, count / 2);
    Material top = real_land_at(land, 27.5, 86.5).material;
    ck_assert(top == MATERIAL_SNOW || top == MATERIAL_STONE || top == MATERIAL_GRANITE);

    // Its edge is a slope, down to the sea.
    int32_t last = sampler_surface(land->sampler, 3000, 0).height;
    for (int32_t x = 3010; x < 30000; x += 10) {
        int32_t height = sampler_surface(land->sampler, x, 0).height;
        REQUIRE(abs(height - last) < 20, "a wall at x = %d", x);
        last = height;
    }
    ck_assert_int_eq(sampler_surface(land->sampler, 30000, 0).from_above, MATERIAL_WATER);
    real_land_close(land);
}

TEST(the_save_tool_works_at_every_height_of_a_tall_world)
{
    write_srtm("N27E086.hgt");
    CREATE("w.db", "--elevation", "N27E086.hgt", "--center", "27.5,86.5", "--radius", "500");
    SAVE_TOOL_EXITS(0, "export", "w.db", "rock.schem", "--box", "0,-200,0,3,-197,3");
    SAVE_TOOL_EXITS(0, "import", "w.db", "rock.schem", "--at", "0,8100,0");
    ASSERT_CONTAINS(
        SAVE_TOOL("export", "w.db", "sky.schem", "--box", "-9,8000,-9,9,8191,9", "--edits-only"),
        "64 voxels");
    SAVE_TOOL_EXITS(1, "import", "w.db", "rock.schem", "--at", "0,8190,0");
}

static double western_ramp(int column, int row)
{
    return 500 + 0.04 * CELL * (column + 0.5) + 0.02 * CELL * (row + 0.5);
}

static double eastern_ramp(int column, int row)
{
    return western_ramp(column + SIDE, row);
}

// On a zone's own meridian its metres are true, and its north is.
TEST(a_folder_of_projected_tiles_is_one_land_in_true_metres_with_north_up)
{
    ck_assert(path_make_parents("tiles/west", &(Error){0}));
    grid_file_write(&(GridFile){"tiles/west", SIDE, SIDE, 497000, 5e6, CELL, UTM_31, western_ramp});
    grid_file_write(&(GridFile){"tiles/east", SIDE, SIDE, 500000, 5e6, CELL, UTM_31, eastern_ramp});
    CREATE("w.db", "--elevation", "tiles", "--vertical-scale", "2");
    RealLand *land = real_land_open("w.db");
    ck_assert_double_eq_tol(land->save.world.import.frame.latitude, 45.1670, 1e-4);
    ck_assert_double_eq_tol(land->save.world.import.frame.longitude, 3, 1e-5);
    for (int32_t z = -1400; z <= 1400; z += 200)
        for (int32_t x = -2900; x <= 2900; x += 10) {
            double truth = 2 * (500 + 0.04 * (x + 3000) + 0.02 * (z + 1500));
            int32_t height = sampler_surface(land->sampler, x, z).height;
            REQUIRE(fabs(height - truth) < 2, "%d for %.1f at %d,%d", height, truth, x, z);
        }
    real_land_close(land);
}

typedef struct {
    uint16_t tag, type;
    uint32_t count, value; // or the offset of the values, if they need more room
} TiffEntry;

enum {
    TIFF_TEXT = 2,
    TIFF_SHORT = 3,
    TIFF_LONG = 4,
    TIFF_DOUBLE = 12,
    TIFF_ENTRIES = 14,
};

// All of a little-endian GeoTIFF of whole metres in one strip.
typedef struct {
    uint16_t order, magic;
    uint32_t first_directory;
    double pixel_scale[3], tie_point[6];
    uint16_t geo_keys[4][4];
    char no_data[8];
    int16_t heights[SIDE][SIDE];
    uint16_t padding, entry_count;
    TiffEntry entries[TIFF_ENTRIES];
    uint32_t next_directory;
} GeoTiff;

TEST(a_geotiff_lies_where_its_tags_say_and_loses_its_voids)
{
    static GeoTiff tiff = {
        .order = 0x4949,
        .magic = 42,
        .first_directory = offsetof(GeoTiff, entry_count),
        .pixel_scale = {CELL, CELL},
        .tie_point = {0, 0, 0, 498500, 5003000},
        // Three keys: it is projected, its pixels are areas, and its system is UTM zone 31 north.
        .geo_keys = {{1, 1, 0, 3}, {1024, 0, 1, 1}, {1025, 0, 1, 1}, {3072, 0, 1, 32631}},
        .no_data = "-500.00",
        .entry_count = TIFF_ENTRIES,
        .entries = {{256, TIFF_SHORT, 1, SIDE}, // width
                    {257, TIFF_SHORT, 1, SIDE}, // length
                    {258, TIFF_SHORT, 1, 16},   // bits
                    {259, TIFF_SHORT, 1, 1},    // not compressed
                    {262, TIFF_SHORT, 1, 1},    // grey
                    {273, TIFF_LONG, 1, offsetof(GeoTiff, heights)},
                    {277, TIFF_SHORT, 1, 1},    // bands
                    {278, TIFF_SHORT, 1, SIDE}, // rows in a strip
                    {279, TIFF_LONG, 1, sizeof tiff.heights},
                    {339, TIFF_SHORT, 1, 2}, // signed
                    {33550, TIFF_DOUBLE, 3, offsetof(GeoTiff, pixel_scale)},
                    {33922, TIFF_DOUBLE, 6, offsetof(GeoTiff, tie_point)},
                    {34735, TIFF_SHORT, 16, offsetof(GeoTiff, geo_keys)},
                    {42113, TIFF_TEXT, 8, offsetof(GeoTiff, no_data)}},
    };
    for (int row = 0; row < SIDE; row++)
        for (int column = 0; column < SIDE; column++)
            tiff.heights[row][column] = (int16_t)lround(western_ramp(column, row));
    tiff.heights[SIDE / 2][SIDE / 2] = -500;
    ck_assert(
        file_write("dem.tif", (Bytes){(const uint8_t *)&tiff, sizeof tiff}, 0644, &(Error){0}));

    CREATE("w.db", "--elevation", "dem.tif");
    RealLand *land = real_land_open("w.db");
    ck_assert_double_eq_tol(land->save.world.import.frame.latitude, 45.1670, 1e-4);
    ck_assert_double_eq_tol(land->save.world.import.frame.longitude, 3, 1e-5);
    for (int32_t z = -1385; z <= 1400; z += 200)
        for (int32_t x = -1400; x <= 1400; x += 5) {
            double truth = 500 + 0.04 * (x + 1500) + 0.02 * (z + 1500);
            int32_t height = sampler_surface(land->sampler, x, z).height;
            REQUIRE(fabs(height - truth) < 2, "%d for %.1f at %d,%d", height, truth, x, z);
        }
    real_land_close(land);
}

// From west to east: the sea, a hill with a lake in it, and a hollow below the sea's level.
static double coast(int column, int row)
{
    double lake = hypot(column - 45, row - 50), hollow = hypot(column - 80, row - 50);
    if (column < 15)
        return 0;
    if (lake < 14)
        return 100 + 3 * MAX(lake - 8, 0);
    return MIN(MIN((column - 14) * 8.0, 120 + row * 0.1), hollow * 12 - 60);
}

TEST_LOOP(the_sea_and_a_lake_are_water_and_a_hollow_is_dry_unless_it_is_flooded, 2)
{
    grid_file_write(&(GridFile){"coast", SIDE, SIDE, 0, 0, CELL, NULL, coast});
    CREATE("w.db", "--elevation", "coast.asc", "--below-sea", _i ? "sea" : "auto");
    RealLand *land = real_land_open("w.db");
    Sampler *sampler = land->sampler;
    const int32_t sea = -1300, lake = -135, hollow = 915;
    ck_assert_int_eq(sampler_voxel(sampler, (VoxelPos){sea, -1, 0}), MATERIAL_WATER);
    ck_assert_int_eq(sampler_voxel(sampler, (VoxelPos){sea, 0, 0}), MATERIAL_AIR);
    ck_assert_int_eq(sampler_voxel(sampler, (VoxelPos){lake, 99, 0}), MATERIAL_WATER);
    ck_assert_int_eq(sampler_voxel(sampler, (VoxelPos){lake, 100, 0}), MATERIAL_AIR);
    ck_assert_int_lt(sampler_surface(sampler, hollow, 15).height, -50);
    for (int32_t y = -45; y < 0; y += 11)
        ck_assert_int_eq(sampler_voxel(sampler, (VoxelPos){hollow, y, 15}),
                         _i ? MATERIAL_WATER : MATERIAL_AIR);

    for (int32_t x = -1600, top; x < 1600; x += 7) {
        ck_assert(sampler_top(sampler, x, 15, &top));
        REQUIRE(sampler_voxel(sampler, (VoxelPos){x, top - 1, 15}) != MATERIAL_AIR, "high at %d",
                x);
        for (int32_t y = top; y < top + 40; y++)
            REQUIRE(sampler_voxel(sampler, (VoxelPos){x, y, 15}) == MATERIAL_AIR, "low at %d", x);
    }

    // No water has air beside it.
    for (int32_t z = -300; z <= 300; z += 37)
        for (int32_t y = -1; y < 100; y += 100)
            for (int32_t x = -1600; x < 1600; x++) {
                Material here = sampler_voxel(sampler, (VoxelPos){x, y, z});
                Material next = sampler_voxel(sampler, (VoxelPos){x + 1, y, z});
                REQUIRE(material_is_solid(here) || material_is_solid(next) || here == next,
                        "a wall of water at %d,%d,%d", x, y, z);
            }

    VoxelPos spawn = voxel_of_point(land->save.world.spawn.position);
    ck_assert_int_eq(sampler_voxel(sampler, spawn), MATERIAL_AIR);
    ck_assert(material_is_solid(sampler_voxel(sampler, voxel_neighbour(spawn, FACE_DOWN))));
    real_land_close(land);
}

TEST(a_heightmap_has_the_size_and_heights_that_it_is_given_and_no_terraces)
{
    Image image = image_create(64, 32);
    for (size_t i = 0; i < (size_t)64 * 32 * 3; i++)
        image.pixels[i] = (uint8_t)(100 + i / 3 % 64 / 4);
    ck_assert(image_write_png(&image, "map.png", &(Error){0}));
    image_free(&image);
    CREATE("w.db", "--elevation", "map.png", "--size", "1280", "--heights", "0,2550", "--latitude",
           "-70");
    RealLand *land = real_land_open("w.db");
    ck_assert_int_eq(land->save.world.import.area.max.x, 632);
    for (int32_t x = -480; x <= 480; x += 5) {
        double truth = 1000 + (x + 640 - 40) / 8.0;
        ck_assert_double_eq_tol(sampler_surface(land->sampler, x, 0).height, truth, 2);
    }
    ck_assert_int_eq(sampler_surface(land->sampler, 0, 0).from_above, MATERIAL_SNOW);
    real_land_close(land);
}

// The whole slope lies within one shade of the upper eight bits.
TEST(a_16_bit_heightmap_keeps_its_lower_bits)
{
    static uint16_t shades[32][64];
    for (int i = 0; i < 32 * 64; i++)
        shades[i / 64][i % 64] = (uint16_t)(0x1000 + i % 64 * 3 + i / 64);
    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = 64, .height = 32, .format = PNG_FORMAT_LINEAR_Y};
    ck_assert(png_image_write_to_file(&image, "map.png", false, shades, 0, NULL));
    CREATE("w.db", "--elevation", "map.png", "--size", "1280", "--heights", "0,13107");
    RealLand *land = real_land_open("w.db");
    for (int32_t z = -200; z <= 200; z += 100)
        for (int32_t x = -560; x <= 560; x += 5) {
            double shade = 0x1000 + 3 * (x + 630) / 20.0 + (z + 310) / 20.0;
            int32_t height = sampler_surface(land->sampler, x, z).height;
            REQUIRE(fabs(height - shade / 5) < 2, "%d for %.1f at %d,%d", height, shade / 5, x, z);
        }
    real_land_close(land);
}

TEST(what_cannot_be_done_is_refused_with_its_cause_and_leaves_no_file)
{
    grid_file_write(&(GridFile){"ramp", 20, 20, 497000, 5e6, CELL, UTM_31, western_ramp});
    ck_assert(file_write("N00E000.hgt", (Bytes){(const uint8_t *)"cut", 3}, 0644, &(Error){0}));
#define REFUSED(...) CREATE_EXITS(1, "w.db", "--elevation", __VA_ARGS__)->log
    ASSERT_CONTAINS(REFUSED("missing.tif"), "missing.tif: No such file");
    ASSERT_CONTAINS(REFUSED("N00E000.hgt"), "must be whole");
    ASSERT_CONTAINS(REFUSED("ramp.asc", "--vertical-scale", "50"), "--vertical-scale of at most");
    ASSERT_CONTAINS(REFUSED("ramp.asc", "--center", "46,3", "--radius", "500"), "nothing within");
    ck_assert_uint_eq(count_files("w.db*"), 0);
    ASSERT_CONTAINS(CREATE_EXITS(1, "ramp.prj", "--elevation", "ramp.asc")->log, "already exists");
}

TEST(a_file_that_names_a_server_is_refused_and_the_server_hears_nothing)
{
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    ck_assert(bind(listener, (struct sockaddr *)&address, size) == 0 && listen(listener, 4) == 0 &&
              getsockname(listener, (struct sockaddr *)&address, &size) == 0);
    char url[64];
    snprintf(url, sizeof url, "/vsicurl/http://127.0.0.1:%d/a.tif", ntohs(address.sin_port));
    Buffer text = {0};
    buffer_printf(&text,
                  "<VRTDataset rasterXSize='9' rasterYSize='9'><VRTRasterBand band='1'>"
                  "<SimpleSource><SourceFilename>%s</SourceFilename></SimpleSource>"
                  "</VRTRasterBand></VRTDataset>",
                  url);
    ck_assert(file_write("far.vrt", buffer_bytes(&text), 0644, &(Error){0}));
    ASSERT_CONTAINS(REFUSED(url), "only local files");
    ASSERT_CONTAINS(REFUSED("far.vrt"), "127.0.0.1");
    ck_assert_int_lt(accept(listener, NULL, NULL), 0);
    close(listener);
    ARRAY_FREE(&text);
}

TEST(an_import_that_is_killed_leaves_nothing)
{
    write_srtm("N27E086.hgt");
    Process *create = process_start(
        ARGS(PROGRAM("farfield-create"), "w.db", "--progress-lines", "--elevation", "N27E086.hgt"),
        NULL);
    ASSERT_CONTAINS(process_read_line(create), "reading heights: ");
    ck_assert_int_eq(process_finish(create, SIGKILL), 128 + SIGKILL);
    ck_assert_uint_eq(count_files("w.db*"), 0);
}
