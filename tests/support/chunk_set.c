#include "tests/support/chunk_set.h"

#include "tests/support/test.h"

void chunk_set_add(ChunkSet *set, ChunkPos pos)
{
    REQUIRE(!chunk_set_has(set, pos), "%d,%d,%d of level %d came twice", pos.x, pos.y, pos.z,
            pos.level);
    REQUIRE(chunk_in_world(pos), "%d,%d,%d of level %d is outside", pos.x, pos.y, pos.z, pos.level);
    map_put(set, chunk_key(pos), set);
}

void chunk_set_remove(ChunkSet *set, ChunkPos pos)
{
    REQUIRE(map_remove(set, chunk_key(pos)), "%d,%d,%d of level %d was not there", pos.x, pos.y,
            pos.z, pos.level);
}

bool chunk_set_has(const ChunkSet *set, ChunkPos pos)
{
    return map_get(set, chunk_key(pos)) != NULL;
}

int chunk_set_level_at(const ChunkSet *set, Point point)
{
    for (int level = 0; level < LEVEL_COUNT; level++)
        if (chunk_set_has(set, chunk_of_voxel(voxel_of_point(point), level)))
            return level;
    return -1;
}

Audit chunk_set_audit(const ChunkSet *set, Point eye, double reach)
{
    ChunkList chunks = {0};
    MAP_EACH (slot, set)
        ARRAY_PUSH(&chunks, chunk_of_key(slot->key));
    Audit audit = audit_chunks(&chunks, eye, reach);
    ARRAY_FREE(&chunks);
    return audit;
}
