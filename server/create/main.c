// farfield-create: makes a world of imported land.
#include "common/cli.h"
#include "server/create/minecraft_import.h"
#include "server/create/rasters.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>

// A flag's `unused_in`.
enum {
    FROM_ELEVATION = 1 << 0,
    FROM_MINECRAFT = 1 << 1,
};

typedef struct {
    bool elevation;
    const char *minecraft, *block_table;
    bool progress_lines;
    const char *centre, *radius, *vertical_scale, *below_sea, *climate;
    const char *latitude, *size, *heights;
} Flags;

// A flag that was not given leaves the value as it is.
static bool read_number(const char *name, const char *text, double min, double max, double *value,
                        Error *error)
{
    return !text || parse_number(text, min, max, value, error) || error_wrap(error, "--%s", name);
}

static bool read_elevation_flags(const Flags *flags, ElevationRequest *request, Error *error)
{
    static const char *const fates[] = {"auto", "dry", "sea", NULL};
    static const char *const climates[] = {"wet", "dry", "desert", NULL};
    static const double moistures[] = {0.1, -0.24, -0.8};
    int fate = BELOW_SEA_AUTO, climate = 0;
    *request = (ElevationRequest){.centre = {NAN, NAN, NAN},
                                  .radius = NAN,
                                  .vertical_scale = 1,
                                  .latitude = NAN,
                                  .size = NAN,
                                  .heights = {NAN, NAN}};
    if (flags->centre && !geo_parse(flags->centre, &request->centre, error))
        return error_wrap(error, "--center");
    if (flags->below_sea && !parse_choice(flags->below_sea, fates, &fate, error))
        return error_wrap(error, "--below-sea");
    if (flags->climate && !parse_choice(flags->climate, climates, &climate, error))
        return error_wrap(error, "--climate");
    if (flags->heights && !parse_numbers(flags->heights, "BLACK,WHITE", request->heights, error))
        return error_wrap(error, "--heights");
    request->below_sea = (BelowSea)fate;
    request->moisture = moistures[climate];
    return read_number("radius", flags->radius, 100, 500000, &request->radius, error) &&
           read_number("vertical-scale", flags->vertical_scale, 0.01, 100, &request->vertical_scale,
                       error) &&
           read_number("latitude", flags->latitude, -89, 89, &request->latitude, error) &&
           read_number("size", flags->size, 16, 1000000, &request->size, error);
}

static bool import(Creation *creation, const Flags *flags, const ElevationRequest *request,
                   ImportDesc *desc, Spawn *spawn, Error *error)
{
    if (flags->elevation)
        return elevation_import(creation, request, rasters_read, desc, spawn, error);
    return minecraft_import(creation, flags->minecraft, flags->block_table, desc, spawn, error);
}

int main(int argc, char **argv)
{
    signal(SIGXFSZ, SIG_IGN); // reported like a full disk
    Flags flags = {0};
    CliSpec spec = {
        .program = "farfield-create",
        .usage = "WORLD (--elevation FILE... | --minecraft FOLDER)",
        .about = "Makes a new world from real elevation or from a Minecraft world. It never\n"
                 "replaces a world, and leaves nothing behind if it is interrupted.",
        .epilogue =
            "Elevation is whatever GDAL reads from local files: SRTM .hgt, zipped or not,\n"
            "GeoTIFF, or a greyscale heightmap. It may reach 500 km from its centre, and\n"
            "from 1,000 m below the sea to 16,100 m above it.\n"
            "A Minecraft world may be from Java Edition 1.8 to 1.21. It may reach 1,048 km east\n"
            "and west, 524 km north and south, and from its y = -928 to 1,983.",
        .flags =
            (CliFlag[]){
                {"elevation", NULL,
                 "the words after WORLD are files of heights, or folders of them",
                 .on = &flags.elevation},
                {"minecraft", "FOLDER", "a saved world of Java Edition, or its region folder",
                 .text = &flags.minecraft},
                {"block-table", "FILE", "BLOCK = MATERIAL lines that override what blocks become",
                 .text = &flags.block_table, .unused_in = FROM_ELEVATION},
                {"center", "LAT,LON", "the world's origin and spawn (default: the files' middle)",
                 .text = &flags.centre, .unused_in = FROM_MINECRAFT},
                {"radius", "METRES", "keep only so much on each side of the centre",
                 .text = &flags.radius, .unused_in = FROM_MINECRAFT},
                {"vertical-scale", "N", "voxels for a metre of height (default: 1)",
                 .text = &flags.vertical_scale, .unused_in = FROM_MINECRAFT},
                {"below-sea", "auto|dry|sea", "what ground below the sea's level becomes",
                 .text = &flags.below_sea, .unused_in = FROM_MINECRAFT},
                {"climate", "wet|dry|desert", "woods, grassland or sand (default: wet)",
                 .text = &flags.climate, .unused_in = FROM_MINECRAFT},
                {"latitude", "DEGREES", "of a heightmap, for its woods and snow (default: 45)",
                 .text = &flags.latitude, .unused_in = FROM_MINECRAFT},
                {"size", "METRES", "a heightmap's width (default: 8 for each pixel)",
                 .text = &flags.size, .unused_in = FROM_MINECRAFT},
                {"heights", "BLACK,WHITE", "the metres that a heightmap's shades stand for",
                 .text = &flags.heights, .unused_in = FROM_MINECRAFT},
                {"progress-lines", NULL, "print progress on standard output, for another program",
                 .on = &flags.progress_lines},
                {0},
            },
        .min_words = 1,
        .max_words = CLI_MAX_WORDS,
    };
    Cli cli;
    if (!cli_parse(&cli, &spec, argc, argv))
        return cli.exit_code;
    if (flags.elevation == (flags.minecraft != NULL))
        return cli_usage_error(&cli, "give either --elevation FILE... or --minecraft FOLDER");
    if (flags.elevation && cli.word_count < 2)
        return cli_usage_error(&cli, "--elevation needs a world's name and at least one file");
    if (flags.minecraft && cli.word_count > 1)
        return cli_usage_error(&cli, "unexpected '%s'", cli.words[1]);
    if (flags.minecraft)
        cli_enter_mode(&cli, FROM_MINECRAFT, "with --minecraft");
    else
        cli_enter_mode(&cli, FROM_ELEVATION, "with --elevation");

    Error error;
    ElevationRequest request;
    if (!read_elevation_flags(&flags, &request, &error))
        return cli_usage_error(&cli, "%s", error.message);
    request.paths = cli.words + 1;
    ImportDesc desc = {0};
    Spawn spawn = {0};
    Creation *creation = creation_begin(cli.words[0], flags.progress_lines, &error);
    bool ok = creation && import(creation, &flags, &request, &desc, &spawn, &error) &&
              creation_finish(creation, &desc, spawn, &error);
    creation_destroy(creation);
    if (!ok)
        return cli_failure(&cli, &error);
    VoxelBox area = desc.area;
    printf("created %s: %.1f by %.1f km, from y = %d to %d\n", cli.words[0],
           (area.max.x - area.min.x + 1) / 1e3, (area.max.z - area.min.z + 1) / 1e3, area.min.y,
           area.max.y);
    return EXIT_SUCCESS;
}
