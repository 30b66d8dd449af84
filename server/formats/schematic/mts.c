// Luanti's .mts: a header and names, then each node's name, chance and rotation, under zlib.
// Luanti's z runs north and ours south, so z is reversed to keep a build unmirrored.
#include "proto/wire.h"
#include "server/formats/compression/compression.h"
#include "server/formats/schematic/readers.h"

#include <string.h>

enum {
    LAST_VERSION = 4,
    NODE_SIZE = 4,
    CHANCE_MASK = 0x7F, // since version 4, whose top bit says to replace what is there
};

static const char magic[] = "MTSM";

bool mts_is_likely(Bytes file)
{
    return file.size >= strlen(magic) && memcmp(file.data, magic, strlen(magic)) == 0;
}

static Bytes take(Wire *wire, size_t size)
{
    Bytes bytes;
    wire_bytes(wire, &bytes, size);
    return bytes;
}

static uint16_t take_short(Wire *wire)
{
    uint16_t value;
    wire_u16(wire, &value);
    return __builtin_bswap16(value);
}

// A node that has any chance of being there is placed. In version 1, a chance of zero meant always.
static bool never_placed(int version, uint8_t chance)
{
    return version > 1 && (version < 4 ? chance : chance & CHANCE_MASK) == 0;
}

static bool read_nodes(Bytes nodes, int version, FilePos size, Placement *placement, Error *error)
{
    size_t volume = file_pos_volume(size);
    if (nodes.size < volume * NODE_SIZE)
        return too_few_blocks(error);
    const uint8_t *chances = nodes.data + volume * 2;
    for (size_t i = 0; i < volume; i++) {
        BlockKind *kind = placement_look_up(placement, big_endian(nodes.data + i * 2, 2), error);
        if (!kind)
            return false;
        if (kind->is_air || never_placed(version, chances[i]))
            continue;
        int64_t row = (int64_t)i / size.x;
        FilePos pos = {(int64_t)i % size.x, row % size.y, -(row / size.y)};
        if (!placement_add(placement, pos, kind, error))
            return false;
    }
    return true;
}

bool mts_read(Bytes file, Buffer *nodes, Placement *placement, Error *error)
{
    Wire wire = wire_reader(file);
    take(&wire, strlen(magic));
    int version = take_short(&wire);
    if (!wire.failed && (version < 1 || version > LAST_VERSION))
        return error_set(error, "it is a Luanti schematic of version %d, and 1 to %d are known",
                         version, LAST_VERSION);
    FilePos size;
    size.x = take_short(&wire);
    size.y = take_short(&wire);
    size.z = take_short(&wire);
    if (!placement_begin_region(placement, size, error))
        return false;
    if (version >= 3)
        take(&wire, (size_t)size.y); // each layer's chance
    for (int index = 0, count = take_short(&wire); index < count && !wire.failed; index++) {
        Bytes name = take(&wire, take_short(&wire));
        if (!placement_define(placement, index, census_find_luanti(&placement->census, name),
                              error))
            return false;
    }
    if (wire.failed)
        return error_set(error, "it is truncated: its header ends early");
    return (nodes->count || compression_inflate(wire.in, SCHEMATIC_MAX_UNPACKED, nodes, error)) &&
           read_nodes(buffer_bytes(nodes), version, size, placement, error);
}
