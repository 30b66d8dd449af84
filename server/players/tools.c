#include "server/players/tools.h"

#include "proto/codec.h"
#include "server/players/permissions.h"
#include "server/voxels/boxes.h"

#include <inttypes.h>

#define PROGRESS_SECONDS 0.2
// For clients that have no other way to show it.
#define FIRST_NOTICE_SECONDS 1.0
#define NOTICE_SECONDS 3.0

void tools_send_rules(Server *server, Session *session)
{
    Asker asker = {session, 0};
    ToolsMessage rules = {(float)permissions_tool_reach(server, asker),
                          (uint32_t)permissions_tool_volume(server, asker)};
    session_send(session, &(Message){MESSAGE_TOOLS, .tools = rules});
}

// The selection.

// Corners that were set in the other orientation mean nothing here.
static Workbench *bench_here(Server *server, Asker asker)
{
    Workbench *bench = asker_workbench(server, asker);
    bool turned = asker_author(asker).slice.turned;
    if (bench->turned != turned)
        bench->has_corner[0] = bench->has_corner[1] = false;
    bench->turned = turned;
    return bench;
}

static void show_selection(const Workbench *bench, Session *session)
{
    SelectionMessage selection = {{bench->has_corner[0], bench->has_corner[1]},
                                  {bench->corners[0], bench->corners[1]},
                                  bench->turned};
    if (session)
        session_send(session, &(Message){MESSAGE_SELECTION, .selection = selection});
}

bool tools_selection(Server *server, Asker asker, VoxelBox *box, Error *error)
{
    const Workbench *bench = bench_here(server, asker);
    *box = box_between(bench->corners[0], bench->corners[1]);
    return (bench->has_corner[0] && bench->has_corner[1]) ||
           error_set(error, "select a box first: pos1 and pos2 set its corners");
}

static bool may_select(const Server *server, Asker asker, VoxelBox box, Error *error)
{
    return (box_in_world(box) || error_set(error, "that is outside the world")) &&
           permissions_reach(server, asker, box, error);
}

bool tools_select(Server *server, Asker asker, int corner, VoxelPos voxel, Error *error)
{
    if (!may_select(server, asker, (VoxelBox){voxel, voxel}, error))
        return false;
    Workbench *bench = bench_here(server, asker);
    bench->corners[corner] = voxel;
    bench->has_corner[corner] = true;
    show_selection(bench, asker.session);
    return true;
}

bool tools_select_box(Server *server, Asker asker, VoxelBox box, Error *error)
{
    if (!may_select(server, asker, box, error))
        return false;
    // Each corner stays on its own side.
    Workbench *bench = bench_here(server, asker);
    for (int axis = 0; axis < 3; axis++) {
        int lower = *voxel_coordinate(&bench->corners[1], axis) <
                    *voxel_coordinate(&bench->corners[0], axis);
        *voxel_coordinate(&bench->corners[lower], axis) = *voxel_coordinate(&box.min, axis);
        *voxel_coordinate(&bench->corners[!lower], axis) = *voxel_coordinate(&box.max, axis);
    }
    bench->has_corner[0] = bench->has_corner[1] = true;
    show_selection(bench, asker.session);
    return true;
}

void tools_deselect(Server *server, Asker asker)
{
    Workbench *bench = bench_here(server, asker);
    bench->has_corner[0] = bench->has_corner[1] = false;
    show_selection(bench, asker.session);
}

// The clipboard.

static bool is_idle(const Workbench *bench, Error *error)
{
    return !bench->has_tool_at_work ||
           error_set(error, "your last tool is still at work: wait for it, or cancel it");
}

Clipboard *tools_clipboard(Server *server, Asker asker, Error *error)
{
    Workbench *bench = asker_workbench(server, asker);
    bool usable =
        is_idle(bench, error) && (bench->clipboard.cells ||
                                  error_set(error, "the clipboard is empty: copy something first"));
    return usable ? &bench->clipboard : NULL;
}

void tools_show_clipboard(Server *server, Asker asker)
{
    if (!asker.session || asker.session->version < PROTOCOL_WITH_TOOLS)
        return;
    const Clipboard *clipboard = &asker_workbench(server, asker)->clipboard;
    ClipboardMessage message = {.box = clipboard->box};
    Blob *payload = NULL;
    if (clipboard->cells) {
        Chunk *preview = NEW(Chunk);
        Codec *codec = codec_create();
        message.level = (uint8_t)clipboard_preview(clipboard, preview);
        payload = codec_encode(codec, preview);
        message.payload = blob_bytes(payload);
        codec_destroy(codec);
        free(preview);
    }
    session_send(asker.session, &(Message){MESSAGE_CLIPBOARD, .clipboard = message});
    blob_release(payload);
}

