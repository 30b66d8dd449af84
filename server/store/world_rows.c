#include "server/store/world_rows.h"

#include "common/movement.h"
#include "common/world_height.h"
#include "server/store/formats.h"

#include <math.h>
#include <string.h>

enum {
    LAND_VERSION = 1, // of the way that each kind of imported land makes voxels of its parcels
};

const char *const import_kind_names[IMPORT_KIND_COUNT] = {"generated", "elevation", "voxels"};

static void write_import(Database *db, const ImportDesc *desc)
{
    VoxelPos min = desc->area.min, max = desc->area.max;
    db_run(db,
           "INSERT INTO world VALUES ('land', ?), ('land_version', ?), ('land_digest', ?),"
           " ('land_parcels', ?), ('end_y', ?), ('land_x0', ?), ('land_y0', ?), ('land_z0', ?),"
           " ('land_x1', ?), ('land_y1', ?), ('land_z1', ?)",
           "tilliiiiiii", import_kind_names[desc->kind], LAND_VERSION, desc->digest,
           desc->parcel_count, desc->end_y, min.x, min.y, min.z, max.x, max.y, max.z);
    if (desc->kind == IMPORT_ELEVATION)
        db_run(db,
               "INSERT INTO world VALUES ('latitude', ?), ('longitude', ?), ('vertical_scale', ?),"
               " ('spacing', ?), ('resolution', ?), ('moisture', ?)",
               "dddidd", desc->frame.latitude, desc->frame.longitude, desc->frame.vertical_scale,
               desc->spacing, desc->resolution, desc->moisture);
}

void world_rows_write_time_of_day(Database *db, double time_of_day)
{
    db_run(db, "REPLACE INTO world (key, value) VALUES ('time_of_day', ?)", "d", time_of_day);
}

void world_rows_write(Database *db, const WorldSettings *world)
{
    Point spawn = world->spawn.position;
    db_run(db,
           "INSERT INTO world VALUES ('seed', ?), ('generator', ?), ('created', ?),"
           " ('spawn_x', ?), ('spawn_y', ?), ('spawn_z', ?), ('spawn_yaw', ?), ('id', ?)",
           "lilddddl", world->land.seed, world->land.version, world->created, spawn.x, spawn.y,
           spawn.z, (double)world->spawn.yaw, world->id);
    world_rows_write_time_of_day(db, world->time_of_day);
    if (world->import.kind != IMPORT_NONE)
        write_import(db, &world->import);
    for (int i = 0; i < world->land.zone_count; i++) {
        KeepOutZone zone = world->land.zones[i];
        db_run(db, "INSERT INTO zones VALUES (?, ?, ?, ?)", "tiii", i == 0 ? "spawn" : "", zone.x,
               zone.z, zone.radius);
    }
}

bool saved_position_is_sane(Point position)
{
    return fabs(position.x) <= WORLD_END_X && fabs(position.y) <= 2 * MOVE_CEILING &&
           fabs(position.z) <= WORLD_END_Z;
}

// False unless the key is there, with a whole number.
static bool read_integer(Database *db, const char *key, int64_t *value)
{
    Query *row = db_query(db, "SELECT value FROM world WHERE key = ? AND typeof(value) = 'integer'",
                          "t", key);
    bool found = db_row(db, row);
    *value = found ? sqlite3_column_int64(row, 0) : 0;
    db_finish(row);
    return found;
}

// Not a number if the key is missing.
static double read_real(Database *db, const char *key)
{
    Query *row = db_query(db, "SELECT value FROM world WHERE key = ?", "t", key);
    double value = db_row(db, row) ? sqlite3_column_double(row, 0) : NAN;
    db_finish(row);
    return value;
}

static bool read_metres(Database *db, const char *key, int32_t *metres)
{
    int64_t value;
    bool found = read_integer(db, key, &value);
    *metres = (int32_t)value;
    return found && value >= WORLD_MIN_X && value <= WORLD_END_X;
}

// False if the key is missing. A kind that we do not know is IMPORT_NONE.
static bool read_kind(Database *db, ImportKind *kind)
{
    Query *row = db_query(db, "SELECT value FROM world WHERE key = 'land'", "");
    bool found = db_row(db, row);
    *kind = found ? IMPORT_KIND_COUNT - 1 : IMPORT_NONE;
    while (*kind != IMPORT_NONE && strcmp(db_column_text(row, 0), import_kind_names[*kind]) != 0)
        --*kind;
    db_finish(row);
    return found;
}

