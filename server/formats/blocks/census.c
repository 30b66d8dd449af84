#include "server/formats/blocks/census.h"
#include "common/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <xxhash.h>

enum {
    LEFT_OUT_NAMED = 5, // kinds in the report
    UNKNOWN_NAMED = 12,
    OVERFLOW_KEY = 1 << 16, // after the keys of numbered blocks; those of names are hashes
};

// The few parts of a block's state that change its material.
typedef struct {
    bool waterlogged, snowy;
} Traits;

static const char namespace[] = "minecraft:";

void census_free(BlockCensus *census)
{
    MAP_EACH (slot, &census->kinds)
        free(slot->value);
    map_free(&census->kinds);
}

// The kind under a key. If *fresh, the caller is to fill it in.
static BlockKind *find(BlockCensus *census, uint64_t key, bool *fresh)
{
    BlockKind *kind = map_get(&census->kinds, key);
    *fresh = !kind && census->kinds.count < CENSUS_MAX_KINDS;
    if (!kind && !*fresh)
        kind = map_get(&census->kinds, key = OVERFLOW_KEY);
    if (!kind) {
        kind = NEW(BlockKind);
        text_copy(kind->name, sizeof kind->name, "(too many kinds)");
        map_put(&census->kinds, key, kind);
    }
    return kind;
}

static void look_up(const BlockCensus *census, BlockOrigin origin, BlockKind *kind)
{
    static const char *const airs[] = {"minecraft:air", "minecraft:cave_air", "minecraft:void_air",
                                       "air", "ignore"};
    for (size_t i = 0; i < COUNT_OF(airs); i++)
        kind->is_air |= strcmp(kind->name, airs[i]) == 0;
    if (kind->is_air)
        return;
    BlockMatch match = block_table_find(census->table, origin, kind->name);
    kind->material = match.material;
    kind->known = match.known;
}

static BlockKind *find_name(BlockCensus *census, BlockOrigin origin, Bytes name, Traits traits)
{
    uint64_t seed = (uint64_t)origin << 2 | (uint64_t)traits.waterlogged << 1 | traits.snowy;
    bool fresh;
    BlockKind *kind = find(census, XXH3_64bits_withSeed(name.data, name.size, seed), &fresh);
    if (!fresh)
        return kind;

    // The name will be shown to people, so only printable ASCII is kept.
    bool complete = origin == BLOCK_FROM_LUANTI || (name.size && memchr(name.data, ':', name.size));
    char *end = stpcpy(kind->name, complete ? "" : namespace);
    for (size_t i = 0; i < name.size && end < kind->name + BLOCK_NAME_SIZE - 1; i++)
        *end++ = name.data[i] > ' ' && name.data[i] <= '~' ? (char)tolower(name.data[i]) : '?';
    *end = '\0';

    look_up(census, origin, kind);
    if (traits.waterlogged && kind->material == MATERIAL_AIR)
        kind->material = MATERIAL_WATER;
    // The layer of snow above is left out, so the ground shows it instead.
    if (traits.snowy &&
        (kind->material == MATERIAL_GRASS || kind->material == MATERIAL_FOREST_FLOOR))
        kind->material = MATERIAL_SNOW;
    return kind;
}

static bool mentions(Bytes state, const char *property)
{
    return memmem(state.data, state.size, property, strlen(property)) != NULL;
}

BlockKind *census_find_state(BlockCensus *census, Bytes state)
{
    const uint8_t *bracket = state.size ? memchr(state.data, '[', state.size) : NULL;
    if (!bracket)
        return find_name(census, BLOCK_FROM_MINECRAFT, state, (Traits){0});
    return find_name(census, BLOCK_FROM_MINECRAFT,
                     (Bytes){state.data, (size_t)(bracket - state.data)},
                     (Traits){mentions(state, "waterlogged=true"), mentions(state, "snowy=true")});
}

BlockKind *census_find_tag(BlockCensus *census, Nbt entry)
{
    Nbt properties = nbt_get(entry, "Properties");
    return find_name(census, BLOCK_FROM_MINECRAFT, nbt_contents(nbt_get(entry, "Name"), NBT_STRING),
                     (Traits){nbt_string_is(nbt_get(properties, "waterlogged"), "true"),
                              nbt_string_is(nbt_get(properties, "snowy"), "true")});
}

