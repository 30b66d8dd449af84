// Sponge's .schem, which WorldEdit reads and writes: a palette of block states, and varint indexes.
//
// Several of our materials become the same block. So a file of ours also has Metadata.Farfield,
// with a palette of materials and a byte for each block, which other programs pass over.
#include "proto/wire.h"
#include "server/formats/compression/compression.h"
#include "server/formats/schematic/readers.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    LAST_VERSION = 3,
    WRITTEN_VERSION = 2,         // which every WorldEdit 7 reads
    WRITTEN_DATA_VERSION = 3465, // Minecraft 1.20.1
};

typedef struct {
    Bytes indexes;
    struct {
        BlockKind exact;
        const BlockKind *written_as; // NULL for an index that names no material of ours
    } palette[MATERIAL_ID_COUNT];
} OurMaterials;

static void read_our_materials(Nbt schematic, BlockCensus *census, OurMaterials *ours)
{
    Nbt tag = nbt_get(nbt_get(schematic, "Metadata"), "Farfield");
    Nbt palette = nbt_get(tag, "Palette");
    ours->indexes = nbt_contents(nbt_get(tag, "Data"), NBT_BYTE_ARRAY);
    NBT_EACH (entry, palette) {
        char name[BLOCK_NAME_SIZE];
        snprintf(name, sizeof name, "%.*s", (int)entry.name.size,
                 entry.name.size ? (const char *)entry.name.data : "");
        uint8_t index = (uint8_t)nbt_integer(entry);
        Material material;
        if (!material_from_name(name, &material) || material == MATERIAL_AIR)
            continue;
        snprintf(name, sizeof name, "minecraft:%s", minecraft_state_of_material(material));
        ours->palette[index].exact.material = material;
        ours->palette[index].written_as =
            census_find_state(census, (Bytes){(const uint8_t *)name, strlen(name)});
    }
}

// A block that another program has changed since is no longer what our material was written as.
static BlockKind *prefer_ours(OurMaterials *ours, size_t number, BlockKind *kind)
{
    if (number >= ours->indexes.size)
        return kind;
    uint8_t index = ours->indexes.data[number];
    return ours->palette[index].written_as == kind ? &ours->palette[index].exact : kind;
}

static bool read_blocks(Bytes indexes, FilePos size, OurMaterials *ours, Placement *placement,
                        Error *error)
{
    Wire wire = wire_reader(indexes);
    FilePos pos = {0};
    for (size_t i = 0, volume = file_pos_volume(size); i < volume; i++, file_pos_step(&pos, size)) {
        uint64_t index;
        wire_varint(&wire, &index);
        if (wire.failed)
            return too_few_blocks(error);
        BlockKind *kind = placement_look_up(placement, index, error);
        if (!kind || !placement_add(placement, pos, prefer_ours(ours, i, kind), error))
            return false;
    }
    return true;
}

bool sponge_read(Nbt schematic, Placement *placement, Error *error)
{
    Nbt version_tag = nbt_get(schematic, "Version"); // which early writers left out
    int64_t version = version_tag.type ? nbt_integer(version_tag) : 1;
    if (version < 1 || version > LAST_VERSION)
        return error_set(error,
                         "it is a Sponge schematic of version %" PRId64 ", and 1 to %d are known",
                         version, LAST_VERSION);
    FilePos size = {0};
    if (!read_schematic_size(schematic, &size, error) ||
        !placement_begin_region(placement, size, error))
        return false;
    Nbt blocks = version < 3 ? schematic : nbt_get(schematic, "Blocks");
    if (!blocks.type)
        return true; // it may hold only biomes or entities
    Nbt palette = nbt_get(blocks, "Palette");
    NBT_EACH (entry, palette) {
        if (!placement_define(placement, nbt_integer(entry),
                              census_find_state(&placement->census, entry.name), error))
            return false;
    }
    OurMaterials *ours = NEW(OurMaterials);
    read_our_materials(schematic, &placement->census, ours);
    Nbt indexes = nbt_get(blocks, version < 3 ? "BlockData" : "Data");
    bool ok = read_blocks(nbt_contents(indexes, NBT_BYTE_ARRAY), size, ours, placement, error);
    free(ours);
    return ok;
}

