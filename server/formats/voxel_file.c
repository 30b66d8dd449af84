#include "server/formats/voxel_file.h"
#include "common/paths.h"
#include "server/formats/schematic/schematic.h"
#include "server/formats/vox/vox.h"

#include <string.h>

static bool starts_with(Bytes contents, const char *magic)
{
    return contents.size >= strlen(magic) && memcmp(contents.data, magic, strlen(magic)) == 0;
}

static bool read_schematic(Bytes contents, const VoxelFile *file, VoxelSet *set, Error *error)
{
    BlockTable table;
    bool ok = block_table_load(&table, file->block_table, error) &&
              (schematic_read(contents, &table, file->at, set, error) ||
               error_wrap(error, "%s", file->path));
    block_table_free(&table);
    return ok;
}

static bool read_contents(Bytes contents, const VoxelFile *file, VoxelSet *set, Error *error)
{
    if (schematic_is_likely(contents))
        return read_schematic(contents, file, set, error);
    if (starts_with(contents, "VOX "))
        return vox_read(contents, file->at, set, error) || error_wrap(error, "%s", file->path);
    if (contents.size == 0)
        return error_set(error, "%s is empty", file->path);
    if (starts_with(contents, "PK\3\4"))
        return error_set(error, "%s is a zip archive: unpack it first", file->path);
    return error_set(error,
                     "%s: not a MagicaVoxel .vox file, nor a schematic (.schem, .schematic, "
                     ".litematic or .mts)",
                     file->path);
}

bool voxel_file_read(const VoxelFile *file, VoxelSet *set, Error *error)
{
    Buffer contents = {0};
    bool ok = file_read(file->path, VOX_MAX_FILE_SIZE, &contents, error) &&
              read_contents(buffer_bytes(&contents), file, set, error);
    ARRAY_FREE(&contents);
    return ok;
}
