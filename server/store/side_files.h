// The files that go with a world, each named by a suffix to its name.
#pragma once

#include <stdbool.h>

typedef enum {
    SIDE_PASSING, // SQLite or the server makes it when it is needed, beside the world's real file
    SIDE_FILE,    // cannot be made again, and is looked for beside the real file
    SIDE_FOLDER,  // is looked for beside the name that the world was given by
} SideKind;

typedef struct {
    const char *suffix;
    SideKind kind;
} SideFile;

// The last has no suffix.
extern const SideFile side_files[];

// If the world's name is a symbolic link, adds links so that each lasting side file is found from
// both of its names. So they survive when a world is moved and linked, and when a restore puts a
// file in the link's place. It replaces nothing but links, and logs what it cannot do.
//
// A link that is turned to a new world does not pass the old one's key on, so it must be told
// whether anybody has played in this one. Only the world's writer may call it.
void side_files_link(const char *world, bool has_players);
