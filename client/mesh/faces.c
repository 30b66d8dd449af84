// No loop here has a branch in it, so that the compiler takes many columns at a time.
#include "client/mesh/faces.h"

#include "client/mesh/quad.h"
#include "client/mesh/wide.h"

static inline uint32_t all_if(bool condition)
{
    return -(uint32_t)condition;
}

// Cells with some air in them.
static inline uint32_t airy(const Columns *columns, int column)
{
    return ~(columns->full[column] | columns->wet[column] | columns->glass[column]);
}

// Cells that look the same as those of the column a step before, which is to the west or north.
SPECIALISED uint32_t alike(const Columns *columns, Substance substance, int column, int step,
                           bool with_gaps)
{
    if (substance == SUBSTANCE_WATER)
        return all_if(step != 1 || column_x(column) != 0);
    Face back = step == 1 ? FACE_WEST : FACE_NORTH;
    uint32_t uneven = columns->taller[back][column] | columns->taller[back ^ 1][column - step];
    return (step == 1 ? columns->like_west[column] : columns->like_north[column]) &
           ~(with_gaps ? uneven : 0);
}

// Faces that could share a quad with those of the column a step before.
SPECIALISED uint32_t matching(const Faces *faces, const Columns *columns, Substance substance,
                              int column, int step, bool with_gaps)
{
    uint32_t shore =
        substance == SUBSTANCE_SOLID ? faces->wet[column] ^ faces->wet[column - step] : 0;
    return faces->shown[column] & faces->shown[column - step] & ~shore &
           alike(columns, substance, column, step, with_gaps);
}

// All of a column, unless the one beside it is really at the other end of a row.
SPECIALISED uint32_t within(Face face, int column)
{
    return all_if(face / 2 != 0 || column_x(column) != (face & 1 ? CHUNK_SIZE - 1 : 0));
}

SPECIALISED bool show_sides(Faces *restrict faces, const Columns *restrict columns,
                            Substance substance, Face face)
{
    uint32_t any = 0;
    for (int column = FIRST_COLUMN; column < END_COLUMN; column++) {
        int beside = column + side_step_out(face);
        uint32_t inside = within(face, column);
        uint32_t shown, wet = 0, stacks = UINT32_MAX;
        if (substance == SUBSTANCE_WATER) {
            shown = columns->wet[column] & (airy(columns, beside) | ~inside);
        } else {
            uint32_t hidden = columns->solid[beside] & ~columns->taller[face][column] & inside;
            shown = columns->solid[column] & ~hidden;
            if (substance == SUBSTANCE_SOLID)
                faces->wet[column] = wet = columns->wet[beside] & inside;
            stacks = columns->like_below[column] & columns->full[column] << 1 & ~(wet ^ wet << 1);
        }
        faces->shown[column] = shown;
        faces->joined[column] = shown & shown << 1 & stacks;
        any |= shown;
    }
    return any != 0;
}

SPECIALISED void merge_sides(Faces *restrict faces, const Columns *restrict columns,
                             Substance substance, Face face)
{
    int step = side_step_along(face);
    for (int column = FIRST_COLUMN; column < END_COLUMN; column++) {
        uint32_t shown = faces->shown[column], joined = faces->joined[column];
        uint32_t feet = shown & ~joined, heads = shown & ~(joined >> 1);
        uint32_t cut_otherwise = joined ^ faces->joined[column - step];
        uint32_t equal = matching(faces, columns, substance, column, step, true) &
                         ~(cut_otherwise | cut_otherwise >> 1);
        // A carry from a run's foot gets to its head only if every cell on the way is equal.
        uint32_t continues = ((equal & ~heads) + feet) & heads & equal;
        faces->continues[column] = continues;
        faces->begins[column] = heads & ~continues;
    }
}

