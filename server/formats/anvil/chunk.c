#include "server/formats/anvil/chunk.h"

#include <string.h>

enum {
    SECTION_VOLUME = ANVIL_AREA * ANVIL_SIZE,
    LEAST_BITS = 4,
    NOT_IN_PALETTE = 0xFF, // which is no material
};

// The members that matter of a chunk or a section, whichever way its version spells them.
typedef struct {
    Nbt level, status, retrogen, sections;
    Nbt y, states, palette, indexes, ids, high_ids, data;
} Members;

// One walk finds them all, since passing over a member costs as much as reading it.
static void gather(Nbt compound, Members *members)
{
    const struct {
        const char *name;
        Nbt *tag;
    } wanted[] = {
        {"Level", &members->level},
        {"Status", &members->status},
        {"Sections", &members->sections},
        {"sections", &members->sections},
        {"below_zero_retrogen", &members->retrogen},
        {"Y", &members->y},
        {"block_states", &members->states},
        {"Palette", &members->palette},
        {"palette", &members->palette},
        {"BlockStates", &members->indexes},
        {"data", &members->indexes},
        {"Blocks", &members->ids},
        {"Add", &members->high_ids},
        {"Data", &members->data},
    };
    NBT_EACH (member, compound) {
        for (size_t i = 0; i < COUNT_OF(wanted); i++) {
            if (member.name.size && member.name.data[0] == (uint8_t)wanted[i].name[0] &&
                nbt_is_named(member, wanted[i].name))
                *wanted[i].tag = member;
        }
    }
}

static bool is_finished(const Members *members)
{
    // Before 1.13 there was no status, and 1.13 had names of its own.
    static const char *const finished[] = {"minecraft:full", "full", "postprocessed", "fullchunk"};
    for (size_t i = 0; i < COUNT_OF(finished); i++) {
        if (nbt_string_is(members->status, finished[i]))
            return true;
    }
    // A finished chunk that 1.18 has yet to deepen is marked as unfinished meanwhile.
    Nbt was = nbt_get(members->retrogen, "target_status");
    return !members->status.type || nbt_string_is(was, "heightmaps") ||
           nbt_string_is(was, "minecraft:heightmaps") || nbt_string_is(was, "spawn") ||
           nbt_string_is(was, "minecraft:spawn");
}

static bool is_reported(const BlockKind *kind)
{
    return !kind->is_air && (!kind->known || kind->material == MATERIAL_AIR);
}

static int nibble(Bytes nibbles, int index)
{
    return nibbles.size ? nibbles.data[index / 2] >> index % 2 * 4 & 15 : 0;
}

static bool read_numbered(const Members *section, BlockCensus *census, Material *blocks,
                          Error *error)
{
    Bytes ids = nbt_contents(section->ids, NBT_BYTE_ARRAY);
    Bytes high = nbt_contents(section->high_ids, NBT_BYTE_ARRAY);
    Bytes data = nbt_contents(section->data, NBT_BYTE_ARRAY);
    if (ids.size != SECTION_VOLUME || (high.size && high.size != SECTION_VOLUME / 2) ||
        (data.size && data.size != SECTION_VOLUME / 2))
        return error_set(error, "a section has the wrong number of blocks");
    BlockKind *kind = census_find_number(census, 0, 0);
    for (int i = 0, previous = 0; i < SECTION_VOLUME; i++) {
        int number = nibble(high, i) << 12 | ids.data[i] << 4 | nibble(data, i);
        if (number != previous)
            kind = census_find_number(census, number >> 4, number & 15);
        previous = number;
        kind->count++;
        blocks[i] = kind->material;
    }
    return true;
}

