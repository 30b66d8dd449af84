// farfield-save history
#include "server/store/history.h"

#include "common/text.h"
#include "server/savetool/commands.h"
#include "server/store/schema.h"
#include "server/voxels/boxes.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    LISTED_MATERIALS = 3, // in a line of text; JSON has them all
    COLUMN_ID = 0,
    COLUMN_TIME,
    COLUMN_PLAYER,
    COLUMN_ACTION,
    COLUMN_VOXELS,
    COLUMN_MATERIAL,
    COLUMN_NOTE,
    COLUMN_UNDONE_BY,
    COLUMN_JSON,
    COLUMN_BOX, // the first of its columns
};

typedef struct {
    Database *db;
    HistoryFilter filter;
    OverridesCodec *codec;
    Runs runs;
    uint8_t inside[CHUNK_VOLUME];        // of the filter's box
    int64_t replaced[MATERIAL_ID_COUNT]; // by the edit at hand
    bool touches_box;                    // likewise
    Buffer line;
} Listing;

static void count_runs(Listing *listing, Chunk4 chunk)
{
    ARRAY_EACH (run, &listing->runs)
        listing->replaced[run->material] += run->length;
    VoxelBox chosen;
    if (listing->touches_box ||
        !box4_in_slice(listing->filter.box, (Slice){false, chunk.w}, &chosen))
        return;
    memset(listing->inside, 0, sizeof listing->inside);
    paint_box(listing->inside, chunk.pos, chosen, 1);
    ARRAY_EACH (run, &listing->runs)
        listing->touches_box |= memchr(listing->inside + run->start, 1, run->length) != NULL;
}

static bool count_edit(Listing *listing, Query *edit, Error *error)
{
    int64_t id = sqlite3_column_int64(edit, COLUMN_ID);
    memset(listing->replaced, 0, sizeof listing->replaced);
    listing->touches_box =
        !filter_has_box(&listing->filter) || sqlite3_column_int64(edit, COLUMN_VOXELS) == 0;
    Query *row = db_query(listing->db,
                          "SELECT x, y, z, w, replaced FROM all_changes WHERE edit = ?", "l", id);
    while (db_row(listing->db, row)) {
        Chunk4 chunk;
        if (!schema_read_chunk(row, &chunk) ||
            !overrides_unpack(listing->codec, db_column_bytes(row, 4), &listing->runs))
            return error_set(error, "the history of edit %" PRId64 " is damaged", id);
        count_runs(listing, chunk);
    }
    return true;
}

// Takes the commonest material out of the counts. False if none is left.
static bool take_commonest(Listing *listing, const char **name, int64_t *count)
{
    int commonest = 0;
    for (int id = 1; id < MATERIAL_ID_COUNT; id++) {
        if (listing->replaced[id] > listing->replaced[commonest])
            commonest = id;
    }
    *name = material_info((Material)commonest)->name;
    *count = listing->replaced[commonest];
    listing->replaced[commonest] = 0;
    return *count > 0;
}

static const char *material_of(Query *edit)
{
    bool has_one = sqlite3_column_type(edit, COLUMN_MATERIAL) != SQLITE_NULL;
    return has_one ? material_info((Material)sqlite3_column_int(edit, COLUMN_MATERIAL))->name
                   : NULL;
}

static void write_json(Listing *listing, Query *edit)
{
    Buffer *line = &listing->line;
    buffer_printf(line, "%s", db_column_text(edit, COLUMN_JSON));
    line->count--; // its closing brace
    const char *name = material_of(edit);
    if (name)
        buffer_printf(line, ",\"material\":\"%s\",\"replaced\":{", name);
    else
        buffer_printf(line, ",\"material\":null,\"replaced\":{");
    int64_t count;
    for (int i = 0; take_commonest(listing, &name, &count); i++)
        buffer_printf(line, "%s\"%s\":%" PRId64, i ? "," : "", name, count);
    buffer_printf(line, "}}");
}

static PlaceText place_of(Query *edit)
{
    Box4 box = history_read_box(edit, COLUMN_BOX);
    if (strcmp(db_column_text(edit, COLUMN_ACTION), "set") == 0)
        return voxel4_text(voxel4_of((Slice){false, box.min_w}, box.xyz.min));
    return box4_text(box);
}

