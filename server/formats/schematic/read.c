// Tells the formats apart by what they hold.
#include "server/formats/compression/compression.h"
#include "server/formats/schematic/readers.h"

bool schematic_is_likely(Bytes file)
{
    return mts_is_likely(file) || compression_is_gzip(file) || compression_is_zlib(file) ||
           (file.size > 1 && file.data[0] == NBT_COMPOUND && file.data[1] == 0);
}

static bool read_tags(Nbt root, Placement *placement, Error *error)
{
    // Sponge's version 3 is one level down.
    Nbt inner = nbt_get(root, "Schematic");
    Nbt schematic = inner.type == NBT_COMPOUND ? inner : root;
    if (nbt_get(root, "Regions").type == NBT_COMPOUND)
        return litematic_read(root, placement, error);
    if (nbt_get(schematic, "Blocks").type == NBT_BYTE_ARRAY)
        return mcedit_read(schematic, placement, error);
    if (nbt_get(schematic, "Width").type)
        return sponge_read(schematic, placement, error);
    if (nbt_get(nbt_get(root, "Data"), "LevelName").type)
        return error_set(error, "it is a world's level.dat and not a schematic: give its folder "
                                "to farfield-create --minecraft");
    if (nbt_get(root, "blocks").type == NBT_LIST)
        return error_set(error, "it is from a structure block, which is not a schematic that can "
                                "be read: save it as .schem or .litematic");
    return error_set(error, "it holds Minecraft's tags (NBT), but is not a schematic");
}

static bool read_tagged(Bytes file, Buffer *plain, Placement *placement, VoxelPos at,
                        VoxelSet *voxels, Error *error)
{
    if (compression_is_gzip(file) || compression_is_zlib(file)) {
        if (!compression_inflate(file, SCHEMATIC_MAX_UNPACKED, plain, error))
            return false;
        file = buffer_bytes(plain);
        if (file.size == 0 || file.data[0] != NBT_COMPOUND)
            return error_set(error, "it is compressed, but what it holds is not a schematic");
    }
    Nbt root;
    return nbt_parse(file, &root, error) && read_tags(root, placement, error) &&
           placement_aim(placement, at, voxels, error) && read_tags(root, placement, error);
}

bool schematic_read(Bytes file, const BlockTable *table, VoxelPos at, VoxelSet *voxels,
                    Error *error)
{
    Placement placement = {.census.table = table};
    Buffer plain = {0};
    bool ok = mts_is_likely(file) ? mts_read(file, &plain, &placement, error) &&
                                        placement_aim(&placement, at, voxels, error) &&
                                        mts_read(file, &plain, &placement, error)
                                  : read_tagged(file, &plain, &placement, at, voxels, error);
    ARRAY_FREE(&plain);
    placement_free(&placement);
    return ok;
}
