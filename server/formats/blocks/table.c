#include "server/formats/blocks/table.h"
#include "common/textfile.h"
#include "server/formats/blocks/rules.h"
#include "server/voxels/material_name.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

// Between a block and its material, so that two columns from a spreadsheet are read too.
static const char separators[] = " \t=,;\"'";

static bool read_line(BlockTable *table, char *line, Error *error)
{
    line[strcspn(line, "#")] = '\0';
    if (line[strspn(line, " \t")] == ';')
        return true;
    for (char *letter = line; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    if (strchr(line, '['))
        return error_set(error, "name the block without anything in [brackets]");

    char *rest;
    char *pattern = strtok_r(line, separators, &rest);
    if (!pattern)
        return true;
    char *name = strtok_r(NULL, separators, &rest);
    char *more = name ? strtok_r(NULL, separators, &rest) : NULL;
    if (!name || more)
        return error_set(error, "expected BLOCK = MATERIAL, such as minecraft:oak_fence = air");
    for (const char *letter = pattern; *letter; letter++) {
        if (!isalnum((unsigned char)*letter) && !strchr("_-.:/*?", *letter))
            return error_set(error, "\"%.64s\" cannot be the name of a block", pattern);
    }
    Material material;
    if (!material_parse(name, &material, error))
        return false;
    if (table->overrides.count == BLOCK_TABLE_MAX_OVERRIDES)
        return error_set(error, "more than %d blocks are listed", BLOCK_TABLE_MAX_OVERRIDES);
    ARRAY_PUSH(&table->overrides, (BlockOverride){memory_copy_string(pattern), material});
    return true;
}

bool block_table_load(BlockTable *table, const char *path, Error *error)
{
    *table = (BlockTable){0};
    if (!path || !*path)
        return true;
    Buffer text = {0};
    bool ok = textfile_read(path, &text, error) || error_wrap(error, "the table of blocks");
    char *rest = (char *)text.items;
    for (int number = 1; ok && rest; number++)
        ok = read_line(table, strsep(&rest, "\n"), error) ||
             error_wrap(error, "%s:%d", path, number);
    ARRAY_FREE(&text);
    return ok;
}

void block_table_free(BlockTable *table)
{
    ARRAY_EACH (override, &table->overrides)
        free(override->pattern);
    ARRAY_FREE(&table->overrides);
}

static const char *without_namespace(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

// A whole name beats a pattern, and otherwise the later line wins.
static bool find_override(const BlockTable *table, const char *name, Material *material)
{
    bool found = false, found_whole = false;
    ARRAY_EACH (override, &table->overrides) {
        const char *subject = strchr(override->pattern, ':') ? name : without_namespace(name);
        bool whole = !strpbrk(override->pattern, "*?");
        if (whole ? strcmp(override->pattern, subject) == 0
                  : !found_whole && fnmatch(override->pattern, subject, 0) == 0) {
            *material = override->material;
            found = true;
            found_whole = whole;
        }
    }
    return found;
}

bool block_table_find_number(const BlockTable *table, int id, int data, Material *material)
{
    char with_data[32], alone[32];
    snprintf(with_data, sizeof with_data, "%d:%d", id, data);
    snprintf(alone, sizeof alone, "%d", id);
    bool found = false, found_with_data = false;
    ARRAY_EACH (override, &table->overrides) {
        bool has_data = strcmp(override->pattern, with_data) == 0;
        if (has_data || (!found_with_data && strcmp(override->pattern, alone) == 0)) {
            *material = override->material;
            found = true;
            found_with_data = has_data;
        }
    }
    return found;
}

static bool find_rule(const BlockRule *rules, const char *name, Material *material)
{
    for (const BlockRule *rule = rules; rule->material; rule++) {
        for (const char *word = rule->patterns; *word; word += strspn(word, " ")) {
            char pattern[BLOCK_NAME_SIZE];
            size_t length = strcspn(word, " ");
            *(char *)mempcpy(pattern, word, length) = '\0';
            if (fnmatch(pattern, name, 0) == 0)
                return material_from_name(rule->material, material);
            word += length;
        }
    }
    return false;
}

// What a block is made of: "waxed_cut_copper_stairs" is "cut_copper", and "red_wool" is "red".
static void strip_shape(const char *name, char stem[BLOCK_NAME_SIZE])
{
    static const char *const prefixes[] = {"waxed_", "infested_", "stair_",      "inner_",
                                           "outer_", "slab_",     "fence_rail_", "fence_"};
    static const char *const suffixes[] = {"_stairs",   "_slab",       "_wall", "_fence",
                                           "_pane",     "_planks",     "_wool", "_concrete_powder",
                                           "_concrete", "_shulker_box"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        if (strncmp(name, prefixes[i], strlen(prefixes[i])) == 0)
            name += strlen(prefixes[i]);
    }
    snprintf(stem, BLOCK_NAME_SIZE, "%s", name);
    size_t length = strlen(stem);
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        size_t size = strlen(suffixes[i]);
        if (length > size && strcmp(stem + length - size, suffixes[i]) == 0)
            stem[length -= size] = '\0';
    }
    // A block is "bricks" where its stairs are "brick".
    if (fnmatch("*bricks", stem, 0) == 0 || fnmatch("*_tiles", stem, 0) == 0)
        stem[length - 1] = '\0';
}

static bool find_either(const BlockRule *rules, const char *name, const char *stem,
                        Material *material)
{
    return find_rule(rules, name, material) || find_rule(rules, stem, material);
}

BlockMatch block_table_find(const BlockTable *table, BlockOrigin origin, const char *name)
{
    BlockMatch match = {MATERIAL_AIR, true};
    const char *bare = without_namespace(name);
    char stem[BLOCK_NAME_SIZE];
    strip_shape(bare, stem);
    if (find_override(table, name, &match.material) ||
        (origin == BLOCK_FROM_LUANTI && find_either(luanti_rules, bare, stem, &match.material)))
        return match;

    bool from_a_mod =
        origin == BLOCK_FROM_MINECRAFT && bare != name && fnmatch("minecraft:*", name, 0) != 0;
    bool found = find_either(minecraft_rules, bare, stem, &match.material);
    match.known = found && !from_a_mod;
    if (!found)
        find_either(guessing_rules, bare, stem, &match.material);
    return match;
}
