// The player's own worlds: the files NAME.db in the folder `worlds` of their data. Main thread
// only.
#pragma once

#include "common/memory.h"
#include "common/paths.h"

#include <time.h>

enum {
    WORLD_NAME_SIZE = NAME_MAX + 1,
};

// What a private server is to open. It creates the file if that is missing.
typedef struct {
    char path[PATH_MAX];
    bool has_seed;
    uint64_t seed;
} PrivateWorld;

typedef struct {
    char name[WORLD_NAME_SIZE];
    time_t played;
} WorldEntry;

// All zeros is empty; its creator frees it.
typedef ARRAY(WorldEntry) WorldList;

// Refills the list, with the last played first.
bool worlds_list(WorldList *list, Error *error);
// It need not exist.
bool worlds_find(const char *name, PrivateWorld *world, Error *error);
// The one that was last remembered, or else "default".
bool worlds_find_usual(PrivateWorld *world, Error *error);
void worlds_remember(const char *name);

// Tidies a name that was typed, and checks that it can be a new world's.
bool worlds_choose_name(const char *typed, char name[WORLD_NAME_SIZE], Error *error);
// A world that is yet to be made. `seed` is as typed: blank for a random one, and a word or a
// sentence stands for a number.
bool worlds_plan(const char *name, const char *seed, PrivateWorld *world, Error *error);
// With all its side files. It fails, changing nothing, if the world is in use.
bool worlds_rename(const char *name, const char *new_name, Error *error);
