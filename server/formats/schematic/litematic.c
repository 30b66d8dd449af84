// Litematica's .litematic: any number of regions, each with a place, a palette and packed indexes.
#include "server/formats/schematic/readers.h"

enum {
    LEAST_BITS = 2,
    BATCH = 1024, // indexes unpacked at a time
};

static bool read_triple(Nbt region, const char *name, FilePos *triple, Error *error)
{
    Nbt tag = nbt_get(region, name);
    Nbt x = nbt_get(tag, "x"), y = nbt_get(tag, "y"), z = nbt_get(tag, "z");
    *triple = (FilePos){nbt_integer(x), nbt_integer(y), nbt_integer(z)};
    return (x.type == NBT_INT && y.type == NBT_INT && z.type == NBT_INT) ||
           error_set(error, "it is damaged: a region has no %s", name);
}

// A negative size reaches back from the position. The blocks still start at the lowest corner.
static void make_positive(int64_t *position, int64_t *size)
{
    if (*size < 0) {
        *position += *size + 1;
        *size = -*size;
    }
}

static bool read_palette(Nbt region, Placement *placement, Error *error)
{
    Nbt palette = nbt_get(region, "BlockStatePalette");
    NBT_EACH (entry, palette) {
        if (!placement_define(placement, (int64_t)placement->palette.count,
                              census_find_tag(&placement->census, entry), error))
            return false;
    }
    return true;
}

static bool read_region(Nbt region, Placement *placement, Error *error)
{
    FilePos corner, size;
    if (!read_triple(region, "Position", &corner, error) ||
        !read_triple(region, "Size", &size, error))
        return false;
    make_positive(&corner.x, &size.x);
    make_positive(&corner.y, &size.y);
    make_positive(&corner.z, &size.z);
    if (!placement_begin_region(placement, size, error) || !read_palette(region, placement, error))
        return false;
    NbtIndexes indexes = {nbt_contents(nbt_get(region, "BlockStates"), NBT_LONG_ARRAY),
                          nbt_index_bits(placement->palette.count, LEAST_BITS), .spans = true};
    size_t volume = file_pos_volume(size);
    if (indexes.longs.size < nbt_indexes_size(indexes, volume))
        return too_few_blocks(error);

    uint32_t batch[BATCH];
    FilePos pos = {0};
    for (size_t i = 0; i < volume; i++, file_pos_step(&pos, size)) {
        if (i % BATCH == 0)
            nbt_indexes_unpack(indexes, i, MIN(BATCH, volume - i), batch);
        BlockKind *kind = placement_look_up(placement, batch[i % BATCH], error);
        FilePos place = {corner.x + pos.x, corner.y + pos.y, corner.z + pos.z};
        if (!kind || !placement_add(placement, place, kind, error))
            return false;
    }
    return true;
}

bool litematic_read(Nbt root, Placement *placement, Error *error)
{
    Nbt regions = nbt_get(root, "Regions");
    NBT_EACH (region, regions) {
        if (!read_region(region, placement, error))
            return false;
    }
    return true;
}
