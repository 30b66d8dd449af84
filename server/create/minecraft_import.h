// Makes a world's land from a saved world of Minecraft's Java Edition, on all cores.
#pragma once

#include "server/create/creation.h"

// `block_table` may be NULL. It says on standard error what it imported and what it left out.
bool minecraft_import(Creation *creation, const char *path, const char *block_table,
                      ImportDesc *desc, Spawn *spawn, Error *error);
