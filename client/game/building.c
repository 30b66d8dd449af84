#include "client/game/building.h"

#include "common/log.h"
#include "common/text.h"

#include <ctype.h>
#include <math.h>

#define AIM_SECONDS 0.03   // between rays, since a long one decodes dozens of chunks
#define REPEAT_SECONDS 0.2 // a builder may send five commands a second
#define STEEP_PITCH 60.0   // degrees

static const ToolState *state_of(const App *app)
{
    return client_tools(app->session->client);
}

static Material material_in_hand(const App *app)
{
    return app->hotbar.slots[app->hotbar.chosen];
}

static void report(App *app, bool ok, const char *text)
{
    Building *building = &app->play.building;
    if (ok || strcasecmp(text, building->report) != 0)
        log_write(ok ? LOG_INFO : LOG_WARNING, "%s", text);
    text_copy(building->report, sizeof building->report, text);
    building->report[0] = (char)toupper((unsigned char)building->report[0]);
    building->report_is_trouble = !ok;
    building->report_time = app->now;
}

// Questions.

static bool server_has_tools(const App *app, Error *why_not)
{
    return state_of(app)->offered || error_set(why_not, "This server has no building tools");
}

bool building_is_offered(const App *app, Error *why_not)
{
    return server_has_tools(app, why_not) && (client_role(app->session->client) != ROLE_VISITOR ||
                                              error_set(why_not, "Visitors may not build"));
}

// Says why not.
static bool allows(App *app, bool (*check)(const App *app, Error *why_not))
{
    Error why_not;
    bool allowed = check(app, &why_not);
    if (!allowed)
        report(app, false, why_not.message);
    return allowed;
}

bool building_has_tool(const App *app)
{
    return app->play.building.belt.tool != TOOL_HAND;
}

bool building_corner(const App *app, int corner, VoxelPos *voxel)
{
    const SelectionMessage *selection = &state_of(app)->selection;
    *voxel = selection->corners[corner];
    return selection->has_corner[corner] &&
           selection->turned == client_slice(app->session->client).turned;
}

bool building_selection(const App *app, VoxelBox *box)
{
    VoxelPos first, second;
    if (!building_corner(app, 0, &first) || !building_corner(app, 1, &second))
        return false;
    *box = box_between(first, second);
    return true;
}

bool building_reaches_aim(const App *app)
{
    const Toolbelt *belt = &app->play.building.belt;
    double reach = state_of(app)->limits.reach;
    return !belt->has_aim || reach == 0 || belt->aim.metres <= reach;
}

Face building_heading(const App *app, int quarters)
{
    static const Face compass[] = {FACE_NORTH, FACE_EAST, FACE_SOUTH, FACE_WEST};
    return compass[(lround(app->play.controller.yaw / 90) + quarters) & 3];
}

Face building_gaze(const App *app)
{
    double pitch = app->play.controller.pitch;
    return fabs(pitch) < STEEP_PITCH ? building_heading(app, 0) : pitch > 0 ? FACE_UP : FACE_DOWN;
}

// Acts.

// By the controller's angles, since the mouse may have moved since the last frame.
static void aim(App *app)
{
    Client *client = app->session->client;
    const Controller *controller = &app->play.controller;
    Toolbelt *belt = &app->play.building.belt;
    belt->gaze =
        (FarRay){app->play.camera.eye, point_from_angles(controller->yaw, controller->pitch),
                 view_reach(client_view(client)),
                 tool_infos[belt->tool].is_brush || belt->tool == TOOL_FLOOD};
    belt->has_aim = app->play.axis.phase != TURN_FOLDING &&
                    slice_equal(client_land_slice(client), client_slice(client)) &&
                    far_ray_cast(client_replica(client), belt->gaze, &belt->aim);
    app->play.building.next_aim = app->now + AIM_SECONDS;
}

static bool aim_at_land(App *app)
{
    aim(app);
    if (!app->play.building.belt.has_aim)
        report(app, false, "Point at some land first");
    return app->play.building.belt.has_aim;
}