// Every material in the set's box, in the file's order.
static Material *flatten(const VoxelSet *voxels, FilePos size)
{
    Material *materials = NEW_ARRAY(Material, file_pos_volume(size));
    VoxelPos min = voxels->box.min;
    MAP_EACH (slot, &voxels->chunks) {
        ChunkPos pos = chunk_of_key(slot->key);
        ARRAY_EACH (change, (const VoxelSetChunk *)slot->value) {
            VoxelPos voxel = chunk_voxel_at(pos, change->index);
            materials[((voxel.y - min.y) * size.z + voxel.z - min.z) * size.x + voxel.x - min.x] =
                change->material;
        }
    }
    return materials;
}

static void put_our_materials(Buffer *out, Bytes materials, const bool used[MATERIAL_ID_COUNT])
{
    nbt_begin(out, "Metadata");
    nbt_begin(out, "Farfield");
    nbt_begin(out, "Palette");
    for (int id = 0; id < MATERIAL_ID_COUNT; id++) {
        if (used[id] && material_exists((Material)id))
            nbt_put_integer(out, material_info((Material)id)->name, NBT_INT, id);
    }
    nbt_end(out);
    nbt_put_contents(out, "Data", NBT_BYTE_ARRAY, materials);
    nbt_end(out);
    nbt_end(out);
}

static void put_blocks(Buffer *out, Bytes materials, const bool used[MATERIAL_ID_COUNT])
{
    const char *states[MATERIAL_ID_COUNT];
    uint64_t index_of[MATERIAL_ID_COUNT] = {0};
    uint64_t count = 0;
    nbt_begin(out, "Palette");
    for (int id = 0; id < MATERIAL_ID_COUNT; id++) {
        if (!used[id])
            continue;
        const char *state = minecraft_state_of_material((Material)id);
        while (index_of[id] < count && strcmp(states[index_of[id]], state) != 0)
            index_of[id]++;
        if (index_of[id] == count) {
            char name[BLOCK_NAME_SIZE];
            snprintf(name, sizeof name, "minecraft:%s", state);
            nbt_put_integer(out, name, NBT_INT, (int64_t)count);
            states[count++] = state;
        }
    }
    nbt_end(out);
    nbt_put_integer(out, "PaletteMax", NBT_INT, (int64_t)count);

    Buffer indexes = {0};
    Wire wire = wire_writer(&indexes);
    for (size_t i = 0; i < materials.size; i++)
        wire_varint(&wire, &index_of[materials.data[i]]);
    nbt_put_contents(out, "BlockData", NBT_BYTE_ARRAY, buffer_bytes(&indexes));
    ARRAY_FREE(&indexes);
}

bool schematic_write(const VoxelSet *voxels, Buffer *file, Error *error)
{
    VoxelBox box = voxels->box;
    FilePos size = {box.max.x - box.min.x + 1, box.max.y - box.min.y + 1,
                    box.max.z - box.min.z + 1};
    if (!placement_begin_region(&(Placement){0}, size, error))
        return error_wrap(error, "that cannot be a schematic");
    Material *flat = flatten(voxels, size);
    Bytes materials = {flat, file_pos_volume(size)};
    bool used[MATERIAL_ID_COUNT] = {0};
    for (size_t i = 0; i < materials.size; i++)
        used[flat[i]] = true;

    static const uint8_t no_offset[3 * sizeof(int32_t)];
    Buffer tags = {0};
    nbt_begin(&tags, "Schematic");
    nbt_put_integer(&tags, "Version", NBT_INT, WRITTEN_VERSION);
    nbt_put_integer(&tags, "DataVersion", NBT_INT, WRITTEN_DATA_VERSION);
    nbt_put_integer(&tags, "Width", NBT_SHORT, size.x);
    nbt_put_integer(&tags, "Height", NBT_SHORT, size.y);
    nbt_put_integer(&tags, "Length", NBT_SHORT, size.z);
    nbt_put_contents(&tags, "Offset", NBT_INT_ARRAY, (Bytes){no_offset, sizeof no_offset});
    put_blocks(&tags, materials, used);
    nbt_put_list(&tags, "BlockEntities", NBT_COMPOUND, 0);
    put_our_materials(&tags, materials, used);
    nbt_end(&tags);
    free(flat);
    compression_gzip(buffer_bytes(&tags), file);
    ARRAY_FREE(&tags);
    return true;
}
