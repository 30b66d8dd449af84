// Strict parsers for what people type in flags, settings and commands.
//
// Spaces around a value are allowed; anything else beside it is an error. Messages quote the text
// and say what was expected, and the caller adds where it came from with error_wrap. On failure
// the result is unspecified. Any thread may call these.
#pragma once

#include "common/error.h"

enum {
    HOST_NAME_SIZE = 256,
};

// Decimal, from `min` to `max` inclusive.
bool parse_int(const char *text, int min, int max, int *value, Error *error);
bool parse_int64(const char *text, int64_t min, int64_t max, int64_t *value, Error *error);
bool parse_number(const char *text, double min, double max, double *value, Error *error);
// Any 64-bit number. A negative one stands for its two's complement.
bool parse_seed(const char *text, uint64_t *seed, Error *error);
// on, off, true, false, yes, no, 1 or 0, in any letter case.
bool parse_bool(const char *text, bool *value, Error *error);
// The index in a list that ends in NULL, whatever the letter case.
bool parse_choice(const char *text, const char *const *choices, int *index, Error *error);

// As many comma-separated values as `form` names: "X,Y,Z" asks for three.
bool parse_ints(const char *text, const char *form, int32_t *values, Error *error);
bool parse_numbers(const char *text, const char *form, double *values, Error *error);

// WxH, each from 1 to `max`.
bool parse_size(const char *text, int max, int *width, int *height, Error *error);
// HH:MM, as minutes since midnight.
bool parse_time_of_day(const char *text, int *minutes, Error *error);
// HOST[:PORT]. Without a port, *port keeps its value.
bool parse_address(const char *text, char host[HOST_NAME_SIZE], uint16_t *port, Error *error);

// Finds the word that somebody probably meant: start from {.typed = text} and offer each candidate.
typedef struct {
    const char *typed;
    const char *nearest; // NULL until one is offered
    int distance;        // in single-letter changes
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);