void building_choose(App *app, Tool tool)
{
    Building *building = &app->play.building;
    if (tool != TOOL_HAND && !allows(app, building_is_offered))
        return;
    building->belt.tool = tool;
    building->belt.ghost_offset = (VoxelPos){0};
    building->stroking = false;
    building->next_aim = 0;
}

void building_open_toolbox(App *app)
{
    aim(app); // for Replace
    app_show(app, SCREEN_TOOLBOX);
    app->ui.focus = (int)app->play.building.belt.tool;
}

void building_order(App *app, Order order)
{
    static const char *const commands[ORDER_COUNT] = {
        [ORDER_FILL] = "set",         [ORDER_WALLS] = "walls",   [ORDER_HOLLOW] = "hollow",
        [ORDER_LINE] = "line",        [ORDER_CLEAR] = "set air", [ORDER_CLAIM] = "claim",
        [ORDER_DESELECT] = "sel",     [ORDER_COPY] = "copy",     [ORDER_CUT] = "cut",
        [ORDER_ROTATE] = "rotate 90", [ORDER_UNDO] = "undo",     [ORDER_REDO] = "redo"};
    Toolbelt *belt = &app->play.building.belt;
    ToolQueue *queue = &belt->queue;
    const char *material = material_info(material_in_hand(app))->name;
    const char *ahead = face_names[building_gaze(app)];
    if (order != ORDER_UNDO && !allows(app, building_is_offered)) // every server can undo
        return;
    if (order < ORDER_ROTATE && order != ORDER_DESELECT && queue->count == 0 &&
        !building_selection(app, &(VoxelBox){0})) {
        building_choose(app, TOOL_SELECT);
        report(app, false, "Select a box first: click on two opposite corners");
        return;
    }
    switch (order) {
    case ORDER_FILL:
    case ORDER_WALLS:
    case ORDER_LINE:
        tool_queue_add(queue, SHOW_ANSWER, "/%s %s", commands[order], material);
        break;
    case ORDER_REPLACE:
        if (aim_at_land(app))
            tool_queue_add(queue, SHOW_ANSWER, "/replace %s %s",
                           material_info(belt->aim.material)->name, material);
        break;
    case ORDER_MOVE:
        tool_queue_add(queue, SHOW_ANSWER, "/move 1 %s", ahead);
        tool_queue_add(queue, SHOW_NOTHING, "/nudge 1 %s", ahead);
        break;
    case ORDER_STACK:
        tool_queue_add(queue, SHOW_ANSWER, "/stack 1 %s", ahead);
        break;
    case ORDER_FLIP: // left for right, as the player sees it
        tool_queue_add(queue, SHOW_GHOST, "/flip %s", face_names[building_heading(app, 1)]);
        break;
    default:
        tool_queue_add(queue, order == ORDER_ROTATE ? SHOW_GHOST : SHOW_ANSWER, "/%s",
                       commands[order]);
        break;
    }
}

static void use(App *app, bool second)
{
    Building *building = &app->play.building;
    Toolbelt *belt = &building->belt;
    if (belt->tool == TOOL_PASTE && belt->queue.count > 0) { // the ghost may be out of date
        report(app, false, "Your last tool is still at work");
    } else if (belt->tool == TOOL_PASTE && !state_of(app)->clipboard.preview) {
        report(app, false, "The clipboard is empty: select a box and copy it");
    } else if (aim_at_land(app)) {
        toolbelt_use(belt, state_of(app), material_in_hand(app), second, false);
        building->stroking = tool_infos[belt->tool].is_brush;
        building->next_repeat = app->now + FIRST_REPEAT_SECONDS;
    }
}

static void cancel(App *app)
{
    Building *building = &app->play.building;
    tool_queue_abandon(&building->belt.queue);
    building->stroking = false;
    if (allows(app, server_has_tools))
        building->cancel_request = client_say(app->session->client, "/cancel");
}

