// The picker: every material in a grid, to be put on the hotbar.
#include "client/screens/parts.h"

#define CELL_SIZE 42.0f
#define HOTBAR_ROOM 52.0f

enum {
    COLUMNS = 16,
};

// The plain colours start a row of their own, so the grid has gaps; those hold air.
static int list_materials(Material grid[MATERIAL_ID_COUNT + COLUMNS])
{
    int count = 0;
    for (int id = MATERIAL_WATER; id < MATERIAL_ID_COUNT; id++) {
        while (id == MATERIAL_FIRST_COLOUR && count % COLUMNS != 0)
            grid[count++] = MATERIAL_AIR;
        if (material_exists((Material)id))
            grid[count++] = (Material)id;
    }
    return count;
}

static void move_focus(Ui *ui, int count)
{
    UiEventType type = ui->event.type;
    int step =
        (type == UI_RIGHT) - (type == UI_LEFT) + COLUMNS * ((type == UI_DOWN) - (type == UI_UP));
    if (step != 0) {
        ui->focus =
            ui->focus + step >= 0 && ui->focus + step < count ? ui->focus + step : ui->focus;
        ui->event.type = UI_IDLE;
    }
}

// Returns the material that has the focus, which follows the pointer here.
static Material run_grid(App *app, Rect area, const Material *grid, int count)
{
    Ui *ui = &app->ui;
    move_focus(ui, count);
    for (int i = 0; i < count; i++) {
        int row = i / COLUMNS;
        Rect cell = {area.x + (float)(i % COLUMNS) * CELL_SIZE, area.y + (float)row * CELL_SIZE,
                     CELL_SIZE, CELL_SIZE};
        bool activated = ui_control(ui, cell);
        if (ui->event.type == UI_POINT && ui_hovers(ui, cell))
            ui->focus = i;
        if (ui->focus == i)
            canvas_box(ui->canvas, cell, CORNER, COLOUR_HOVER);
        if (grid[i] == MATERIAL_AIR)
            continue;
        canvas_icon(ui->canvas, rect_inset(cell, 4), grid[i]);
        if (activated) {
            app->hotbar.slots[app->hotbar.chosen] = grid[i];
            app_hotbar_changed(app);
        }
    }
    return grid[ui->focus];
}

static void run_hotbar(App *app, Rect area)
{
    Rect slot = hud_draw_hotbar(app, area.x + area.width / 2, area.y);
    for (int i = 0; i < HOTBAR_SLOTS; i++, slot.x += slot.width)
        if (app->ui.event.type == UI_PRESS && ui_hovers(&app->ui, slot))
            app->hotbar.chosen = i;
}

void screen_materials(App *app)
{
    Ui *ui = &app->ui;
    Material grid[MATERIAL_ID_COUNT + COLUMNS] = {0};
    int count = list_materials(grid);
    int rows = (count + COLUMNS - 1) / COLUMNS;
    float grid_height = (float)rows * CELL_SIZE;
    ui_panel(ui, "Materials", COLUMNS * CELL_SIZE, grid_height + 2 * LINE_HEIGHT + HOTBAR_ROOM);

    Rect area = ui_take(ui, grid_height);
    Material pointed = run_grid(app, area, grid, count);
    TextStyle style = {TEXT_NORMAL, COLOUR_ACCENT, .align = ALIGN_RIGHT};
    if (pointed != MATERIAL_AIR)
        canvas_text(ui->canvas, area.x + area.width, area.y - 1.5f * LINE_HEIGHT, style,
                    material_info(pointed)->name);

    Rect strip = ui_take(ui, 2 * LINE_HEIGHT);
    style = (TextStyle){TEXT_SMALL, COLOUR_MUTED, .align = ALIGN_CENTRE};
    canvas_text(ui->canvas, strip.x + strip.width / 2, strip.y + LINE_HEIGHT, style,
                "Click a material to put it in the chosen slot");
    run_hotbar(app, ui_take(ui, HOTBAR_ROOM));
}
