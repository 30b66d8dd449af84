// Where all players were at the start of a round of presence, laid out for scanning. It is the
// server's, and server/players/presence.c fills it.
#pragma once

#include "common/bytes.h"

enum {
    // Those who move fall into this many classes in each round; see presence.c. One more follows,
    // of those who stand still.
    TURN_CLASSES = 5,
};

typedef struct {
    float x, y, z, w;
    uint32_t id;
    uint32_t figure; // its offset in `figures`
    uint8_t size;    // of that
    uint8_t turn_class;
    bool at_home; // which makes it a figure without a slice
} Sighting;

typedef struct {
    uint32_t round;
    double next_round;
    ARRAY(Sighting) sightings; // by class, and then from west to east
    uint32_t class_starts[TURN_CLASSES + 1];
    Buffer figures;       // each encoded once for all its viewers
    Buffer at_home, away; // scratch
    size_t lamp_turn;     // the session whose hand lamp is looked at first
} Whereabouts;

static inline void whereabouts_free(Whereabouts *whereabouts)
{
    ARRAY_FREE(&whereabouts->sightings);
    ARRAY_FREE(&whereabouts->figures);
    ARRAY_FREE(&whereabouts->at_home);
    ARRAY_FREE(&whereabouts->away);
}