bool building_act(App *app, Action action)
{
    Toolbelt *belt = &app->play.building.belt;
    if (action == ACTION_NEXT_TOOL) {
        building_choose(app, (belt->tool + 1) % TOOL_COUNT);
    } else if (action == ACTION_CANCEL) {
        cancel(app);
    } else if (action == ACTION_BLAME) {
        if (allows(app, server_has_tools) && aim_at_land(app))
            tool_queue_add(&belt->queue, SHOW_ANSWER, "/blame %d %d %d", belt->aim.voxel.x,
                           belt->aim.voxel.y, belt->aim.voxel.z);
    } else if (building_has_tool(app) && (action == ACTION_DIG || action == ACTION_PLACE)) {
        use(app, action == ACTION_PLACE);
    } else if (building_has_tool(app) && action == ACTION_PICK) {
        if (aim_at_land(app)) {
            hotbar_pick(&app->hotbar, belt->aim.material);
            app_hotbar_changed(app);
        }
    } else {
        return false;
    }
    return true;
}

void building_wheel(App *app, int notches, bool other)
{
    VoxelBox box;
    toolbelt_wheel(&app->play.building.belt, building_selection(app, &box) ? &box : NULL, notches,
                   other);
}

void building_push(App *app, const char *verb, Face towards, bool repeat)
{
    Building *building = &app->play.building;
    bool is_early = building->belt.queue.count > 0 || app->now < building->next_repeat;
    if (repeat && is_early && building->belt.tool != TOOL_PASTE)
        return;
    VoxelBox box;
    building->next_repeat = app->now + REPEAT_SECONDS;
    toolbelt_push(&building->belt, building_selection(app, &box) ? &box : NULL, verb, towards);
}

void building_import(App *app, const char *path)
{
    PrivateServer *server = app->session->server;
    ToolQueue *queue = &app->play.building.belt.queue;
    Error error;
    const char *name = NULL;
    if (!server)
        error_set(&error, "A dropped file is read only in a world of your own. Here an operator can"
                          " /import one that is in the server's WORLD.imports folder");
    else if (queue->count > 0)
        error_set(&error, "Your last tool is still at work");
    else
        name = private_server_lend_file(server, path, &error);
    if (name)
        tool_queue_add(queue, SHOW_GHOST, "/import %s", name);
    else
        report(app, false, error.message);
    app_show(app, SCREEN_PLAY);
}

// Each frame.

static void continue_stroke(App *app)
{
    Building *building = &app->play.building;
    Toolbelt *belt = &building->belt;
    building->stroking &= app->held[ACTION_DIG] || app->held[ACTION_PLACE];
    if (!building->stroking || !belt->has_aim || belt->queue.count > 0 ||
        app->now < building->next_repeat)
        return;
    toolbelt_use(belt, state_of(app), material_in_hand(app), !app->held[ACTION_DIG], true);
    building->next_repeat = app->now + REPEAT_SECONDS;
}

void building_update(App *app)
{
    Client *client = app->session->client;
    Building *building = &app->play.building;
    ToolQueue *queue = &building->belt.queue;
    // Their places meant another slice.
    if (!slice_equal(building->slice, client_slice(client)) || app->play.axis.phase == TURN_FOLDING)
        tool_queue_abandon(queue);
    building->slice = client_slice(client);
    if (building_has_tool(app) && app->screen == SCREEN_PLAY && app->now >= building->next_aim)
        aim(app);
    continue_stroke(app);
    if (queue->count > 0 && !queue->request)
        queue->request = client_say(client, queue->commands[0].text);
}

bool building_take_result(App *app, const ClientEvent *event)
{
    Building *building = &app->play.building;
    ToolQueue *queue = &building->belt.queue;
    if (event->type != CLIENT_EVENT_RESULT ||
        (event->request != queue->request && event->request != building->cancel_request))
        return false;
    ToolOutcome outcome = SHOW_ANSWER;
    if (event->request == queue->request) {
        outcome = tool_queue_finish(queue, event->ok);
        if (app->session->server)
            private_server_take_file_back(app->session->server);
    }
    if (!event->ok || outcome != SHOW_NOTHING)
        report(app, event->ok, event->text);
    else if (building->report_is_trouble)
        building->report[0] = '\0';
    if (event->ok && outcome == SHOW_GHOST && building->belt.tool != TOOL_PASTE)
        building_choose(app, TOOL_PASTE);
    return true;
}
