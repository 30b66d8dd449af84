// Little-endian fields, read with bounds checks or written, by the same calls.
//
// One function describes a layout for both directions, so a reader cannot drift from its writer.
// After the first failure every read yields zeros: check `failed` once, at the end.
#pragma once

#include "common/bytes.h"

typedef struct {
    Buffer *out; // NULL when reading
    Bytes in;    // what is left to read
    bool failed;
} Wire;

static inline Wire wire_reader(Bytes bytes)
{
    return (Wire){.in = bytes};
}

static inline Wire wire_writer(Buffer *buffer)
{
    return (Wire){.out = buffer};
}

// True while a reader has not failed and has bytes left.
static inline bool wire_has_more(const Wire *wire)
{
    return !wire->failed && wire->in.size > 0;
}

// Fails a reader unless a condition on what it has read holds.
static inline void wire_require(Wire *wire, bool condition)
{
    wire->failed |= !wire->out && !condition;
}

void wire_u8(Wire *wire, uint8_t *value);
void wire_u16(Wire *wire, uint16_t *value);
void wire_u32(Wire *wire, uint32_t *value);
void wire_i32(Wire *wire, int32_t *value);
void wire_bool(Wire *wire, bool *value);
// Readers refuse infinities and NaNs.
void wire_f32(Wire *wire, float *value);
void wire_f64(Wire *wire, double *value);
// Seven bits a byte, lowest first; the top bit says that more follow.
void wire_varint(Wire *wire, uint64_t *value);
// A 16-bit length, then the bytes. Readers refuse a NUL, and text that does not fit `size`.
void wire_string(Wire *wire, char *text, size_t size);
// Exactly `size` bytes. A reader's result points into its input.
void wire_bytes(Wire *wire, Bytes *bytes, size_t size);
// A varint length, then the bytes.
void wire_block(Wire *wire, Bytes *bytes);

// Maps 0, -1, 1, -2, ... to 0, 1, 2, 3, ..., so that small numbers of either sign stay short.
static inline uint32_t zigzag(int32_t value)
{
    return (uint32_t)value << 1 ^ (value < 0 ? UINT32_MAX : 0);
}

static inline int32_t unzigzag(uint32_t value)
{
    return (int32_t)(value >> 1) ^ -(int32_t)(value & 1);
}