static bool read_paletted(const Members *section, BlockCensus *census, Material *blocks,
                          Error *error)
{
    BlockKind *kinds[SECTION_VOLUME];
    Material materials[SECTION_VOLUME];
    uint32_t count = 0;
    bool reported[SECTION_VOLUME], reports = false;
    NBT_EACH (entry, section->palette) {
        if (count == SECTION_VOLUME)
            return error_set(error, "a section's palette is longer than the section");
        kinds[count] = census_find_tag(census, entry);
        materials[count] = kinds[count]->material;
        reported[count] = is_reported(kinds[count]);
        reports |= reported[count++];
    }
    if (count == 1) {
        kinds[0]->count += SECTION_VOLUME;
        memset(blocks, materials[0], SECTION_VOLUME);
        return true;
    }

    // Until 1.16 indexes spanned longs, which shows in their size wherever it makes a difference.
    NbtIndexes indexes = {nbt_contents(section->indexes, NBT_LONG_ARRAY),
                          nbt_index_bits(count, LEAST_BITS), .spans = false};
    indexes.spans = indexes.longs.size != nbt_indexes_size(indexes, SECTION_VOLUME);
    if (indexes.longs.size != nbt_indexes_size(indexes, SECTION_VOLUME))
        return error_set(error, "a section has the wrong number of blocks");
    uint32_t values[SECTION_VOLUME];
    nbt_indexes_unpack(indexes, 0, SECTION_VOLUME, values);
    // One pass serves, since no index of so few bits reaches past the array.
    memset(materials + count, NOT_IN_PALETTE, ((size_t)1 << indexes.bits) - count);
    for (int i = 0; i < SECTION_VOLUME; i++)
        blocks[i] = materials[values[i]];
    const Material *stray = memchr(blocks, NOT_IN_PALETTE, SECTION_VOLUME);
    if (stray)
        return error_set(error, "a section's palette lacks entry %u", values[stray - blocks]);
    for (int i = 0; reports && i < SECTION_VOLUME; i++) {
        if (reported[values[i]])
            kinds[values[i]]->count++;
    }
    return true;
}

static Material *section_at(AnvilChunk *chunk, int y)
{
    return (Material *)chunk->layers + (size_t)(y - ANVIL_MIN_Y) * ANVIL_AREA;
}

// Widens the chunk to hold a section, with air in any that it skips.
static Material *make_room(AnvilChunk *chunk, int y)
{
    if (y < chunk->bottom)
        memset(section_at(chunk, y), MATERIAL_AIR, (size_t)(chunk->bottom - y) * ANVIL_AREA);
    if (y > chunk->top)
        memset(section_at(chunk, chunk->top), MATERIAL_AIR, (size_t)(y - chunk->top) * ANVIL_AREA);
    chunk->bottom = MIN(chunk->bottom, y);
    chunk->top = MAX(chunk->top, y + ANVIL_SIZE);
    return section_at(chunk, y);
}

static bool read_section(Nbt tag, BlockCensus *census, AnvilChunk *chunk, Error *error)
{
    Members section = {0};
    gather(tag, &section);
    gather(section.states, &section);
    if (!section.palette.type && !section.ids.type)
        return true; // it holds only light
    if (!nbt_is_integer(section.y))
        return error_set(error, "a section has no height");
    int64_t number = nbt_integer(section.y);
    if (number < ANVIL_FIRST_SECTION || number >= ANVIL_END_SECTION)
        return true;
    Material *blocks = make_room(chunk, (int)number * ANVIL_SIZE);
    return section.palette.type ? read_paletted(&section, census, blocks, error)
                                : read_numbered(&section, census, blocks, error);
}

AnvilState anvil_chunk_decode(Bytes tags, BlockCensus *census, AnvilChunk *chunk, Error *error)
{
    static const Material only_air[ANVIL_AREA];
    Nbt root;
    if (!nbt_parse(tags, &root, error))
        return ANVIL_DAMAGED;
    Members members = {0};
    gather(root, &members);
    gather(members.level, &members); // where they all were before 1.18
    if (!is_finished(&members))
        return ANVIL_UNFINISHED;
    if (members.sections.type != NBT_LIST) {
        error_set(error, "it has no sections of blocks");
        return ANVIL_DAMAGED;
    }
    chunk->bottom = chunk->top = 0;
    NBT_EACH (section, members.sections) {
        if (!read_section(section, census, chunk, error))
            return ANVIL_DAMAGED;
    }
    while (chunk->top > chunk->bottom &&
           memcmp(anvil_layer(chunk, chunk->top - 1), only_air, ANVIL_AREA) == 0)
        chunk->top--;
    return ANVIL_FINISHED;
}
