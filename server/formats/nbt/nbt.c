#include "server/formats/nbt/nbt.h"

#include <endian.h>
#include <string.h>

enum {
    NAME_LENGTH_SIZE = 2,
    COUNT_SIZE = 4,
    LIST_HEADER_SIZE = 1 + COUNT_SIZE,
    LONG_BITS = 64,
    NIBBLES = LONG_BITS / 4, // in a long
};

// A payload is one element, or a count and so many elements. Lists and compounds are neither.
static const struct {
    uint8_t count_size, element_size;
} layouts[] = {
    [NBT_BYTE] = {0, 1},
    [NBT_SHORT] = {0, 2},
    [NBT_INT] = {0, 4},
    [NBT_LONG] = {0, 8},
    [NBT_FLOAT] = {0, 4},
    [NBT_DOUBLE] = {0, 8},
    [NBT_BYTE_ARRAY] = {COUNT_SIZE, 1},
    [NBT_STRING] = {NAME_LENGTH_SIZE, 1},
    [NBT_INT_ARRAY] = {COUNT_SIZE, 4},
    [NBT_LONG_ARRAY] = {COUNT_SIZE, 8},
};

typedef struct {
    const uint8_t *at, *end;
    const char *fault; // once there is one, nothing more is read
} Cursor;

static inline bool skip(Cursor *cursor, uint64_t size)
{
    if (!cursor->fault && size > (uint64_t)(cursor->end - cursor->at))
        cursor->fault = "it is truncated: its tags end early";
    if (!cursor->fault)
        cursor->at += size;
    return !cursor->fault;
}

static inline uint64_t take_number(Cursor *cursor, size_t size)
{
    return skip(cursor, size) ? big_endian(cursor->at - size, size) : 0;
}

static NbtType take_type(Cursor *cursor)
{
    uint64_t type = take_number(cursor, 1);
    if (type < COUNT_OF(layouts))
        return (NbtType)type;
    cursor->fault = "it is damaged: a tag is of no known type";
    return NBT_ABSENT;
}

static Nbt take_member(Cursor *cursor, int depth);

static Nbt take_payload(Cursor *cursor, NbtType type, int depth)
{
    const uint8_t *start = cursor->at;
    if (depth > NBT_MAX_DEPTH) {
        cursor->fault = "its tags are nested too deep";
    } else if (type == NBT_COMPOUND) {
        while (take_member(cursor, depth + 1).type)
            continue;
    } else if (type == NBT_LIST) {
        NbtType item_type = take_type(cursor);
        int32_t count = (int32_t)take_number(cursor, COUNT_SIZE);
        for (int32_t i = 0; item_type && i < count && !cursor->fault; i++)
            take_payload(cursor, item_type, depth + 1);
    } else {
        size_t count_size = layouts[type].count_size;
        uint64_t count = count_size ? take_number(cursor, count_size) : 1;
        skip(cursor, count * layouts[type].element_size);
    }
    return (Nbt){.type = cursor->fault ? NBT_ABSENT : type,
                 .payload = {start, (size_t)(cursor->at - start)}};
}

static Nbt take_member(Cursor *cursor, int depth)
{
    NbtType type = take_type(cursor);
    if (!type)
        return (Nbt){0};
    size_t length = take_number(cursor, NAME_LENGTH_SIZE);
    Bytes name = {cursor->at, length};
    skip(cursor, length);
    Nbt tag = take_payload(cursor, type, depth);
    tag.name = name;
    return tag;
}

bool nbt_parse(Bytes document, Nbt *root, Error *error)
{
    if (document.size == 0 || document.data[0] != NBT_COMPOUND)
        return error_set(error, "it does not hold Minecraft's tags (NBT)");
    Cursor cursor = {document.data, document.data + document.size, NULL};
    *root = take_member(&cursor, 1);
    return !cursor.fault || error_set(error, "%s", cursor.fault);
}

static Nbt child_at(Nbt parent, const uint8_t *at)
{
    Cursor cursor = {at, parent.payload.data + parent.payload.size, NULL};
    if (parent.type == NBT_COMPOUND)
        return take_member(&cursor, 0);
    return take_payload(&cursor, (NbtType)parent.payload.data[0], 0);
}

Nbt nbt_first(Nbt parent)
{
    if (parent.type != NBT_COMPOUND && parent.type != NBT_LIST)
        return (Nbt){0};
    return child_at(parent, parent.payload.data + (parent.type == NBT_LIST ? LIST_HEADER_SIZE : 0));
}

Nbt nbt_next(Nbt parent, Nbt previous)
{
    return child_at(parent, previous.payload.data + previous.payload.size);
}

static bool spells(Bytes bytes, const char *text)
{
    return bytes_equal(bytes, (Bytes){(const uint8_t *)text, strlen(text)});
}

bool nbt_is_named(Nbt tag, const char *name)
{
    return spells(tag.name, name);
}

Nbt nbt_get(Nbt compound, const char *name)
{
    NBT_EACH (member, compound) {
        if (nbt_is_named(member, name))
            return member;
    }
    return (Nbt){0};
}

bool nbt_is_integer(Nbt tag)
{
    return tag.type >= NBT_BYTE && tag.type <= NBT_LONG;
}

