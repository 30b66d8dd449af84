#include "client/core/audit.h"

#include "common/map.h"

typedef struct {
    Map chunks;
    Map ancestors;
    Point eye;
    double reach;
} Cut;

static size_t count_holes(const Cut *cut, ChunkPos parent)
{
    size_t holes = 0;
    for (int octant = 0; octant < 8; octant++) {
        ChunkPos pos = chunk_child(parent, octant);
        if (!chunk_touches_world(pos) || chunk_map_distance(pos, cut->eye) >= cut->reach ||
            map_get(&cut->chunks, chunk_key(pos)))
            continue;
        holes += map_get(&cut->ancestors, chunk_key(pos)) ? count_holes(cut, pos) : 1;
    }
    return holes;
}

Audit audit_chunks(const ChunkList *chunks, Point eye, double reach)
{
    Audit audit = {0};
    Cut cut = {.eye = eye, .reach = reach};
    ARRAY_EACH (pos, chunks)
        map_put(&cut.chunks, chunk_key(*pos), pos);
    audit.overlaps = chunks->count - cut.chunks.count;
    ARRAY_EACH (pos, chunks) {
        bool inside = false;
        for (ChunkPos up = chunk_parent(*pos); up.level < ROOT_LEVEL; up = chunk_parent(up)) {
            inside |= map_get(&cut.chunks, chunk_key(up)) != NULL;
            map_put(&cut.ancestors, chunk_key(up), pos);
        }
        audit.overlaps += inside;
    }
    audit.holes = count_holes(&cut, CHUNK_ROOT);
    map_free(&cut.chunks);
    map_free(&cut.ancestors);
    return audit;
}
