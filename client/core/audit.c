#include "client/core/audit.h"

#include "common/map.h"

typedef struct {
    Map chunks;
    Map ancestors;
    Point eye;
    double reach;
} Survey;

static size_t count_holes(const Survey *survey, ChunkPos parent)
{
    size_t holes = 0;
    for (int octant = 0; octant < 8; octant++) {
        ChunkPos pos = chunk_child(parent, octant);
        if (!chunk_touches_world(pos) || chunk_map_distance(pos, survey->eye) >= survey->reach ||
            map_get(&survey->chunks, chunk_key(pos)))
            continue;
        holes += map_get(&survey->ancestors, chunk_key(pos)) ? count_holes(survey, pos) : 1;
    }
    return holes;
}

Audit audit_chunks(const ChunkList *chunks, Point eye, double reach)
{
    Audit audit = {0};
    Survey survey = {.eye = eye, .reach = reach};
    ARRAY_EACH (pos, chunks)
        map_put(&survey.chunks, chunk_key(*pos), pos);
    audit.overlaps = chunks->count - survey.chunks.count;
    ARRAY_EACH (pos, chunks) {
        bool inside = false;
        for (ChunkPos up = chunk_parent(*pos); up.level < ROOT_LEVEL; up = chunk_parent(up)) {
            inside |= map_get(&survey.chunks, chunk_key(up)) != NULL;
            map_put(&survey.ancestors, chunk_key(up), pos);
        }
        audit.overlaps += inside;
    }
    audit.holes = count_holes(&survey, CHUNK_ROOT);
    map_free(&survey.chunks);
    map_free(&survey.ancestors);
    return audit;
}
