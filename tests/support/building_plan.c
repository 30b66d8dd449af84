#include "tests/support/building_plan.h"

#include "common/paths.h"
#include "server/formats/vox/vox.h"
#include "tests/support/test.h"

#include <stdio.h>

enum {
    AIR,
    SPHERE_RADIUS = SITE_HEIGHT / 2,
    FARTHEST_SHIFT = 40, // of a move or a paste
};

const char *const site_materials[SITE_MATERIALS] = {"air", "gold", "brick", "glass", "slate"};

#define VOXELS_EACH(at, box)                                   \
    for (VoxelPos at = (box).min; at.x <= (box).max.x; at.x++) \
        for (at.y = (box).min.y; at.y <= (box).max.y; at.y++)  \
            for (at.z = (box).min.z; at.z <= (box).max.z; at.z++)
#define CELL(site, at) ((site)->cells[(at).x][(at).y][(at).z])

static const VoxelBox model_box = {{0, 0, 0}, {MODEL_LENGTH - 1, SITE_HEIGHT - 1, SITE_DEPTH - 1}};

// A step in the making. Its places are counted from the site's origin.
typedef struct {
    Step *step;
    const Step *last;
    VoxelPos origin;
    Random *random;
} Draft;

static int pick(Draft *draft, int low, int high)
{
    return random_between(draft->random, low, high);
}

static uint8_t pick_material(Draft *draft, int first)
{
    return (uint8_t)pick(draft, first, SITE_MATERIALS - 1);
}

static VoxelPos pick_place(Draft *draft, int first_x, int last_x, int margin)
{
    int x = pick(draft, first_x, last_x), y = pick(draft, margin, SITE_HEIGHT - 1 - margin);
    return (VoxelPos){x, y, pick(draft, margin, SITE_DEPTH - 1 - margin)};
}

// A long one, so that it spans many chunks, with room to its east.
static VoxelBox pick_box(Draft *draft)
{
    int end = SITE_LENGTH - 1 - FARTHEST_SHIFT;
    VoxelPos west = pick_place(draft, 0, end / 4, 0);
    return box_between(west, pick_place(draft, end * 3 / 4, end, 0));
}

#define WRITE(draft, ...) buffer_printf(&(draft)->step->commands, __VA_ARGS__)

static void write_place(Draft *draft, const char *before, VoxelPos at, const char *after)
{
    at = voxel_add(at, draft->origin);
    WRITE(draft, "%s %d %d %d%s", before, at.x, at.y, at.z, after);
}

static VoxelBox select_box(Draft *draft, VoxelBox box)
{
    write_place(draft, "say /pos1", box.min, "\n");
    write_place(draft, "say /pos2", box.max, "\n");
    return box;
}

static void fill_box(Draft *draft, VoxelBox box, uint8_t material)
{
    VOXELS_EACH (at, box)
        CELL(&draft->step->site, at) = material;
}

static void copy_box(Draft *draft, VoxelBox box, int shift)
{
    VOXELS_EACH (at, box)
        draft->step->site.cells[at.x + shift][at.y][at.z] = CELL(&draft->last->site, at);
}

static void set_voxel(Draft *draft)
{
    VoxelPos at = pick_place(draft, 0, SITE_LENGTH - 1, 0);
    CELL(&draft->step->site, at) = pick_material(draft, AIR);
    write_place(draft, "set", at, "");
    WRITE(draft, " %s\n", site_materials[CELL(&draft->step->site, at)]);
}

static void fill(Draft *draft)
{
    VoxelBox box = pick_box(draft);
    uint8_t material = pick_material(draft, AIR);
    write_place(draft, "fill", box.min, "");
    write_place(draft, "", box.max, "");
    WRITE(draft, " %s\n", site_materials[material]);
    fill_box(draft, box, material);
}

static void set_selection(Draft *draft)
{
    uint8_t material = pick_material(draft, AIR);
    fill_box(draft, select_box(draft, pick_box(draft)), material);
    WRITE(draft, "say /set %s\n", site_materials[material]);
}

static void replace(Draft *draft)
{
    VoxelBox box = select_box(draft, pick_box(draft));
    uint8_t from = pick_material(draft, AIR), to = pick_material(draft, AIR);
    WRITE(draft, "say /replace %s %s\n", site_materials[from], site_materials[to]);
    VOXELS_EACH (at, box)
        if (CELL(&draft->last->site, at) == from)
            CELL(&draft->step->site, at) = to;
}

static void sphere(Draft *draft)
{
    int r = SPHERE_RADIUS;
    VoxelPos centre = pick_place(draft, r, SITE_LENGTH - 1 - r, r);
    uint8_t material = pick_material(draft, AIR);
    WRITE(draft, "say /sphere %s %d", site_materials[material], r);
    write_place(draft, "", centre, "\n");
    VoxelBox cube = {{-r, -r, -r}, {r, r, r}};
    VOXELS_EACH (at, cube)
        if (at.x * at.x + at.y * at.y + at.z * at.z <= (r + 0.5) * (r + 0.5))
            CELL(&draft->step->site, voxel_add(centre, at)) = material;
}

