#include "client/trace/open_boxes.h"

// Some entries of one layer: bit z * GRID_SIZE + x.
typedef uint64_t Layer;

#define EVERY_ROW UINT64_C(0x0101010101010101)

// Both ends are included.
typedef struct {
    int low[3], high[3];
} Box;

static Layer footprint(const Box *box)
{
    Layer row = (2U << box->high[0]) - (1U << box->low[0]);
    Layer rows = (UINT64_MAX << GRID_SIZE * box->low[2]) &
                 (UINT64_MAX >> GRID_SIZE * (GRID_SIZE - 1 - box->high[2]));
    return row * EVERY_ROW & rows;
}

// `room` is what is open in all of the box's layers.
static bool widen(Box *box, int axis, bool upwards, Layer room)
{
    Box wider = *box;
    if (upwards ? ++wider.high[axis] == GRID_SIZE : --wider.low[axis] < 0)
        return false;
    if (footprint(&wider) & ~room)
        return false;
    *box = wider;
    return true;
}

// Most rays are nearly level, so it grows downwards last: the ground would stop it from widening.
static Box grow(const Layer *open, int size, int x, int y, int z)
{
    Box box = {{x, y, z}, {x, y, z}};
    Layer room = open[y];
    for (bool grew = true; grew;) {
        grew = false;
        for (int side = 0; side < 4; side++)
            grew |= widen(&box, side & 2, side & 1, room);
        if (box.high[1] + 1 < size && !(footprint(&box) & ~open[box.high[1] + 1])) {
            room &= open[++box.high[1]];
            grew = true;
        }
    }
    while (box.low[1] > 0 && !(footprint(&box) & ~open[box.low[1] - 1]))
        box.low[1]--;
    return box;
}

static void give_box(Entry *grid, int shift, const Box *box, Layer *waiting)
{
    const Entry fields = ((1U << FACE_COUNT * shift) - 1) << ENTRY_BOX_SHIFT;
    Layer within = footprint(box);
    for (int y = box->low[1]; y <= box->high[1]; y++) {
        for (Layer left = waiting[y] & within; left; left &= left - 1) {
            int bit = __builtin_ctzll(left);
            int at[3] = {bit % GRID_SIZE, y, bit / GRID_SIZE};
            Entry reaches = 0;
            for (int axis = 0; axis < 3; axis++)
                reaches |=
                    (Entry)((at[axis] - box->low[axis]) | (box->high[axis] - at[axis]) << shift)
                    << 2 * axis * shift;
            Entry *entry = &grid[grid_place(at[0], y, at[2], shift)];
            *entry = (*entry & ~fields) | reaches << ENTRY_BOX_SHIFT;
        }
        waiting[y] &= ~within;
    }
}

// One box serves all that it holds. Starting from the top finds the widest ones first.
static void fill_medium(Entry *grid, int shift, const Layer *open)
{
    int size = 1 << shift;
    Layer waiting[GRID_SIZE];
    for (int y = 0; y < size; y++)
        waiting[y] = open[y];
    for (int y = size - 1; y >= 0; y--) {
        while (waiting[y]) {
            int bit = __builtin_ctzll(waiting[y]);
            Box box = grow(open, size, bit % GRID_SIZE, y, bit / GRID_SIZE);
            give_box(grid, shift, &box, waiting);
        }
    }
}

void open_boxes_fill(Entry *grid, int shift)
{
    int size = 1 << shift;
    Layer open[2][GRID_SIZE] = {0}; // dry and wet
    const Entry *entry = grid;
    for (int y = 0; y < size; y++)
        for (int z = 0; z < size; z++)
            for (int x = 0; x < size; x++, entry++)
                if (!entry_is_address(*entry) && !(*entry & ENTRY_SOLID))
                    open[*entry & ENTRY_WET][y] |= (Layer)1 << (z * GRID_SIZE + x);
    fill_medium(grid, shift, open[0]);
    fill_medium(grid, shift, open[ENTRY_WET]);
}
