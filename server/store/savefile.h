// Opens and creates world files, and refuses those that it could harm. A refused file is left as it
// was. docs/save-format.md describes the tables.
#pragma once

#include "server/gen/generator.h"
#include "server/store/formats.h"
#include "server/store/parcels.h"

enum {
    SAVE_APPLICATION_ID = 0x46415246, // "FARF"
    SAVE_LOCK_WAIT_MS = 5000,         // for another program's lock
    SAVE_BRIEF_LOCK_WAIT_MS = 100,    // for one that has outlasted that already
};

#define SAVE_MORNING 0.375 // the time of day at which a world begins
#define SAVE_NO_FOURTH_AXIS "this world's land is imported, and has no fourth axis"
#define SQLITE_FILE_MAGIC "SQLite format 3"
#define SAVE_DAMAGE_ADVICE "restore a backup, or copy what is left with `farfield-save salvage`"

// What a world is given when it is created. Only the time of day ever changes.
typedef struct {
    GeneratorDesc land;
    ImportDesc import; // if it has a kind, only the seed counts of `land`
    Spawn spawn;
    int64_t created;    // Unix seconds
    int64_t id;         // random: it tells apart worlds of one seed
    double time_of_day; // at the spawn, from 0 to 1, when the file was opened
} WorldSettings;

// Belongs to one thread at a time. Close it after any open, whether or not that succeeded.
typedef struct {
    Database db;
    WorldSettings world;
    BaseLand *base_land;
    Parcels *parcels; // of imported land
    bool log_is_long; // after a commit: the writer should call save_checkpoint
    bool locked;
    int lock; // if so, the descriptor that holds it: see locks.h
} SaveFile;

typedef struct {
    const char *path;
    bool create;   // if the file is missing or empty
    bool has_seed; // an existing world must have this seed; without one a new world's is random
    int64_t seed;
} SaveRequest;

// For reading, whether or not a server is running.
bool save_open_reader(SaveFile *save, const char *path, Error *error);
// As the file's one writer. The SaveFile must stay where it is.
bool save_open_writer(SaveFile *save, const SaveRequest *request, Error *error);
// For reading whatever can be read: only `db` is set, and only a foreign file is refused.
bool save_open_damaged(SaveFile *save, const char *path, Error *error);
void save_close(SaveFile *save);
// Folds a writer's log into the file, as far as readers allow.
void save_checkpoint(SaveFile *save);

// Fails, and says why, if the slice is off w = 0 and the land is imported.
bool save_has_slice(const SaveFile *save, Slice slice, Error *error);

// True if a server, or another writer, has the file open. Never call it from a process that has:
// closing a second descriptor would drop SQLite's locks.
bool save_in_use(const char *path);

// For a file that nobody will change, and beside which SQLite may not write.
bool save_open_immutable(Database *db, const char *path, Error *error);

// Gives the process this world's height, as opening a reader or a writer does.
void save_set_world_height(const WorldSettings *world);
// The settings of a new world, but for its spawn and its zones.
bool save_begin_world(int64_t seed, WorldSettings *world, Error *error);
// The settings of a new world with the request's seed.
bool save_choose_world(const SaveRequest *request, WorldSettings *world, Error *error);
// Reads the format, and fails if it is one that this program does not know yet.
bool save_check_format(SaveFile *save, Error *error);
// Runs SQLite's own checks, and words the first fault as an error.
bool save_verify(SaveFile *save, const char *pragma, Error *error);
