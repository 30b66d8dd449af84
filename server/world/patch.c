#include "server/world/patch.h"

enum {
    PATCH_REPAINTS = 1,  // most of the cell's surface is new
    PATCH_NO_PLANTS = 2, // none is left in the cell
    PATCH_DRY = 4,
    PATCH_WET = 8,
    PATCH_MINOR = 16,  // what is built is too small to show, unless it is the end of something
    PATCH_RESTS = 32,  // it stands on the ground
    PATCH_COVERS = 64, // it covers nearly all of the cell

    // A thing shows if it is as long as this part of a cell's side, or covers this part of its top.
    LEAST_SHARE = 4,
    RIM_STEPS = 4, // by which a pool's rim may top the water without hiding it
    LEAST_DRAINED_SHARE = 32,
};

// As the generator rounds the ground.
static int nearest_steps(unsigned metres, int level)
{
    return (int)MIN((metres * FILL_STEPS + (1U << level) / 2) >> level, FILL_STEPS);
}

static uint8_t cut_down_to(unsigned metres, int level)
{
    return (uint8_t)(FILL_STEPS - nearest_steps(metres, level));
}

// Above STACK_LEVEL the untouched parts of a cell are guessed, so only a large change is believed.
static bool lost_its_peak(const GroundSummary *ground, int level)
{
    bool cleared = ground->flags & GROUND_CLEARED;
    int lost = ground->was_peak - ground->peak;
    if (level <= STACK_LEVEL)
        return cleared || lost > 0;
    return cleared && lost > 0 && (ground->peak == 0 || lost * FILL_STEPS >= 1 << level);
}

static void patch_ground(const GroundSummary *ground, int level, Patch *patch)
{
    bool exact = level <= STACK_LEVEL;
    // A cell that straddles a quarry's wall is all wall or all floor: a mean would stripe the wall.
    if (ground->volume < (ground->was_volume + 1) / 2 &&
        (exact || ground->flags & GROUND_CLEARED)) {
        patch->cut = cut_down_to(ground->lowest, level);
        patch->flags |= PATCH_REPAINTS;
    } else if (lost_its_peak(ground, level)) {
        patch->cut = cut_down_to(ground->peak, level);
    }
    if (ground->bared >= 1U << (2 * level - 1))
        patch->flags |= PATCH_REPAINTS;
    // The cells of a wood reach from its top into the ground. Digging under one leaves them alone.
    if (ground->flags & GROUND_STRIPPED || ground->volume < ground->was_volume)
        patch->plant_cut = patch->cut;
    if (ground->flags & GROUND_STRIPPED && !(ground->flags & GROUND_HAS_PLANTS)) {
        patch->plant_cut = MAX(patch->plant_cut, cut_down_to(ground->peak, level));
        patch->flags |= PATCH_NO_PLANTS;
    }
    if (patch->cut || patch->flags)
        patch->ground = ground->material;

    bool roomy = exact || ground->air >= (UINT64_C(1) << 3 * level) / LEAST_DRAINED_SHARE;
    if (ground->flags & GROUND_DRAINED && ground->air > ground->water && roomy)
        patch->flags |= PATCH_DRY;
    else if (patch->cut && ground->water > ground->air && ground->volume < ground->was_volume)
        patch->flags |= PATCH_WET;
}

static void patch_built(const BuiltSummary *built, int level, Patch *patch)
{
    uint32_t side = 1U << level;
    uint32_t length = MAX(MAX(built->length[0], built->length[1]), built->length[2]);
    uint32_t least_area = side * side / LEAST_SHARE;
    patch->top = (uint8_t)MAX(nearest_steps(built->top, level), 1);
    // With mostly open air between its parts, such as a deck over a quay, it is taken to hang.
    int thickness = built->length[1];
    bool layered = thickness > 0 && 2 * thickness < built->top - built->bottom;
    int bottom = layered ? built->top - thickness : built->bottom;
    patch->bottom = (uint8_t)MIN(bottom * FILL_STEPS >> level, patch->top - 1);
    patch->built = built->material;
    patch->flags |= (length * LEAST_SHARE < side && built->area < least_area ? PATCH_MINOR : 0) |
                    (built->rests && !layered ? PATCH_RESTS : 0) |
                    (built->area >= side * side - least_area ? PATCH_COVERS : 0);
}

// True if it could be the foot or the tip of a tower.
static bool reaches_next_cell(const BuiltSummary *built, int level)
{
    return built->bottom == 0 || built->top == 1 << level;
}

Patch patch_of_summary(const Summary *summary, int level)
{
    Patch patch = {0};
    if (summary->ground.flags)
        patch_ground(&summary->ground, level, &patch);
    if (summary->built.area) {
        Patch with_built = patch;
        patch_built(&summary->built, level, &with_built);
        if (!(with_built.flags & PATCH_MINOR) || reaches_next_cell(&summary->built, level))
            patch = with_built;
    }
    if (summary->pool.area >= (1U << 2 * level) / LEAST_SHARE) {
        patch.pool = (uint8_t)MAX(nearest_steps(summary->pool.top, level), 1);
        patch.ground = summary->ground.material;
    }
    return patch;
}

