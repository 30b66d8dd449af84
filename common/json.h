// Writing JSON. Numbers and punctuation are plain buffer_printf; only strings need care.
#pragma once

#include "common/bytes.h"

// Appends a quoted string. Bytes that are not UTF-8 become U+FFFD.
void json_string(Buffer *json, const char *text);
