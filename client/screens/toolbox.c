// The toolbox: every tool, and all that can be done to the selection and the clipboard.
#include "client/game/building.h"
#include "client/screens/parts.h"

#define TOOLBOX_WIDTH 700.0f

enum {
    COLUMNS = 3,
};

static const struct {
    const char *name, *key;
} orders[ORDER_COUNT] = {
    [ORDER_FILL] = {"Fill", "Enter"},
    [ORDER_REPLACE] = {"Replace", ""},
    [ORDER_WALLS] = {"Walls", ""},
    [ORDER_HOLLOW] = {"Hollow", ""},
    [ORDER_LINE] = {"Line", "corner to corner"},
    [ORDER_CLEAR] = {"Clear", "Delete"},
    [ORDER_MOVE] = {"Move 1 m", ""},
    [ORDER_STACK] = {"Repeat", ""},
    [ORDER_CLAIM] = {"Claim", ""},
    [ORDER_DESELECT] = {"Deselect", ""},
    [ORDER_COPY] = {"Copy", "Ctrl+C"},
    [ORDER_CUT] = {"Cut", "Ctrl+X"},
    [ORDER_ROTATE] = {"Rotate", "Ctrl+R"},
    [ORDER_FLIP] = {"Flip", "Ctrl+F"},
    [ORDER_UNDO] = {"Undo", "Ctrl+Z"},
    [ORDER_REDO] = {"Redo", "Ctrl+Y"},
};

// The widgets that follow go down that column.
static void begin_column(Ui *ui, Rect area, int column, const char *title)
{
    float width = (area.width - (COLUMNS - 1) * MARGIN) / COLUMNS;
    ui->free = (Rect){area.x + (float)column * (width + MARGIN), area.y, width, area.height};
    Rect line = ui_take(ui, LINE_HEIGHT + ROW_GAP);
    canvas_text(ui->canvas, line.x, line.y + LINE_HEIGHT / 2,
                (TextStyle){TEXT_SMALL, .colour = COLOUR_MUTED}, title);
}

// Its key, or what it would act on.
static const char *order_detail(const App *app, Order order)
{
    const Toolbelt *belt = &app->play.building.belt;
    if (order == ORDER_MOVE || order == ORDER_STACK)
        return face_names[building_gaze(app)];
    if (order == ORDER_REPLACE)
        return belt->has_aim ? material_info(belt->aim.material)->name : "what you point at";
    return orders[order].key;
}

static void list_orders(App *app, Order first, Order end)
{
    for (Order order = first; order < end; order++) {
        if (ui_list_row(&app->ui, orders[order].name, order_detail(app, order), NULL)) {
            app_show(app, SCREEN_PLAY);
            building_order(app, order);
        }
    }
}

static void list_tools(App *app)
{
    for (Tool tool = 0; tool < TOOL_COUNT; tool++) {
        const char *detail = tool == app->play.building.belt.tool ? "in hand"
                             : tool == TOOL_PASTE                 ? "Ctrl+V"
                                                                  : "";
        if (ui_list_row(&app->ui, tool_infos[tool].name, detail, NULL)) {
            app_show(app, SCREEN_PLAY);
            building_choose(app, tool);
        }
    }
}

static void explain_absence(App *app, const char *reason)
{
    Ui *ui = &app->ui;
    float width = TOOLBOX_WIDTH / 2;
    ui_panel(ui, "Building tools", width,
             ui_paragraph_height(ui, width, reason) + MARGIN + ui_rows_height(1));
    ui_paragraph(ui, COLOUR_TROUBLE, reason);
    ui_take(ui, MARGIN);
    ui->focus = 0;
    if (ui_button(ui, "Back"))
        app_close_screen(app);
}

void screen_toolbox(App *app)
{
    Ui *ui = &app->ui;
    Error why_not;
    if (!building_is_offered(app, &why_not)) {
        explain_absence(app, why_not.message);
        return;
    }
    char note[sizeof(Error)];
    snprintf(note, sizeof note,
             "Tools build with %s. %s chooses another material, and %s the next tool.",
             material_info(app->hotbar.slots[app->hotbar.chosen])->name,
             button_label(app->bindings[ACTION_MATERIALS]).text,
             button_label(app->bindings[ACTION_NEXT_TOOL]).text);
    float height = LINE_HEIGHT + ROW_GAP + ui_rows_height(TOOL_COUNT) + MARGIN;
    ui_panel(ui, "Building tools", TOOLBOX_WIDTH,
             height + ui_paragraph_height(ui, TOOLBOX_WIDTH, note));
    Rect area = ui_take(ui, height);
    ui_paragraph(ui, COLOUR_MUTED, note);

    // Left and right go to the same row of the next column, as far as it has one.
    int across = (ui->event.type == UI_RIGHT) - (ui->event.type == UI_LEFT);
    if (ui->focus + across * TOOL_COUNT >= 0)
        ui->focus = MIN(ui->focus + across * TOOL_COUNT, (int)TOOL_COUNT + (int)ORDER_COUNT - 1);
    _Static_assert((int)ORDER_COPY == (int)TOOL_COUNT, "the first two columns are as long");
    begin_column(ui, area, 0, "Take in hand");
    list_tools(app);
    begin_column(ui, area, 1, "The selection");
    list_orders(app, ORDER_FILL, ORDER_COPY);
    begin_column(ui, area, 2, "The clipboard and history");
    list_orders(app, ORDER_COPY, ORDER_COUNT);
}
