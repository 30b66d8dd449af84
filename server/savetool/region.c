#include "server/savetool/region.h"

#include "server/store/edit_index.h"
#include "server/store/schema.h"

static bool read_saved(EditIndex *index, Database *db, Box4 box, Error *error)
{
    ChunkPos min = chunk_of_voxel(box.xyz.min, 0);
    ChunkPos max = chunk_of_voxel(box.xyz.max, 0);
    OverridesCodec *codec = overrides_codec_create();
    Runs runs = {0};
    bool ok = true;
    Query *row =
        db_query(db,
                 "SELECT x, y, z, w, overrides FROM all_chunks WHERE x BETWEEN ? AND ?"
                 " AND y BETWEEN ? AND ? AND z BETWEEN ? AND ? AND w BETWEEN ? AND ?",
                 "iiiiiiii", min.x, max.x, min.y, max.y, min.z, max.z, box.min_w, box.max_w);
    while (ok && db_row(db, row)) {
        Chunk4 chunk;
        Bytes bytes = db_column_bytes(row, 4);
        ok = (schema_read_chunk(row, &chunk) && overrides_unpack(codec, bytes, &runs)) ||
             schema_damaged_chunk(chunk, error);
        if (ok) {
            Blob *overrides = blob_create(bytes);
            edit_index_put(index, chunk, overrides);
            blob_release(overrides);
        }
    }
    db_finish(row);
    ARRAY_FREE(&runs);
    overrides_codec_destroy(codec);
    return db_ok(db, error) && ok;
}

bool region_load(Region *region, Database *db, Slice slice, VoxelBox box, Error *error)
{
    EditIndex *index = edit_index_create();
    ChunkList chunks = {0};
    bool ok = read_saved(index, db, box4_of(slice, box), error);
    region->slice = slice;
    edit_index_list(index, slice, &chunks);
    ARRAY_EACH (pos, &chunks) {
        Blob *overrides = edit_index_get(index, slice, *pos);
        if (overrides)
            map_put(&region->overrides, chunk_key(*pos), overrides);
    }
    ARRAY_FREE(&chunks);
    edit_index_destroy(index);
    return ok;
}

void region_free(Region *region)
{
    MAP_EACH (slot, &region->overrides)
        blob_release(slot->value);
    map_free(&region->overrides);
}
