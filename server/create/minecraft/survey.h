// Which of a Minecraft world's chunks are there, and how high their edges are: what a shore needs
// to know of chunks that other threads import. It remembers a fixed number, and reads any other.
#pragma once

#include "server/create/minecraft/plot.h"

enum {
    SOUNDINGS_ACROSS = 4, // of a chunk, from edge to edge
    SOUNDING_STEP = (ANVIL_SIZE - 1) / (SOUNDINGS_ACROSS - 1),
};

typedef struct {
    int16_t height; // of the ground
    Material material;
    bool is_sunken; // below the sea's level, yet dry
} Sounding;

typedef struct {
    AnvilState state;
    Sounding soundings[SOUNDINGS_ACROSS][SOUNDINGS_ACROSS]; // by z and x, if it is finished
} Outline;

// Any thread may use it. Its creator destroys it, after its surveyors.
typedef struct Survey Survey;
// One thread's means of reading chunks for it.
typedef struct Surveyor Surveyor;

Survey *survey_create(void);
void survey_destroy(Survey *survey);
// Saves reading a chunk again. The plot matters only if the chunk is finished.
void survey_record(Survey *survey, AnvilPos pos, AnvilState state, const Plot *plot);
// False unless it is remembered.
bool survey_recall(Survey *survey, AnvilPos pos, Outline *outline);

// It borrows all three.
Surveyor *surveyor_create(Survey *survey, RegionReader *reader, const BlockTable *table);
void surveyor_destroy(Surveyor *surveyor);
Outline surveyor_outline(Surveyor *surveyor, AnvilPos pos);
