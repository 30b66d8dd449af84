#include "server/create/minecraft/survey.h"

#include <pthread.h>

enum {
    REMEMBERED_ACROSS = 128, // chunks, in a square
};

typedef struct {
    AnvilPos pos;
    Outline outline; // absent until it is used
} Entry;

struct Survey {
    pthread_mutex_t mutex;
    Entry entries[REMEMBERED_ACROSS][REMEMBERED_ACROSS];
};

struct Surveyor {
    Survey *survey;
    RegionReader *reader;
    BlockCensus census; // whose counts are not reported, since the import reads the chunks again
    AnvilChunk chunk;
    Plot plot;
};

Survey *survey_create(void)
{
    Survey *survey = NEW(Survey);
    pthread_mutex_init(&survey->mutex, NULL);
    return survey;
}

void survey_destroy(Survey *survey)
{
    pthread_mutex_destroy(&survey->mutex);
    free(survey);
}

static Entry *entry_at(Survey *survey, AnvilPos pos)
{
    return &survey->entries[pos.z & (REMEMBERED_ACROSS - 1)][pos.x & (REMEMBERED_ACROSS - 1)];
}

static Outline outline_of(AnvilState state, const Plot *plot)
{
    Outline outline = {.state = state};
    for (int z = 0; state == ANVIL_FINISHED && z < SOUNDINGS_ACROSS; z++) {
        for (int x = 0; x < SOUNDINGS_ACROSS; x++) {
            int column = (z * ANVIL_SIZE + x) * SOUNDING_STEP;
            Surface surface = plot->surfaces[column];
            // A floe is not the ground: the sea's bed goes on under it.
            if (surface.material == MATERIAL_ICE && surface.height == SEA_LEVEL) {
                while (!material_is_solid(plot_voxel(plot, column, --surface.height - 1)))
                    continue;
                surface.material = MATERIAL_SAND;
            }
            outline.soundings[z][x] =
                (Sounding){(int16_t)surface.height, surface.material,
                           surface.height < SEA_LEVEL &&
                               plot_voxel(plot, column, SEA_LEVEL - 1) == MATERIAL_AIR};
        }
    }
    return outline;
}

static Outline remember(Survey *survey, AnvilPos pos, Outline outline)
{
    pthread_mutex_lock(&survey->mutex);
    *entry_at(survey, pos) = (Entry){pos, outline};
    pthread_mutex_unlock(&survey->mutex);
    return outline;
}

void survey_record(Survey *survey, AnvilPos pos, AnvilState state, const Plot *plot)
{
    if (state != ANVIL_ABSENT)
        remember(survey, pos, outline_of(state, plot));
}

bool survey_recall(Survey *survey, AnvilPos pos, Outline *outline)
{
    pthread_mutex_lock(&survey->mutex);
    const Entry *entry = entry_at(survey, pos);
    bool known =
        entry->pos.x == pos.x && entry->pos.z == pos.z && entry->outline.state != ANVIL_ABSENT;
    if (known)
        *outline = entry->outline;
    pthread_mutex_unlock(&survey->mutex);
    return known;
}

Surveyor *surveyor_create(Survey *survey, RegionReader *reader, const BlockTable *table)
{
    Surveyor *surveyor = NEW(Surveyor);
    surveyor->survey = survey;
    surveyor->reader = reader;
    surveyor->census.table = table;
    return surveyor;
}

void surveyor_destroy(Surveyor *surveyor)
{
    census_free(&surveyor->census);
    free(surveyor);
}

Outline surveyor_outline(Surveyor *surveyor, AnvilPos pos)
{
    Outline outline = {.state = ANVIL_ABSENT};
    if (!chunk_in_world((ChunkPos){floor_shift(pos.x, 1), 0, floor_shift(pos.z, 1), 0}) ||
        !region_lists_chunk(surveyor->reader, pos) ||
        survey_recall(surveyor->survey, pos, &outline))
        return outline;
    Error ignored;
    AnvilState state =
        region_read_chunk(surveyor->reader, pos, &surveyor->census, &surveyor->chunk, &ignored);
    if (state == ANVIL_FINISHED)
        plot_of_chunk(&surveyor->plot, &surveyor->chunk);
    return remember(surveyor->survey, pos, outline_of(state, &surveyor->plot));
}