static int64_t memory_of(const Workbench *bench)
{
    return clipboard_volume(&bench->clipboard) + bench->reserved;
}

// Voxels that the asker's clipboard may have, once the present one is gone.
static int64_t clipboard_room(Server *server, Asker asker)
{
    int64_t used =
        memory_of(&server->console_workbench) - memory_of(asker_workbench(server, asker));
    MAP_EACH (slot, &server->players)
        used += memory_of(&((const Session *)slot->value)->workbench);
    return CLAMP((int64_t)server->config.clipboard_mb * MIB - used, 0, CLIPBOARD_MAX_VOXELS);
}

// Requests.

static uint64_t start_tool(Server *server, Asker asker, int64_t reserved, int64_t prepaid)
{
    Workbench *bench = asker_workbench(server, asker);
    bench->has_tool_at_work = true;
    bench->prepaid = prepaid;
    if (asker.session)
        permissions_charge_tool(server, asker.session, prepaid);
    bench->reserved = reserved;
    return asker_issue_ticket(server, asker);
}

static bool fits_clipboard(Server *server, Asker asker, int64_t voxels, Error *error)
{
    int64_t room = clipboard_room(server, asker);
    return voxels <= room ||
           error_set(error, "that is %" PRId64 " voxels, and the clipboard has room for %" PRId64,
                     voxels, room);
}

bool tools_use(Server *server, Asker asker, Operation *operation, bool copies, Error *error)
{
    EditLimits limits;
    int64_t copied = copies ? operation->volume : 0;
    bool allowed = is_idle(asker_workbench(server, asker), error) &&
                   (!copies || fits_clipboard(server, asker, copied, error)) &&
                   permissions_allow_tool(server, asker, operation, &limits, error);
    if (allowed)
        store_operate(server->store, start_tool(server, asker, copied, limits.max_voxels),
                      asker_author(asker), operation, limits);
    else
        operation_destroy(operation);
    return allowed;
}

bool tools_redo(Server *server, Asker asker, Error *error)
{
    EditLimits limits;
    if (!is_idle(asker_workbench(server, asker), error) ||
        !permissions_allow_tool(server, asker, NULL, &limits, error))
        return false;
    store_redo(server->store, start_tool(server, asker, 0, limits.max_voxels), asker_author(asker),
               limits);
    return true;
}

bool tools_load(Server *server, Asker asker, VoxelReader *read, VoxelFile file, Error *error)
{
    if (!is_idle(asker_workbench(server, asker), error))
        return false;
    int64_t room = clipboard_room(server, asker);
    store_load(server->store, start_tool(server, asker, room, 0), asker_author(asker), read, file,
               room);
    return true;
}

void tools_take_result(Server *server, Asker asker, const StoreResult *result)
{
    Workbench *bench = asker_workbench(server, asker);
    bench->watching &= bench->watched != asker.number;
    if (!result->of_tool)
        return;
    bench->has_tool_at_work = false;
    bench->reserved = 0;
    if (asker.session)
        permissions_charge_tool(server, asker.session,
                                (result->ok ? result->voxels : 0) - bench->prepaid);
    if (result->copied.cells) {
        clipboard_release(&bench->clipboard);
        bench->clipboard = clipboard_share(&result->copied);
        tools_show_clipboard(server, asker);
    }
}

void tools_report_progress(Server *server, Session *session)
{
    Workbench *bench = &session->workbench;
    if (!bench->watching ||
        server->now < MAX(bench->watched_since, bench->reported_at) + PROGRESS_SECONDS)
        return;
    bench->reported_at = server->now;
    double progress = store_progress(server->store, asker_ticket((Asker){session, bench->watched}));
    if (progress < 0)
        return;
    TaskMessage task = {bench->watched, (float)progress};
    session_send(session, &(Message){MESSAGE_TASK, .task = task});
    if (session->version < PROTOCOL_WITH_TOOLS &&
        server->now >=
            bench->watched_since + FIRST_NOTICE_SECONDS + bench->notices * NOTICE_SECONDS) {
        bench->notices++;
        session_notice(session, "working: %.0f%% done; /cancel stops it", progress * 100);
    }
}
