// farfield-save info
#include "server/savetool/commands.h"
#include "server/store/world_rows.h"

#include <inttypes.h>
#include <stdio.h>

static bool print_info(SaveFile *save, bool json, Error *error)
{
    Database *db = &save->db;
    VoxelPos spawn = voxel_of_point(save->world.spawn.position);
#define COUNT(sql) db_number(db, db_query(db, "SELECT " sql, ""))
    const struct {
        const char *name;
        int64_t value;
    } facts[] = {
        {"seed", save->world.land.seed},
        {"format", db->version},
        {"generator", save->world.land.version},
        {"edited_chunks", COUNT("count(*) FROM all_chunks")},
        {"edited_voxels", COUNT("sum(voxels) FROM all_chunks")},
        {"edited_voxels_off_w0", COUNT("sum(voxels) FROM all_chunks WHERE w <> 0")},
        {"players", COUNT("count(*) FROM players")},
        {"history_edits", COUNT("count(*) FROM all_history")},
        {"created", save->world.created},
        {"bytes", COUNT("page_count * page_size FROM pragma_page_count, pragma_page_size")},
    };
#undef COUNT
    if (!db_ok(db, error))
        return false;

    if (json)
        putchar('{');
    for (size_t i = 0; i < COUNT_OF(facts); i++)
        printf(json ? "\"%s\": %" PRId64 ", " : "%s: %" PRId64 "\n", facts[i].name, facts[i].value);
    const ImportDesc *import = &save->world.import;
    printf(json ? "\"land\": \"%s\", " : "land: %s\n", import_kind_names[import->kind]);
    if (import->kind != IMPORT_NONE) {
        VoxelPos min = import->area.min, max = import->area.max;
        printf(json ? "\"area\": [%d, %d, %d, %d, %d, %d], " : "area: %d,%d,%d,%d,%d,%d\n", min.x,
               min.y, min.z, max.x, max.y, max.z);
    }
    if (geo_frame_exists(import->frame))
        printf(json ? "\"origin\": [%.7f, %.7f], " : "origin: %.7f,%.7f\n", import->frame.latitude,
               import->frame.longitude);
    printf(json ? "\"spawn\": [%d, %d, %d]}\n" : "spawn: %d,%d,%d\n", spawn.x, spawn.y, spawn.z);
    return true;
}

int save_tool_info(int argc, char **argv)
{
    bool json = false;
    CliSpec spec = {
        .program = "farfield-save info",
        .usage = "WORLD",
        .about = "Shows a world's seed, its versions and how much is in it.",
        .flags = (CliFlag[]){{"json", NULL, "print one JSON object", .on = &json}, {0}},
        .min_words = 1,
        .max_words = 1,
    };
    Cli cli;
    if (!cli_parse(&cli, &spec, argc, argv))
        return cli.exit_code;
    SaveFile save;
    Error error;
    bool ok = tool_open_snapshot(&save, cli.words[0], &error) && print_info(&save, json, &error);
    save_close(&save);
    return tool_exit_code(&cli, ok, &error);
}