SPECIALISED bool show_levels(Faces *restrict faces, const Columns *restrict columns,
                             Substance substance, Face face)
{
    uint32_t any = 0;
    for (int column = FIRST_COLUMN; column < END_COLUMN; column++) {
        uint32_t solid = columns->solid[column], full = columns->full[column];
        uint32_t wet = columns->wet[column], shown;
        if (substance == SUBSTANCE_WATER) {
            shown = face == FACE_UP ? wet & ~((wet | solid | columns->glass[column]) >> 1)
                                    : wet & ~solid & (airy(columns, column) << 1 | 1);
        } else {
            shown = solid & ~(face == FACE_UP ? full & solid >> 1 : full << 1);
        }
        if (substance == SUBSTANCE_SOLID)
            faces->wet[column] = face == FACE_UP ? (wet & ~full) | (wet >> 1 & full) : wet << 1;
        faces->shown[column] = shown;
        any |= shown;
    }
    return any != 0;
}

// From the south, so that a run's northmost cell learns whether all of it matches.
SPECIALISED void merge_levels(Faces *restrict faces, const Columns *restrict columns,
                              Substance substance, Face face)
{
    bool up = face == FACE_UP;
    for (int column = FIRST_COLUMN; column < END_COLUMN; column++)
        faces->joined[column] = matching(faces, columns, substance, column, CHUNK_SIZE, up);
    for (int z = CHUNK_SIZE - 1; z >= 0; z--) {
        for (int x = 0; x < CHUNK_SIZE; x++) {
            int column = column_index(x, z), south = column + CHUNK_SIZE;
            uint32_t joined = faces->joined[column], goes_on = faces->joined[south];
            uint32_t cut_otherwise =
                (joined ^ faces->joined[column - 1]) | (goes_on ^ faces->joined[south - 1]);
            uint32_t continues = matching(faces, columns, substance, column, 1, up) &
                                 ~cut_otherwise & (~goes_on | faces->continues[south]);
            uint32_t begins = faces->shown[column] & ~joined & ~continues;
            uint32_t border = !up                            ? 1
                              : substance == SUBSTANCE_WATER ? COLUMN_TOP
                                                             : COLUMN_TOP & columns->full[column];
            faces->continues[column] = continues;
            faces->begins[column] = begins & ~border;
            faces->begins_wall[column] = begins & border;
        }
    }
}

SPECIALISED bool find_facing(Faces *faces, const Columns *columns, Substance substance, Face face)
{
    if (!(face_is_level(face) ? show_levels(faces, columns, substance, face)
                              : show_sides(faces, columns, substance, face)))
        return false;
    if (face_is_level(face))
        merge_levels(faces, columns, substance, face);
    else
        merge_sides(faces, columns, substance, face);
    return true;
}

SPECIALISED bool find_of(Faces *faces, const Columns *columns, Substance substance, Face face)
{
    switch (face) {
    case FACE_WEST:
        return find_facing(faces, columns, substance, FACE_WEST);
    case FACE_EAST:
        return find_facing(faces, columns, substance, FACE_EAST);
    case FACE_DOWN:
        return find_facing(faces, columns, substance, FACE_DOWN);
    case FACE_UP:
        return find_facing(faces, columns, substance, FACE_UP);
    case FACE_NORTH:
        return find_facing(faces, columns, substance, FACE_NORTH);
    default:
        return find_facing(faces, columns, substance, FACE_SOUTH);
    }
}

static bool find(Faces *restrict faces, const Columns *restrict columns, Substance substance,
                 Face face)
{
    return substance == SUBSTANCE_WATER   ? find_of(faces, columns, SUBSTANCE_WATER, face)
           : substance == SUBSTANCE_SOLID ? find_of(faces, columns, SUBSTANCE_SOLID, face)
                                          : find_of(faces, columns, SUBSTANCE_DRY_SOLID, face);
}

static WIDE bool find_wide(Faces *restrict faces, const Columns *restrict columns,
                           Substance substance, Face face)
{
    return find(faces, columns, substance, face);
}

bool faces_find(Faces *faces, const Columns *columns, Substance substance, Face face)
{
    return (wide_is_usable() ? find_wide : find)(faces, columns, substance, face);
}
