#include "server/formats/anvil/folder.h"
#include "common/paths.h"
#include "server/formats/compression/compression.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_LEVEL_SIZE = 64 * MIB,
    MAX_REGION = 1 << 20, // along an axis: far beyond Minecraft's own border
};

static bool join(char path[PATH_MAX], const char *folder, const char *name)
{
    return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX && path_exists(path);
}

static bool has(const char *folder, const char *name)
{
    char path[PATH_MAX];
    return join(path, folder, name);
}

// Only the very name that Minecraft would give it, so that copies beside it are passed over.
static bool parse_region_name(const char *name, AnvilPos *pos)
{
    if (fnmatch("r.*.*.mca", name, 0) != 0)
        return false;
    char *end, expected[64];
    long x = strtol(name + strlen("r."), &end, 10), z = strtol(end + 1, NULL, 10);
    snprintf(expected, sizeof expected, "r.%ld.%ld.mca", x, z);
    *pos = (AnvilPos){(int32_t)CLAMP(x, -MAX_REGION, MAX_REGION),
                      (int32_t)CLAMP(z, -MAX_REGION, MAX_REGION)};
    return strcmp(name, expected) == 0;
}

static bool list_regions(AnvilFolder *folder, bool *has_old_regions, Error *error)
{
    DIR *listing = opendir(folder->region_folder);
    if (!listing)
        return error_set(error, "%s: %s", folder->region_folder,
                         errno == ENOTDIR ? "that is a file: give the folder of a saved world, "
                                            "unpacked if it came in an archive"
                                          : strerror(errno));
    for (const struct dirent *entry; (entry = readdir(listing));) {
        AnvilPos pos;
        if (parse_region_name(entry->d_name, &pos))
            ARRAY_PUSH(&folder->regions, pos);
        *has_old_regions |= fnmatch("r.*.mcr", entry->d_name, 0) == 0;
    }
    closedir(listing);
    return true;
}

static bool refuse_bedrock(const char *path, Error *error)
{
    return error_set(error,
                     "%s is a world of Minecraft's Bedrock Edition, and only Java Edition's can be "
                     "imported: convert it first",
                     path);
}

bool anvil_folder_open(AnvilFolder *folder, const char *path, Error *error)
{
    *folder = (AnvilFolder){0};
    if (fnmatch("*.mcworld", path, FNM_CASEFOLD) == 0)
        return refuse_bedrock(path, error);
    bool is_world = join(folder->region_folder, path, "region") ||
                    join(folder->region_folder, path, "dimensions/minecraft/overworld/region");
    if (!is_world)
        snprintf(folder->region_folder, PATH_MAX, "%s", path);
    if (!join(folder->level_file, path, "level.dat") &&
        (is_world || !join(folder->level_file, path, "../level.dat")))
        folder->level_file[0] = '\0';

    bool has_old_regions = false;
    if (!list_regions(folder, &has_old_regions, error))
        return false;
    if (folder->regions.count > 0)
        return true;
    if (has(path, "db") || has(path, "levelname.txt") || has(path, "../levelname.txt"))
        return refuse_bedrock(path, error);
    if (has_old_regions)
        return error_set(error, "%s is from before Minecraft 1.2: open it once in a later version",
                         path);
    return error_set(error,
                     "%s has no region files, such as region/r.0.0.mca: give the folder of a saved "
                     "world of Minecraft's Java Edition",
                     path);
}

static float read_angle(Nbt tag)
{
    uint32_t bits = tag.type == NBT_FLOAT ? (uint32_t)big_endian(tag.payload.data, sizeof bits) : 0;
    float angle;
    memcpy(&angle, &bits, sizeof angle);
    return isfinite(angle) ? angle : 0;
}

static bool find_spawn(Nbt data, VoxelPos *place, float *angle, Error *error)
{
    // Since 1.21.9 it is a compound.
    Nbt spawn = nbt_get(data, "spawn");
    Bytes numbers = nbt_contents(nbt_get(spawn, "pos"), NBT_INT_ARRAY);
    static const char *const names[] = {"SpawnX", "SpawnY", "SpawnZ"};
    int32_t values[3];
    for (size_t axis = 0; axis < COUNT_OF(values); axis++) {
        Nbt tag = nbt_get(data, names[axis]);
        if (numbers.size == sizeof values)
            values[axis] =
                (int32_t)big_endian(numbers.data + axis * sizeof *values, sizeof *values);
        else if (nbt_is_integer(tag))
            values[axis] = (int32_t)nbt_integer(tag);
        else
            return error_set(error, "it has no %s", names[axis]);
    }
    *place = (VoxelPos){values[0], values[1], values[2]};
    *angle = read_angle(spawn.type ? nbt_get(spawn, "yaw") : nbt_get(data, "SpawnAngle"));
    return true;
}

bool anvil_read_spawn(const char *level_file, VoxelPos *place, float *angle, Error *error)
{
    Buffer file = {0}, plain = {0};
    Nbt root;
    bool ok = file_read(level_file, MAX_LEVEL_SIZE, &file, error);
    bool packed = compression_is_gzip(buffer_bytes(&file));
    ok = ok &&
         (!packed || compression_inflate(buffer_bytes(&file), MAX_LEVEL_SIZE, &plain, error)) &&
         nbt_parse(buffer_bytes(packed ? &plain : &file), &root, error) &&
         find_spawn(nbt_get(root, "Data"), place, angle, error);
    ARRAY_FREE(&file);
    ARRAY_FREE(&plain);
    return ok;
}
