// Minecraft's Named Binary Tags, in Java Edition's big-endian form. Any thread may call these.
//
// A document is checked once, and then read in place through views, so reading allocates nothing.
// Asking a tag for what it does not have gives an absent tag, zero or no bytes: never a failure.
#pragma once

#include "common/bytes.h"
#include "common/error.h"

enum {
    NBT_MAX_DEPTH = 512, // of lists and compounds, as in Minecraft
};

typedef enum {
    NBT_ABSENT, // which in a file ends a compound
    NBT_BYTE,
    NBT_SHORT,
    NBT_INT,
    NBT_LONG,
    NBT_FLOAT,
    NBT_DOUBLE,
    NBT_BYTE_ARRAY,
    NBT_STRING,
    NBT_LIST,
    NBT_COMPOUND,
    NBT_INT_ARRAY,
    NBT_LONG_ARRAY,
} NbtType;

// A view into the document's bytes.
typedef struct {
    NbtType type;
    Bytes name; // empty in a list
    Bytes payload;
} Nbt;

// Safe on any bytes. The root is a compound, and what follows it is ignored.
bool nbt_parse(Bytes document, Nbt *root, Error *error);

// A compound's member.
Nbt nbt_get(Nbt compound, const char *name);
bool nbt_is_named(Nbt tag, const char *name);
// The first member of a compound or item of a list, and the one after `previous`.
Nbt nbt_first(Nbt parent);
Nbt nbt_next(Nbt parent, Nbt previous);

#define NBT_EACH(child, parent) \
    for (Nbt child = nbt_first(parent); child.type; child = nbt_next(parent, child))

bool nbt_is_integer(Nbt tag);
// Of any width.
int64_t nbt_integer(Nbt tag);
// The elements of a string or an array, if the tag is of that type.
Bytes nbt_contents(Nbt tag, NbtType type);
bool nbt_string_is(Nbt tag, const char *text);

// A number of up to 8 bytes.
static inline uint64_t big_endian(const uint8_t *bytes, size_t size)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | bytes[i];
    return value;
}

// Indexes of a few bits each, packed into the elements of a long array from the lowest bit up.
typedef struct {
    Bytes longs;
    int bits;   // from 1 to 32
    bool spans; // an index may lie across two longs; otherwise their top bits go unused
} NbtIndexes;

// The bits that number a palette's entries, but no fewer than `least`.
int nbt_index_bits(size_t palette_size, int least);
// The size in bytes of the longs that hold so many indexes.
size_t nbt_indexes_size(NbtIndexes indexes, size_t count);
// The longs must hold them.
void nbt_indexes_unpack(NbtIndexes indexes, size_t first, size_t count, uint32_t *values);

// Writing appends to a buffer. In a list, `name` is NULL.
void big_endian_put(Buffer *out, uint64_t value, size_t size);
void nbt_put_integer(Buffer *out, const char *name, NbtType type, int64_t value);
// A string or an array, from its elements' bytes.
void nbt_put_contents(Buffer *out, const char *name, NbtType type, Bytes contents);
void nbt_put_string(Buffer *out, const char *name, const char *text);
// Its items must follow.
void nbt_put_list(Buffer *out, const char *name, NbtType item_type, size_t count);
// A compound's members go between these.
void nbt_begin(Buffer *out, const char *name);
void nbt_end(Buffer *out);
