// Reads text however an editor or a shell saved it, from a file or as it arrives.
//
// What comes out is UTF-8 without byte-order marks, no-break spaces or NULs, and every line of it
// ends in '\n'. UTF-16 and UTF-32 are converted. A NUL follows the text but is not counted.
#pragma once

#include "common/bytes.h"
#include "common/error.h"

enum {
    TEXT_MAX_SIZE = MIB, // bytes: of a file, or of one line of a stream
};

// Fills an empty buffer. The caller frees it, also after a failure.
bool textfile_read(const char *path, Buffer *text, Error *error);

// Starts as all zeros. Its owner frees it, and one thread at a time may use it.
typedef struct {
    const char *encoding; // once the first bytes have told
    Buffer raw;           // a character that has yet to arrive whole
    Buffer line;          // likewise, decoded
    bool after_return;    // so that a '\n' next belongs to the line that has just ended
} TextDecoder;

// Appends the lines that these bytes complete. No bytes mean the end of the text. After a failure,
// `text` has the lines before the fault.
bool text_decoder_feed(TextDecoder *decoder, Bytes bytes, Buffer *text, Error *error);
void text_decoder_free(TextDecoder *decoder);
