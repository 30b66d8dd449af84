#include "server/store/blame.h"

#include <inttypes.h>

static void word_age(int64_t seconds, Buffer *answer)
{
    static const struct {
        int64_t seconds;
        const char *name;
    } units[] = {{86400, "day"}, {3600, "hour"}, {60, "minute"}, {1, "second"}};
    size_t unit = 0;
    while (unit < COUNT_OF(units) - 1 && seconds < units[unit].seconds)
        unit++;
    int64_t count = MAX(seconds, 0) / units[unit].seconds;
    buffer_printf(answer, "%" PRId64 " %s%s ago", count, units[unit].name, count == 1 ? "" : "s");
}

static bool has_voxel(const Runs *runs, int index, Material material)
{
    ARRAY_EACH (run, runs) {
        if (index >= run->start && index < run->start + run->length)
            return run->material == material;
    }
    return false;
}

// Undoing and redoing place nothing of their own, so the answer is the edit that they brought back.
static bool find_placer(Database *db, Editor *editor, Chunk4 chunk, int index, Material material,
                        int64_t now, Buffer *answer)
{
    Query *row = db_query(db,
                          "SELECT placed, player, time, action, id,"
                          " strftime('%Y-%m-%d %H:%M UTC', time, 'unixepoch')"
                          " FROM all_changes CROSS JOIN all_history ON id = edit"
                          " WHERE x = ? AND y = ? AND z = ? AND w = ? AND undone_by IS NULL"
                          " AND action NOT IN ('undo', 'redo', 'rollback') ORDER BY edit DESC",
                          "iiii", chunk.pos.x, chunk.pos.y, chunk.pos.z, chunk.w);
    while (db_row(db, row)) {
        if (!has_voxel(editor_unpack(editor, db_column_bytes(row, 0)), index, material))
            continue;
        buffer_printf(answer, "was %s by %s ", material == MATERIAL_AIR ? "dug" : "placed",
                      db_column_text(row, 1));
        word_age(now - sqlite3_column_int64(row, 2), answer);
        buffer_printf(answer, " (%s, %s, edit %s)", db_column_text(row, 5), db_column_text(row, 3),
                      db_column_text(row, 4));
        db_finish(row);
        return true;
    }
    return false;
}

bool blame_voxel(Database *db, Editor *editor, Voxel4 voxel, int64_t now, Buffer *answer,
                 Error *error)
{
    VoxelPos local = voxel4_local(voxel, false);
    Chunk4 where = {chunk_of_voxel(local, 0), voxel.w};
    const Chunk *chunk =
        editor_load(editor, voxel4_slice(voxel, false), where.pos, (VoxelBox){local, local}, error);
    if (!chunk)
        return false;
    int index = cell_index_of_voxel(local, 0);
    Material material = chunk->material[index];
    buffer_printf(answer, "the %s at %s ", material_info(material)->name, voxel4_text(voxel).text);
    if (!find_placer(db, editor, where, index, material, now, answer))
        buffer_printf(answer, "%s",
                      material == editor_land(editor)->material[index]
                          ? "is part of the land"
                          : "was placed before the history begins");
    return true;
}
