#include "client/assets/assets.h"

#include <string.h>

Bytes asset_find(const char *name)
{
    for (const Asset *asset = asset_table; asset->name; asset++)
        if (strcmp(asset->name, name) == 0)
            return asset->contents;
    return (Bytes){0};
}
