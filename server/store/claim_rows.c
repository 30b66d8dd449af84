#include "server/store/claim_rows.h"

#include "common/text.h"
#include "common/world_height.h"
#include "server/store/history.h"
#include "server/voxels/boxes.h"

#include <string.h>

void claim_rows_write(Database *db, const Claim *claim)
{
    db_script(db, "CREATE TABLE IF NOT EXISTS claims (id INTEGER PRIMARY KEY,\n"
                  "  owner TEXT NOT NULL COLLATE NOCASE, trusted TEXT NOT NULL,\n"
                  "  x0 INTEGER NOT NULL, z0 INTEGER NOT NULL, w0 INTEGER NOT NULL,\n"
                  "  x1 INTEGER NOT NULL, z1 INTEGER NOT NULL, w1 INTEGER NOT NULL)");
    if (!*claim->owner) {
        db_run(db, "DELETE FROM claims WHERE id = ?", "l", claim->id);
        return;
    }
    Buffer trusted = {0};
    buffer_printf(&trusted, "%s", claim->trusted_count ? claim->trusted[0] : "");
    for (int i = 1; i < claim->trusted_count; i++)
        buffer_printf(&trusted, " %s", claim->trusted[i]);
    db_run(db,
           "REPLACE INTO claims (id, owner, trusted, x0, z0, w0, x1, z1, w1)"
           " VALUES (?1, ?2, ?3, ?4, ?6, ?7, ?8, ?10, ?11)",
           "lttiiiiiiii", claim->id, claim->owner, (const char *)trusted.items,
           BOX4_VALUES(claim->box));
    ARRAY_FREE(&trusted);
}

static bool read_trusted(const char *names, Claim *claim)
{
    for (; *names; names += strspn(names, " ")) {
        size_t length = strcspn(names, " ");
        if (claim->trusted_count == CLAIM_MAX_TRUSTED || length >= PLAYER_NAME_SIZE)
            return false;
        char *name = memcpy(claim->trusted[claim->trusted_count++], names, length);
        if (!player_name_check(name, &(Error){0}))
            return false;
        names += length;
    }
    return true;
}

static bool read_claim(Query *row, Claim *claim)
{
    *claim = (Claim){.id = sqlite3_column_int64(row, 0), .box = history_read_box(row, 3)};
    Box4 *box = &claim->box;
    box->xyz.min.y = whole_world().min.y;
    box->xyz.max.y = whole_world().max.y;
    return player_name_check(db_column_text(row, 1), &(Error){0}) &&
           text_copy(claim->owner, sizeof claim->owner, db_column_text(row, 1)) &&
           read_trusted(db_column_text(row, 2), claim) && box_in_world(box->xyz) &&
           box4_intersect(*box, box4_everything());
}

bool claim_rows_read(Database *db, ClaimList *claims, Error *error)
{
    if (!db_has_table(db, "claims"))
        return true;
    bool sound = true;
    Query *row = db_query(
        db, "SELECT id, owner, trusted, x0, 0, z0, w0, x1, 0, z1, w1 FROM claims ORDER BY id", "");
    while (db_row(db, row)) {
        Claim claim;
        if (read_claim(row, &claim))
            ARRAY_PUSH(claims, claim);
        else
            sound = error_set(error, "claim %lld is damaged", sqlite3_column_int64(row, 0));
    }
    return sound;
}
