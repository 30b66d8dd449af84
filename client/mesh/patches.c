// Land is too irregular for the processor to guess where a run ends. So instead of a loop for each
// patch there is one over a list, and a patch that has more to it goes to the end of that again.
#include "client/mesh/patches.h"

#include "client/mesh/lanes.h"

// Lists a column's lowest mark and takes it off. Returns 1 if it has more.
static inline size_t take_mark(uint16_t *place, uint32_t *marks, size_t column)
{
    uint32_t word = marks[column], rest = word & (word - 1);
    marks[column] = rest;
    *place = (uint16_t)(column * CHUNK_SIZE + lowest_bit(word));
    return rest != 0;
}

// Bits for 64 columns: whether each has a mark.
static inline uint64_t find_marked(const uint32_t *marks)
{
    uint8_t flags[2 * CHUNK_SIZE];
    for (int i = 0; i < 2 * CHUNK_SIZE; i++)
        flags[i] = marks[i] != 0;
    uint64_t second_row = lanes_having(flags + CHUNK_SIZE, UINT8_MAX);
    return lanes_having(flags, UINT8_MAX) | second_row << CHUNK_SIZE;
}

// Lists the marks that are left in the first `waiting` of patches->columns.
static size_t list_the_rest(Patches *restrict patches, size_t count, size_t waiting,
                            uint32_t *restrict marks)
{
    for (size_t i = 0; i < waiting; i++) {
        uint16_t column = patches->columns[i];
        patches->columns[waiting] = column;
        waiting += take_mark(&patches->places[count++], marks, column);
    }
    return count;
}

// Takes all the marks off, and returns how many places that gave.
static size_t list_places(Patches *restrict patches, uint32_t *restrict marks)
{
    uint64_t marked[CHUNK_SIZE / 2];
    for (int i = 0; i < CHUNK_SIZE / 2; i++)
        marked[i] = find_marked(&marks[column_index(0, 2 * i)]);
    size_t count = 0, waiting = 0;
    for (int i = 0; i < CHUNK_SIZE / 2; i++) {
        for (uint64_t bits = marked[i]; bits; bits &= bits - 1) {
            size_t column = (size_t)column_index(0, 2 * i) + (unsigned)__builtin_ctzll(bits);
            patches->columns[waiting] = (uint16_t)column;
            waiting += take_mark(&patches->places[count++], marks, column);
        }
    }
    return list_the_rest(patches, count, waiting, marks);
}

// The same for the sides on the border.
static size_t list_border_places(Patches *restrict patches, uint32_t *restrict marks, Face face)
{
    size_t waiting = 0;
    for (int i = 0; i < CHUNK_SIZE; i++) {
        int column = side_border_column(face) + i * side_step_along(face);
        patches->columns[waiting] = (uint16_t)column;
        waiting += marks[column] != 0;
    }
    return list_the_rest(patches, 0, waiting, marks);
}

// A patch that is being measured, in one word: its number, its length and its last place.
static inline uint64_t growth_of(size_t patch, int length, size_t place)
{
    return ((uint64_t)patch << 32) + ((uint64_t)length << 16) + place;
}

// Follows the first `count` of a list of patches, a step at a time, for as long as they go on.
// Returns the length of the list, which then has each patch once for every column but its first.
static size_t grow(uint64_t *restrict list, size_t count, const uint32_t *restrict goes_on,
                   int step, uint8_t *restrict lengths)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t patch = list[i];
        lengths[patch >> 32] = (uint8_t)(patch >> 16);
        list[count] = patch + growth_of(0, 1, (size_t)step * CHUNK_SIZE);
        count += masks_have_place(goes_on + step, (uint16_t)patch);
    }
    return count;
}

static inline void read_cell(Patches *patches, size_t patch, const Chunk *chunk, size_t place)
{
    patches->materials[patch] = chunk->material[place - FIRST_PLACE];
    patches->shapes[patch] = chunk->shape[place - FIRST_PLACE];
}