int64_t nbt_integer(Nbt tag)
{
    if (!nbt_is_integer(tag))
        return 0;
    uint64_t value = tag.payload.data[0] & 0x80 ? UINT64_MAX : 0; // the sign
    for (size_t i = 0; i < tag.payload.size; i++)
        value = value << 8 | tag.payload.data[i];
    return (int64_t)value;
}

Bytes nbt_contents(Nbt tag, NbtType type)
{
    size_t header = layouts[type].count_size;
    if (tag.type != type)
        return (Bytes){0};
    return (Bytes){tag.payload.data + header, tag.payload.size - header};
}

bool nbt_string_is(Nbt tag, const char *text)
{
    return tag.type == NBT_STRING && spells(nbt_contents(tag, NBT_STRING), text);
}

int nbt_index_bits(size_t palette_size, int least)
{
    int bits = least;
    while ((size_t)1 << bits < palette_size)
        bits++;
    return bits;
}

size_t nbt_indexes_size(NbtIndexes indexes, size_t count)
{
    size_t per_long = LONG_BITS / indexes.bits;
    size_t longs = indexes.spans ? (count * indexes.bits + LONG_BITS - 1) / LONG_BITS
                                 : (count + per_long - 1) / per_long;
    return longs * sizeof(uint64_t);
}

static uint64_t long_at(Bytes longs, size_t index)
{
    uint64_t value;
    memcpy(&value, longs.data + index * sizeof value, sizeof value);
    return be64toh(value);
}

static void unpack_spanning(Bytes longs, size_t bits, size_t first, size_t count, uint32_t *values)
{
    uint64_t mask = ((uint64_t)1 << bits) - 1;
    for (size_t i = 0, bit = first * bits; i < count; i++, bit += bits) {
        size_t room = LONG_BITS - bit % LONG_BITS;
        uint64_t value = long_at(longs, bit / LONG_BITS) >> bit % LONG_BITS;
        if (room < bits)
            value |= long_at(longs, bit / LONG_BITS + 1) << room;
        values[i] = (uint32_t)(value & mask);
    }
}

static void unpack_padded(Bytes longs, size_t bits, size_t first, size_t count, uint32_t *values)
{
    uint64_t mask = ((uint64_t)1 << bits) - 1;
    size_t per_long = LONG_BITS / bits, skipped = first % per_long;
    for (size_t i = 0, next = first / per_long; i < count; skipped = 0) {
        uint64_t rest = long_at(longs, next++) >> skipped * bits;
        for (size_t end = MIN(i + per_long - skipped, count); i < end; i++, rest >>= bits)
            values[i] = (uint32_t)(rest & mask);
    }
}

// Four bits is the usual width, and whole longs of it unroll.
static void unpack_nibbles(Bytes longs, size_t first, size_t count, uint32_t *values)
{
    for (size_t i = 0; i < count; i += NIBBLES) {
        uint64_t word = long_at(longs, (first + i) / NIBBLES);
#pragma GCC unroll 16
        for (int nibble = 0; nibble < NIBBLES; nibble++)
            values[i + nibble] = word >> 4 * nibble & 15;
    }
}

void nbt_indexes_unpack(NbtIndexes indexes, size_t first, size_t count, uint32_t *values)
{
    if (indexes.bits == 4 && first % NIBBLES == 0 && count % NIBBLES == 0)
        unpack_nibbles(indexes.longs, first, count, values);
    else if (indexes.spans)
        unpack_spanning(indexes.longs, (size_t)indexes.bits, first, count, values);
    else
        unpack_padded(indexes.longs, (size_t)indexes.bits, first, count, values);
}

void big_endian_put(Buffer *out, uint64_t value, size_t size)
{
    uint8_t *bytes = buffer_extend(out, size);
    for (size_t i = size; i-- > 0; value >>= 8)
        bytes[i] = (uint8_t)value;
}

static void put_header(Buffer *out, const char *name, NbtType type)
{
    if (!name)
        return;
    big_endian_put(out, type, 1);
    big_endian_put(out, strlen(name), NAME_LENGTH_SIZE);
    buffer_append(out, name, strlen(name));
}

void nbt_put_integer(Buffer *out, const char *name, NbtType type, int64_t value)
{
    put_header(out, name, type);
    big_endian_put(out, (uint64_t)value, layouts[type].element_size);
}

void nbt_put_contents(Buffer *out, const char *name, NbtType type, Bytes contents)
{
    put_header(out, name, type);
    big_endian_put(out, contents.size / layouts[type].element_size, layouts[type].count_size);
    buffer_append(out, contents.data, contents.size);
}

void nbt_put_string(Buffer *out, const char *name, const char *text)
{
    nbt_put_contents(out, name, NBT_STRING, (Bytes){(const uint8_t *)text, strlen(text)});
}

void nbt_put_list(Buffer *out, const char *name, NbtType item_type, size_t count)
{
    put_header(out, name, NBT_LIST);
    big_endian_put(out, item_type, 1);
    big_endian_put(out, count, COUNT_SIZE);
}

void nbt_begin(Buffer *out, const char *name)
{
    put_header(out, name, NBT_COMPOUND);
}

void nbt_end(Buffer *out)
{
    big_endian_put(out, NBT_ABSENT, 1);
}
