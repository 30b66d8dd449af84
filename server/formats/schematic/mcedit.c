// MCEdit's .schematic, which WorldEdit wrote until Minecraft 1.13: an id and data for each block.
#include "server/formats/schematic/readers.h"

bool mcedit_read(Nbt schematic, Placement *placement, Error *error)
{
    FilePos size = {0};
    if (!read_schematic_size(schematic, &size, error) ||
        !placement_begin_region(placement, size, error))
        return false;
    Nbt edition = nbt_get(schematic, "Materials");
    if (edition.type && !nbt_string_is(edition, "Alpha"))
        return error_set(error, "its blocks are numbered as in Minecraft Classic or Pocket "
                                "Edition, and only Java Edition's are known");
    Bytes ids = nbt_contents(nbt_get(schematic, "Blocks"), NBT_BYTE_ARRAY);
    Bytes data = nbt_contents(nbt_get(schematic, "Data"), NBT_BYTE_ARRAY);
    // Four more bits of each id, for mods.
    Bytes high = nbt_contents(nbt_get(schematic, "AddBlocks"), NBT_BYTE_ARRAY);
    size_t volume = file_pos_volume(size);
    if (ids.size < volume || (data.data && data.size < volume))
        return too_few_blocks(error);

    FilePos pos = {0};
    for (size_t i = 0; i < volume; i++, file_pos_step(&pos, size)) {
        int id = ids.data[i] | (i / 2 < high.size ? high.data[i / 2] >> i % 2 * 4 & 15 : 0) << 8;
        if (id == 0)
            continue;
        BlockKind *kind =
            census_find_number(&placement->census, id, data.data ? data.data[i] & 15 : 0);
        if (!placement_add(placement, pos, kind, error))
            return false;
    }
    return true;
}