BlockKind *census_find_number(BlockCensus *census, int id, int data)
{
    bool fresh;
    BlockKind *kind = find(census, (uint64_t)(id << 4 | data), &fresh);
    if (!fresh)
        return kind;
    char name[BLOCK_NAME_SIZE];
    if (minecraft_name_of_number(id, data, name)) {
        text_copy(stpcpy(kind->name, namespace), BLOCK_NAME_SIZE - strlen(namespace), name);
        look_up(census, BLOCK_FROM_MINECRAFT, kind);
    } else {
        snprintf(kind->name, sizeof kind->name, "%d:%d", id, data);
    }
    if (!kind->is_air && block_table_find_number(census->table, id, data, &kind->material))
        kind->known = true;
    return kind;
}

BlockKind *census_find_luanti(BlockCensus *census, Bytes name)
{
    return find_name(census, BLOCK_FROM_LUANTI, name, (Traits){0});
}

void census_merge(BlockCensus *census, const BlockCensus *other)
{
    MAP_EACH (slot, &other->kinds) {
        const BlockKind *theirs = slot->value;
        bool fresh;
        BlockKind *ours = find(census, slot->key, &fresh);
        if (fresh)
            *ours = *theirs;
        else
            ours->count += theirs->count;
    }
}

typedef struct {
    const char *name;
    int64_t count;
} Entry;

typedef ARRAY(Entry) Entries;

static int by_name(const void *a, const void *b)
{
    return strcmp(((const Entry *)a)->name, ((const Entry *)b)->name);
}

static int commonest_first(const void *a, const void *b)
{
    int64_t first = ((const Entry *)a)->count, second = ((const Entry *)b)->count;
    return first == second ? by_name(a, b) : first < second ? 1 : -1;
}

// Joins the kinds that share a name, and returns the count of all their blocks.
static int64_t rank(Entries *entries)
{
    qsort(entries->items, entries->count, sizeof(Entry), by_name);
    int64_t total = 0;
    size_t kept = 0;
    ARRAY_EACH (entry, entries) {
        total += entry->count;
        if (kept > 0 && by_name(&entries->items[kept - 1], entry) == 0)
            entries->items[kept - 1].count += entry->count;
        else
            entries->items[kept++] = *entry;
    }
    entries->count = kept;
    qsort(entries->items, entries->count, sizeof(Entry), commonest_first);
    return total;
}

static void describe(Entries *entries, const char *verb, size_t named, Buffer *text)
{
    if (entries->count == 0)
        return;
    int64_t total = rank(entries);
    buffer_printf(text, "%s%s %" PRId64 " block%s:", text->count ? "; " : "", verb, total,
                  total == 1 ? "" : "s");
    for (size_t i = 0; i < MIN(entries->count, named); i++) {
        const Entry *entry = &entries->items[i];
        bool usual = strncmp(entry->name, namespace, strlen(namespace)) == 0;
        buffer_printf(text, "%s %s (%" PRId64 ")", i ? "," : "",
                      entry->name + (usual ? strlen(namespace) : 0), entry->count);
    }
    if (entries->count > named)
        buffer_printf(text, " and %zu more kind%s", entries->count - named,
                      entries->count == named + 1 ? "" : "s");
}

void census_describe(const BlockCensus *census, char *text, size_t size)
{
    Entries left_out = {0}, unknown = {0};
    MAP_EACH (slot, &census->kinds) {
        const BlockKind *kind = slot->value;
        if (kind->is_air || kind->count == 0)
            continue;
        if (kind->material == MATERIAL_AIR)
            ARRAY_PUSH(&left_out, (Entry){kind->name, kind->count});
        if (!kind->known)
            ARRAY_PUSH(&unknown, (Entry){kind->name, kind->count});
    }
    Buffer report = {0};
    describe(&left_out, "left out", LEFT_OUT_NAMED, &report);
    describe(&unknown, "did not know", UNKNOWN_NAMED, &report);
    text_copy(text, size, report.count ? (const char *)report.items : "");
    ARRAY_FREE(&report);
    ARRAY_FREE(&left_out);
    ARRAY_FREE(&unknown);
}
