#include "proto/wire.h"

#include <math.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "fields are copied as they lie in memory");

// Where the size is a constant, this comes to a test and a store.
static inline void put(Buffer *out, const void *value, size_t size)
{
    if (size == 0 || out->count + size > out->capacity) {
        buffer_append(out, value, size);
        return;
    }
    memcpy(out->items + out->count, value, size);
    out->count += size;
}

void wire_bytes(Wire *wire, Bytes *bytes, size_t size)
{
    if (wire->out) {
        put(wire->out, bytes->data, size);
        return;
    }
    wire_require(wire, size <= wire->in.size);
    *bytes = (Bytes){wire->in.data, wire->failed ? 0 : size};
    if (bytes->size > 0)
        wire->in = (Bytes){wire->in.data + size, wire->in.size - size};
}

static inline void field(Wire *wire, void *value, size_t size)
{
    if (wire->out && !wire->failed) {
        put(wire->out, value, size);
        return;
    }
    Bytes bytes = {value, size};
    wire_bytes(wire, &bytes, size);
    if (wire->failed)
        memset(value, 0, size);
    else if (!wire->out && size > 0)
        memcpy(value, bytes.data, size);
}

void wire_u8(Wire *wire, uint8_t *value)
{
    field(wire, value, sizeof *value);
}

void wire_u16(Wire *wire, uint16_t *value)
{
    field(wire, value, sizeof *value);
}

void wire_u32(Wire *wire, uint32_t *value)
{
    field(wire, value, sizeof *value);
}

void wire_i32(Wire *wire, int32_t *value)
{
    field(wire, value, sizeof *value);
}

void wire_bool(Wire *wire, bool *value)
{
    uint8_t byte = wire->out && *value;
    wire_u8(wire, &byte);
    *value = byte != 0;
}

void wire_f32(Wire *wire, float *value)
{
    field(wire, value, sizeof *value);
    wire_require(wire, isfinite(*value));
}

void wire_f64(Wire *wire, double *value)
{
    field(wire, value, sizeof *value);
    wire_require(wire, isfinite(*value));
}

void wire_varint(Wire *wire, uint64_t *value)
{
    if (wire->out) {
        uint64_t rest = *value;
        for (; rest > 0x7F; rest >>= 7)
            put(wire->out, &(uint8_t){(uint8_t)(rest | 0x80)}, 1);
        put(wire->out, &(uint8_t){(uint8_t)rest}, 1);
        return;
    }
    *value = 0;
    for (int shift = 0; shift < 64 && wire_has_more(wire); shift += 7) {
        uint8_t byte = *wire->in.data++;
        wire->in.size--;
        *value |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80)
            return;
    }
    wire->failed = true;
    *value = 0;
}

void wire_string(Wire *wire, char *text, size_t size)
{
    uint16_t length = wire->out ? (uint16_t)strnlen(text, size - 1) : 0;
    wire_u16(wire, &length);
    wire_require(wire, length < size);
    if (wire->failed)
        length = 0;
    field(wire, text, length);
    text[length] = '\0';
    wire_require(wire, strlen(text) == length);
}

void wire_block(Wire *wire, Bytes *bytes)
{
    uint64_t size = wire->out ? bytes->size : 0;
    wire_varint(wire, &size);
    wire_bytes(wire, bytes, size);
}