// A cell while it is worked on.
typedef struct {
    Material material;
    int fill;
    bool wet;
} Draft;

static Draft cut_ground(Cell cell, Patch patch)
{
    Draft draft = {cell.material, cell_fill(cell), cell_is_wet(cell)};
    bool plant = draft.fill > 0 && material_is_plant(cell.material);
    int limit = MAX(FILL_STEPS - (plant ? patch.plant_cut : patch.cut), 0);
    bool repainted = patch.flags & PATCH_REPAINTS ||
                     (plant ? patch.flags & PATCH_NO_PLANTS || patch.pool : draft.fill > limit);
    if (repainted && material_is_solid(patch.ground))
        draft.material = patch.ground;
    draft.fill = MIN(draft.fill, limit);
    draft.wet = patch.flags & PATCH_WET || (draft.wet && !(patch.flags & PATCH_DRY));
    return draft;
}

static bool is_major(Patch patch)
{
    return patch.top && !(patch.flags & PATCH_MINOR);
}

static bool shows_built(const Patch *patches, int index)
{
    const Patch *patch = &patches[index];
    int y = index % CHUNK_SIZE;
    bool foot = y < CHUNK_SIZE - 1 && patch->top == FILL_STEPS && is_major(patch[1]) &&
                patch[1].bottom == 0;
    bool tip = y > 0 && patch->bottom == 0 && is_major(patch[-1]) && patch[-1].top == FILL_STEPS;
    return patch->top && material_is_solid(patch->built) && (is_major(*patch) || foot || tip);
}

static bool hangs(Patch patch)
{
    return patch.bottom > 0 && !(patch.flags & PATCH_RESTS);
}

// True if one can see under it from a side, which tells a bridge from the roof of a hall.
static bool has_open_side(const Patch *patches, const Chunk *chunk, int index)
{
    static const int steps[][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        int x = index / CHUNK_SIZE % CHUNK_SIZE, z = index / CHUNK_AREA;
        for (; x >= 0 && x < CHUNK_SIZE && z >= 0 && z < CHUNK_SIZE;
             x += steps[i][0], z += steps[i][1]) {
            int beside = cell_index(x, index % CHUNK_SIZE, z);
            if (hangs(patches[beside]))
                continue;
            if (patches[beside].top < patches[index].bottom &&
                cell_fill(chunk_cell(chunk, beside)) < patches[index].bottom)
                return true;
            break;
        }
    }
    return false;
}

// A cell is filled from its floor, so a deck in it would reach down to there. That must not close
// the last gap under a bridge.
static bool would_be_a_wall(const Patch *patches, const Chunk *chunk, int index, int ground)
{
    Patch patch = patches[index];
    if (!hangs(patch) || patch.bottom - ground < patch.top - patch.bottom)
        return false;
    Cell below = index % CHUNK_SIZE ? chunk_cell(chunk, index - 1) : (Cell){MATERIAL_STONE, 0};
    bool gap_stays = ground == 0 && !cell_is_wet(below) && cell_fill(below) < FILL_STEPS;
    return !gap_stays && has_open_side(patches, chunk, index);
}

static void add_built(const Patch *patches, Chunk *chunk, int index, Draft *draft)
{
    Patch patch = patches[index];
    if (would_be_a_wall(patches, chunk, index, draft->fill))
        draft->fill += MAX(patch.top - patch.bottom, 1);
    else
        draft->fill = patch.flags & PATCH_COVERS ? patch.top : MAX(draft->fill, patch.top);
    draft->material = patch.built;
    // On a slope the generated ground may end lower than it does under the thing itself.
    if (patch.flags & PATCH_RESTS && index % CHUNK_SIZE > 0)
        chunk->shape[index - 1] = 0;
}

static void apply_patch(const Patch *patches, Chunk *chunk, int index)
{
    Patch patch = patches[index];
    Draft draft = cut_ground(chunk_cell(chunk, index), patch);
    bool built = shows_built(patches, index);
    if (built)
        add_built(patches, chunk, index, &draft);
    if (patch.pool && !(built && patch.top > patch.pool + RIM_STEPS)) {
        draft.fill = MIN(draft.fill, patch.pool - 1);
        draft.wet = true;
    }
    chunk_set_cell(chunk, index, cell_make(draft.material, MIN(draft.fill, FILL_STEPS), draft.wet));
}

static bool matters(Patch patch, Material generated)
{
    return generated == MATERIAL_AIR ? patch.top || patch.pool || patch.flags & PATCH_WET
                                     : !patch_is_empty(patch);
}

void patches_apply(const Patch patches[CHUNK_VOLUME], const ColumnSet *columns, Chunk *chunk)
{
    for (int z = 0; z < CHUNK_SIZE; z++) {
        for (uint32_t row = columns->rows[z]; row; row &= row - 1) {
            int floor = cell_index(__builtin_ctz(row), 0, z);
            for (int index = floor; index < floor + CHUNK_SIZE; index++)
                if (matters(patches[index], chunk->material[index]))
                    apply_patch(patches, chunk, index);
        }
    }
}