static void write_text(Listing *listing, Query *edit)
{
    Buffer *line = &listing->line;
    const char *name = material_of(edit);
    buffer_printf(line, "%6s  %s  %-12s %-8s %s%s%s", db_column_text(edit, COLUMN_ID),
                  db_column_text(edit, COLUMN_TIME), db_column_text(edit, COLUMN_PLAYER),
                  db_column_text(edit, COLUMN_ACTION), name ? name : "", name ? " " : "",
                  place_of(edit).text);
    int64_t count;
    for (int i = 0; i <= LISTED_MATERIALS && take_commonest(listing, &name, &count); i++) {
        if (i < LISTED_MATERIALS)
            buffer_printf(line, "%s %" PRId64 " %s", i ? "," : "  replaced", count, name);
        else
            buffer_printf(line, ", ... (%s in all)", db_column_text(edit, COLUMN_VOXELS));
    }
    if (*db_column_text(edit, COLUMN_NOTE))
        buffer_printf(line, "  [%s]", db_column_text(edit, COLUMN_NOTE));
    if (*db_column_text(edit, COLUMN_UNDONE_BY))
        buffer_printf(line, "  undone by %s", db_column_text(edit, COLUMN_UNDONE_BY));
}

static bool list_edits(Listing *listing, bool json, Error *error)
{
    Query *edit =
        db_query(listing->db,
                 "SELECT id, strftime('%Y-%m-%dT%H:%M:%SZ', time, 'unixepoch'), player, action,"
                 " voxels, material, note, undone_by,"
                 " json_object('id', id, 'time', time, 'player', player, 'action', action,"
                 "  'box', json_array(x0, y0, z0, x1, y1, z1), 'voxels', voxels, 'note', note,"
                 "  'undone_by', undone_by, 'w', json_array(w0, w1))," BOX4_COLUMNS
                 "FROM all_history WHERE" HISTORY_MATCHES "ORDER BY id",
                 HISTORY_TYPES, HISTORY_VALUES(&listing->filter));
    bool first = true;
    while (db_row(listing->db, edit)) {
        if (!count_edit(listing, edit, error))
            return false;
        if (!listing->touches_box)
            continue;
        listing->line.count = 0;
        (json ? write_json : write_text)(listing, edit);
        char *line = (char *)listing->line.items;
        text_sanitise(line);
        if (json)
            printf("%c\n%s", first ? '[' : ',', line);
        else
            puts(line);
        first = false;
    }
    if (!db_ok(listing->db, error))
        return false;
    if (json)
        puts(first ? "[]" : "\n]");
    return true;
}

static bool print_history(Database *db, const HistoryFilter *filter, bool json, Error *error)
{
    Listing *listing = NEW(Listing);
    listing->db = db;
    listing->filter = *filter;
    listing->codec = overrides_codec_create();
    bool ok = list_edits(listing, json, error);
    overrides_codec_destroy(listing->codec);
    ARRAY_FREE(&listing->runs);
    ARRAY_FREE(&listing->line);
    free(listing);
    return ok;
}

int save_tool_history(int argc, char **argv)
{
    FilterFlags flags = {0};
    bool json = false;
    CliSpec spec = {
        .program = "farfield-save history",
        .usage = "WORLD",
        .about = "Lists edits, oldest first: who made them, when, where, and what they replaced.",
        .flags = (CliFlag[]){FILTER_FLAGS(&flags),
                             {"json", NULL, "print a JSON array", .on = &json},
                             {0}},
        .min_words = 1,
        .max_words = 1,
    };
    Cli cli;
    if (!cli_parse(&cli, &spec, argc, argv))
        return cli.exit_code;
    tool_learn_height(cli.words[0]);
    HistoryFilter filter;
    Error error;
    if (!tool_read_filter(&flags, &filter, &error))
        return cli_usage_error(&cli, "%s", error.message);
    SaveFile save;
    bool ok = tool_open_snapshot(&save, cli.words[0], &error) &&
              print_history(&save.db, &filter, json, &error);
    save_close(&save);
    return tool_exit_code(&cli, ok, &error);
}