static bool read_area(Database *db, ImportDesc *desc)
{
    VoxelPos *min = &desc->area.min, *max = &desc->area.max;
    return read_metres(db, "end_y", &desc->end_y) && read_metres(db, "land_x0", &min->x) &&
           read_metres(db, "land_y0", &min->y) && read_metres(db, "land_z0", &min->z) &&
           read_metres(db, "land_x1", &max->x) && read_metres(db, "land_y1", &max->y) &&
           read_metres(db, "land_z1", &max->z) && box_contains(desc->area, *min) &&
           world_end_y_is_valid(desc->end_y) && min->y >= WORLD_MIN_Y && max->y < desc->end_y &&
           max->x < WORLD_END_X && min->z >= WORLD_MIN_Z && max->z < WORLD_END_Z;
}

static bool read_elevation(Database *db, ImportDesc *desc)
{
    GeoFrame *frame = &desc->frame;
    frame->latitude = read_real(db, "latitude");
    frame->longitude = read_real(db, "longitude");
    frame->vertical_scale = read_real(db, "vertical_scale");
    desc->resolution = read_real(db, "resolution");
    desc->moisture = read_real(db, "moisture");
    return read_metres(db, "spacing", &desc->spacing) && geo_frame_is_sane(*frame) &&
           !isnan(desc->resolution) && !isnan(desc->moisture);
}

static bool read_import(Database *db, ImportDesc *desc, Error *error)
{
    int64_t version;
    bool named = read_kind(db, &desc->kind) && read_integer(db, "land_version", &version);
    if (named && (desc->kind == IMPORT_NONE || version != LAND_VERSION))
        return error_set(error, "its kind of land is newer than this program: upgrade Farfield");
    bool valid = named && read_integer(db, "land_digest", &desc->digest) &&
                 read_integer(db, "land_parcels", &desc->parcel_count) && read_area(db, desc) &&
                 (desc->kind != IMPORT_ELEVATION || read_elevation(db, desc));
    return db_ok(db, error) &&
           (valid || error_set(error, "the save file is damaged (the description of its land is "
                                      "missing or invalid)"));
}

static bool read_settings(Database *db, WorldSettings *world)
{
    int64_t version;
    if (!read_integer(db, "seed", &world->land.seed) || !read_integer(db, "generator", &version) ||
        !read_integer(db, "created", &world->created) || !read_integer(db, "id", &world->id))
        return false;
    world->land.version = (int)CLAMP(version, 0, INT32_MAX);
    world->spawn.position =
        (Point){read_real(db, "spawn_x"), read_real(db, "spawn_y"), read_real(db, "spawn_z")};
    world->spawn.yaw = (float)read_real(db, "spawn_yaw");
    double time_of_day = read_real(db, "time_of_day");
    world->time_of_day = time_of_day >= 0 && time_of_day < 1 ? time_of_day : SAVE_MORNING;
    return saved_position_is_sane(world->spawn.position) && isfinite(world->spawn.yaw);
}

static bool read_zones(Database *db, GeneratorDesc *land)
{
    Query *row = db_query(db, "SELECT x, z, radius FROM zones ORDER BY rowid", "");
    while (db_row(db, row)) {
        KeepOutZone zone = {sqlite3_column_int(row, 0), sqlite3_column_int(row, 1),
                            sqlite3_column_int(row, 2)};
        if (land->zone_count == GENERATOR_MAX_ZONES || zone.radius < 0 ||
            zone.radius > WORLD_END_X || !saved_position_is_sane((Point){zone.x, 0, zone.z})) {
            db_finish(row);
            return false;
        }
        land->zones[land->zone_count++] = zone;
    }
    return true;
}

bool world_rows_read(Database *db, WorldSettings *world, Error *error)
{
    *world = (WorldSettings){0};
    if (format_is_imported(db) && !read_import(db, &world->import, error))
        return false;
    bool valid = read_settings(db, world) && read_zones(db, &world->land);
    return db_ok(db, error) &&
           (valid || error_set(error, "the save file is damaged (the world's settings are "
                                      "missing or invalid)"));
}