static void paste(Draft *draft)
{
    VoxelBox box = select_box(draft, pick_box(draft));
    int shift = pick(draft, 1, FARTHEST_SHIFT);
    WRITE(draft, "say /copy\n");
    write_place(draft, "say /paste", (VoxelPos){box.min.x + shift, box.min.y, box.min.z}, "\n");
    copy_box(draft, box, shift);
}

static void move(Draft *draft)
{
    VoxelBox box = select_box(draft, pick_box(draft));
    int shift = pick(draft, 1, FARTHEST_SHIFT);
    WRITE(draft, "say /move %d east\n", shift);
    fill_box(draft, box, AIR);
    copy_box(draft, box, shift);
}

static void undo(Draft *draft)
{
    const Step *earlier = draft->last->undo;
    if (!earlier)
        return;
    WRITE(draft, "say /undo\n");
    draft->step->site = earlier->site;
    draft->step->undo = earlier->undo;
    draft->step->redo = draft->last;
}

static void redo(Draft *draft)
{
    const Step *later = draft->last->redo;
    if (!later)
        return;
    WRITE(draft, "say /redo\n");
    draft->step->site = later->site;
    draft->step->undo = later->undo;
    draft->step->redo = later->redo;
}

// Each lies east of the last, so none overlap.
static void claim(Draft *draft)
{
    Site *site = &draft->step->site;
    int share = SITE_LENGTH / SITE_MAX_CLAIMS;
    if (site->claim_count == SITE_MAX_CLAIMS)
        return;
    VoxelPos at = {site->claim_count * share + pick(draft, 0, share - 1), 0, 0};
    select_box(draft, (VoxelBox){at, at});
    WRITE(draft, "say /claim\n");
    site->claims[site->claim_count++] = at.x;
}

static void unclaim(Draft *draft)
{
    Site *site = &draft->step->site;
    if (site->claim_count == 0)
        return;
    WRITE(draft, "say /unclaim %d\n", site->claim_count);
    site->claims[--site->claim_count] = 0;
}

static bool model_has(VoxelPos at)
{
    return (at.x + at.y + at.z) % 3 == 0;
}

static void place_model(Draft *draft)
{
    int shift = pick(draft, 0, SITE_LENGTH - MODEL_LENGTH);
    uint8_t material = pick_material(draft, AIR + 1);
    VoxelPos origin = draft->origin;
    WRITE(draft, "%s.vox %d,%d,%d\n", site_materials[material], origin.x + shift, origin.y,
          origin.z);
    VOXELS_EACH (at, model_box)
        if (model_has(at))
            draft->step->site.cells[at.x + shift][at.y][at.z] = material;
}

static void import(Draft *draft)
{
    WRITE(draft, "say /import ");
    place_model(draft);
}

typedef void Action(Draft *draft);

static Action *pick_action(Work work, Random *random)
{
    static Action *const actions[][10] = {
        [WORK_BY_HAND] = {set_voxel, set_voxel, set_voxel, set_voxel, fill, undo},
        [WORK_WITH_TOOLS] = {set_selection, replace, sphere, paste, move, undo, redo, redo},
        [WORK_CLAIMING] = {claim, claim, unclaim},
        [WORK_IMPORTING] = {import},
        [WORK_ONE_IMPORT] = {place_model},
    };
    int count = 0;
    while (actions[work][count])
        count++;
    return actions[work][random_between(random, 0, count - 1)];
}

const Step *plan_step(BuildingPlan *plan, const Step *last)
{
    Step *step = NEW(Step);
    ARRAY_PUSH(&plan->steps, step);
    if (!last)
        return step;
    // After a crash nothing would tell whether a step that changes nothing was made.
    do {
        ARRAY_FREE(&step->commands);
        *step = (Step){.site = last->site, .undo = last};
        pick_action(plan->work, &plan->random)(&(Draft){step, last, plan->origin, &plan->random});
    } while (memcmp(&step->site, &last->site, sizeof(Site)) == 0);
    ARRAY_EACH (letter, &step->commands)
        step->line_count += *letter == '\n';
    return step;
}

void plan_free(BuildingPlan *plan)
{
    ARRAY_EACH (step, &plan->steps) {
        ARRAY_FREE(&(*step)->commands);
        free(*step);
    }
    ARRAY_FREE(&plan->steps);
}

void plan_write_models(const char *folder)
{
    for (int i = AIR + 1; i < SITE_MATERIALS; i++) {
        Material material;
        VoxelSet voxels = {0};
        ck_assert(material_from_name(site_materials[i], &material));
        VOXELS_EACH (at, model_box)
            if (model_has(at))
                voxel_set_add(&voxels, at, material);
        Buffer file = {0};
        vox_write(&voxels, &file);
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/%s.vox", folder, site_materials[i]);
        ck_assert(path_make_parents(path, &(Error){0}) &&
                  file_write(path, buffer_bytes(&file), 0644, &(Error){0}));
        ARRAY_FREE(&file);
        voxel_set_free(&voxels);
    }
}
