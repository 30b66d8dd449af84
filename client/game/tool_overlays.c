#include "client/game/tool_overlays.h"

#include "client/game/building.h"
#include "proto/codec.h"

#define COLOUR_GHOST 0x9FE8FFFFU
#define COLOUR_WATER 0x3C96FFFFU

static void add(Building *building, Overlay overlay)
{
    building->overlays[building->overlay_count++] = overlay;
}

bool tool_overlays_box(const App *app, VoxelBox *box)
{
    const Toolbelt *belt = &app->play.building.belt;
    VoxelPos corner;
    if (building_selection(app, box))
        return true;
    if (belt->tool != TOOL_SELECT || !belt->has_aim ||
        !(building_corner(app, 0, &corner) || building_corner(app, 1, &corner)))
        return false;
    *box = box_between(corner, belt->aim.voxel);
    return true;
}

static void add_selection(App *app)
{
    Building *building = &app->play.building;
    bool selecting = building->belt.tool == TOOL_SELECT;
    Overlay overlay = {OVERLAY_BOX,
                       .colour = colour_with_opacity(COLOUR_ACCENT, selecting ? 1 : 0.5F)};
    if (selecting && building_selection(app, &overlay.box))
        overlay.lit = 1U << toolbelt_side(&building->belt, overlay.box);
    if (tool_overlays_box(app, &overlay.box))
        add(building, overlay);
    for (int corner = 0; corner < 2 && selecting; corner++) {
        VoxelPos voxel;
        if (building_corner(app, corner, &voxel))
            add(building, (Overlay){OVERLAY_BOX,
                                    {voxel, voxel},
                                    .colour = corner ? COLOUR_MINUS : COLOUR_PLUS});
    }
}

// Returns the size of its cells.
static VoxelPos load_clipboard(Building *building, const ToolState *state)
{
    const Blob *preview = state->clipboard.preview;
    if (building->ghost_source != preview || building->ghost_version != state->clipboard.version) {
        Codec *codec = codec_create();
        codec_decode(codec, blob_bytes(preview), &building->ghost);
        codec_destroy(codec);
        building->ghost_source = preview;
        building->ghost_version = state->clipboard.version;
    }
    int32_t width = 1 << state->clipboard.level;
    return (VoxelPos){width, width, width};
}

// Of a cell's middle from a box's, along one axis, over half of the box.
static double outwardness(int cell, int32_t cell_size, int32_t box_size)
{
    return (cell + 0.5) * cell_size * 2 / box_size - 1;
}

// Fills the ghost with the sphere or the cylinder that fits a size, and returns that of its cells.
static VoxelPos load_shape(Building *building, VoxelPos size, Material material)
{
    VoxelPos cell = {(size.x - 1) / CHUNK_SIZE + 1, (size.y - 1) / CHUNK_SIZE + 1,
                     (size.z - 1) / CHUNK_SIZE + 1};
    bool is_sphere = building->belt.tool == TOOL_SPHERE;
    for (int index = 0; index < CHUNK_VOLUME; index++) {
        VoxelPos at = chunk_voxel_at((ChunkPos){0}, index);
        double x = outwardness(at.x, cell.x, size.x), z = outwardness(at.z, cell.z, size.z);
        double y = is_sphere ? outwardness(at.y, cell.y, size.y) : 0;
        building->ghost.material[index] = x * x + y * y + z * z <= 1 ? material : MATERIAL_AIR;
    }
    building->ghost_source = NULL;
    return cell;
}

static void add_tool(App *app)
{
    const ToolState *state = client_tools(app->session->client);
    Building *building = &app->play.building;
    Tool tool = building->belt.tool;
    if (!building->belt.has_aim || (tool == TOOL_PASTE && !state->clipboard.preview))
        return;
    Overlay overlay = {OVERLAY_BOX, toolbelt_footprint(&building->belt, state),
                       .colour = COLOUR_TEXT};
    if (tool_infos[tool].is_brush) {
        overlay.kind = OVERLAY_CIRCLE;
    } else if (tool == TOOL_FLOOD) {
        overlay.colour = COLOUR_WATER;
        overlay.lit = 1U << FACE_UP | 1U << FACE_DOWN;
    } else if (tool != TOOL_SELECT) {
        overlay.kind = OVERLAY_GHOST;
        overlay.colour = tool == TOOL_PASTE ? COLOUR_GHOST : 0;
        overlay.cells = building->ghost.material;
        overlay.cell_size = tool == TOOL_PASTE ? load_clipboard(building, state)
                                               : load_shape(building, box_size(overlay.box),
                                                            app->hotbar.slots[app->hotbar.chosen]);
    }
    if (!building_reaches_aim(app))
        overlay.colour = COLOUR_TROUBLE;
    add(building, overlay);
}

void tool_overlays_add(App *app, Frame *frame)
{
    Building *building = &app->play.building;
    building->overlay_count = 0;
    add_selection(app);
    if (building_has_tool(app))
        add_tool(app);
    frame->overlays = building->overlays;
    frame->overlay_count = building->overlay_count;
}
