#include "server/savetool/region.h"

#include "server/store/schema.h"

bool region_load(Region *region, Database *db, VoxelBox box, Error *error)
{
    ChunkPos min = chunk_of_voxel(box.min, 0);
    ChunkPos max = chunk_of_voxel(box.max, 0);
    OverridesCodec *codec = overrides_codec_create();
    Runs runs = {0};
    bool ok = true;
    Query *row = db_query(db,
                          "SELECT x, y, z, overrides FROM chunks"
                          " WHERE x BETWEEN ? AND ? AND y BETWEEN ? AND ? AND z BETWEEN ? AND ?",
                          "iiiiii", min.x, max.x, min.y, max.y, min.z, max.z);
    while (ok && db_row(db, row)) {
        ChunkPos pos;
        Bytes bytes = db_column_bytes(row, 3);
        ok = (schema_read_chunk_pos(row, &pos) && overrides_unpack(codec, bytes, &runs)) ||
             schema_damaged_chunk(pos, error);
        if (ok && !region_overrides(region, pos))
            map_put(&region->overrides, chunk_key(pos), blob_create(bytes));
    }
    db_finish(row);
    ARRAY_FREE(&runs);
    overrides_codec_destroy(codec);
    return db_ok(db, error) && ok;
}

void region_free(Region *region)
{
    MAP_EACH (slot, &region->overrides)
        blob_release(slot->value);
    map_free(&region->overrides);
}