static void measure_levels(Patches *restrict patches, size_t count, const Chunk *restrict chunk,
                           const Faces *restrict faces)
{
    memset(patches->widths, 1, count);
    memset(patches->lengths, 1, count);
    size_t wide = 0, deep = 0;
    for (size_t i = 0; i < count; i++) {
        size_t place = patches->places[i];
        uint64_t patch = growth_of(i, 2, place);
        read_cell(patches, i, chunk, place);
        patches->widening[wide] = patch + CHUNK_SIZE;
        patches->lengthening[deep] = patch + CHUNK_AREA;
        wide += masks_have_place(faces->continues + 1, place);
        deep += masks_have_place(faces->joined + CHUNK_SIZE, place);
    }
    grow(patches->widening, wide, faces->continues, 1, patches->widths);
    grow(patches->lengthening, deep, faces->joined, CHUNK_SIZE, patches->lengths);
}

// The cells of a side's run, which reaches down from its mark.
static inline size_t run_height(const Faces *faces, size_t place)
{
    uint32_t joined = faces->joined[place / CHUNK_SIZE] << (~place % CHUNK_SIZE);
    return 1 + (unsigned)__builtin_clz(~joined);
}

// The gap is zero where a cell is empty, and a full one would hide the side altogether.
static inline uint8_t partial_fill(uint8_t shape)
{
    return -shape & SHAPE_GAP;
}

// With floors, a side starts at the lowest of the fills that are beside its lowest cells.
SPECIALISED void measure_sides(Patches *restrict patches, size_t count, const Chunk *restrict chunk,
                               const Faces *restrict faces, Face face, bool with_floors)
{
    int step = side_step_along(face);
    size_t to_foot = (size_t)column_cell(side_step_out(face), 1), wide = 0;
    memset(patches->widths, 1, count);
    uint64_t grown = growth_of(0, 2, (size_t)step * CHUNK_SIZE);
    for (size_t i = 0; i < count; i++, grown += growth_of(1, 0, 0)) {
        size_t place = patches->places[i], height = run_height(faces, place);
        read_cell(patches, i, chunk, place);
        patches->lengths[i] = (uint8_t)height;
        patches->floors[i] = with_floors ? partial_fill(chunk->shape[place + to_foot - height]) : 0;
        patches->widening[wide] = grown + place;
        wide += masks_have_place(faces->continues + step, place);
    }
    wide = grow(patches->widening, wide, faces->continues, step, patches->widths);
    for (size_t i = 0; with_floors && i < wide; i++) {
        size_t patch = patches->widening[i] >> 32, place = (uint16_t)patches->widening[i];
        uint8_t floor = partial_fill(chunk->shape[place + to_foot - patches->lengths[patch]]);
        patches->floors[patch] = MIN(patches->floors[patch], floor);
    }
}

static void measure(Patches *patches, PatchKind kind, Faces *faces, const Chunk *chunk)
{
    bool level = face_is_level(kind.face), water = kind.substance == SUBSTANCE_WATER;
    size_t count = !kind.wall ? list_places(patches, faces->begins)
                   : level    ? list_places(patches, faces->begins_wall)
                              : list_border_places(patches, faces->begins, kind.face);
    patches->kind = kind;
    patches->count = count;
    if (level)
        measure_levels(patches, count, chunk, faces);
    else if (kind.wall || water)
        measure_sides(patches, count, chunk, faces, kind.face, false);
    else
        measure_sides(patches, count, chunk, faces, kind.face, true);
    if (water) { // which fills its cells to the top, whatever else is in them
        memset(patches->materials, MATERIAL_WATER, count);
        memset(patches->shapes, 0, count);
    }
}

static WIDE void measure_wide(Patches *patches, PatchKind kind, Faces *faces, const Chunk *chunk)
{
    measure(patches, kind, faces, chunk);
}

void patches_find(Patches *patches, PatchKind kind, Faces *faces, const Chunk *chunk)
{
    (wide_is_usable() ? measure_wide : measure)(patches, kind, faces, chunk);
}
