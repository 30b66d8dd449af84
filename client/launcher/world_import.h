// Has farfield-create make a world of files that were dropped on the window. Main thread only.
#pragma once

#include "client/launcher/child_process.h"
#include "common/memory.h"

// All zeros has no files. Its owner clears it.
typedef struct {
    ARRAY(char *) paths;
    Child child;                  // has a pid while it works
    char status[CHILD_LINE_SIZE]; // its last line, such as "reading heights: 40%"
} WorldImport;

typedef enum {
    IMPORT_WORKING,
    IMPORT_DONE,
    IMPORT_FAILED,
} ImportState;

void world_import_add(WorldImport *import, const char *path);
// Stops any work, which leaves nothing behind, and forgets the files.
void world_import_clear(WorldImport *import);

// Both need a file to have been added.
bool world_import_is_minecraft(const WorldImport *import);
void world_import_suggest_name(const WorldImport *import, char *name, size_t size);

bool world_import_start(WorldImport *import, const char *world, Error *error);
// Never waits. Call it until it gives anything but IMPORT_WORKING.
ImportState world_import_poll(WorldImport *import, Error *error);

static inline bool world_import_is_working(const WorldImport *import)
{
    return import->child.pid > 0;
}
