// The picker: the materials of a group or of a search in a grid, to be put on the hotbar.
#include "client/screens/parts.h"

#include <math.h>

#define GRID_WIDTH 540.0f
#define GRID_HEIGHT 385.0f
#define PAGES_WIDTH 160.0f
#define SEARCH_WIDTH 260.0f
#define HOTBAR_ROOM 52.0f

enum {
    FEWEST_COLUMNS = 8,
};

typedef struct {
    Material materials[MATERIAL_ID_COUNT];
    int count, columns;
} Grid;

// With cells as large as lets them all fit.
static Grid fill_grid(const Picker *picker)
{
    Grid grid;
    grid.count = picker_list(picker, grid.materials);
    grid.columns = FEWEST_COLUMNS;
    while (ceilf((float)grid.count / (float)grid.columns) * GRID_WIDTH / (float)grid.columns >
           GRID_HEIGHT)
        grid.columns++;
    return grid;
}

// The arrows belong to the grid, so the caret stays at the end.
static void run_search(App *app, Rect box)
{
    Ui *ui = &app->ui;
    Picker *picker = &app->picker;
    UiEventType type = ui->event.type;
    if (type == UI_TYPE || type == UI_ERASE_BEFORE || type == UI_ERASE_WORD) {
        picker_edit_search(picker, &ui->event);
        ui->focus = 0;
    }
    canvas_box(ui->canvas, box, CORNER, COLOUR_FIELD);
    if (!*picker->search.text && !*ui->composition.text)
        canvas_text(ui->canvas, box.x + MARGIN, box.y + box.height / 2,
                    (TextStyle){TEXT_NORMAL, .colour = COLOUR_MUTED}, "Type to search");
    ui_draw_editor(ui, rect_inset(box, CORNER), &picker->search, true);
}

static void run_pages(App *app, Rect area)
{
    Ui *ui = &app->ui;
    Picker *picker = &app->picker;
    int step = (ui->event.type == UI_NEXT) - (ui->event.type == UI_PREVIOUS);
    Rect row = {area.x, area.y, area.width, area.height / PICKER_PAGES};
    for (int page = 0; page < PICKER_PAGES; page++, row.y += row.height) {
        bool pressed = ui->event.type == UI_PRESS && ui_hovers(ui, row);
        if (pressed || (step != 0 && page == picker->page)) {
            picker_turn_to(picker, page + step);
            ui_reset(ui);
            step = 0;
        }
        bool open = page == picker->page;
        if (open || ui_hovers(ui, row))
            canvas_box(ui->canvas, row, CORNER, open ? COLOUR_HOVER : COLOUR_CONTROL);
        canvas_text(ui->canvas, row.x + MARGIN, row.y + row.height / 2,
                    (TextStyle){TEXT_NORMAL, .colour = open ? COLOUR_ACCENT : COLOUR_TEXT},
                    picker_page_title(page));
    }
}

static void move_focus(Ui *ui, const Grid *grid)
{
    UiEventType type = ui->event.type;
    int step = (type == UI_RIGHT) - (type == UI_LEFT) +
               grid->columns * ((type == UI_DOWN) - (type == UI_UP));
    if (step == 0)
        return;
    if (ui->focus + step >= 0 && ui->focus + step < grid->count)
        ui->focus += step;
    ui->event.type = UI_IDLE;
}

// The focus follows the pointer here.
static void run_grid(App *app, Rect area, const Grid *grid)
{
    Ui *ui = &app->ui;
    float side = area.width / (float)grid->columns;
    move_focus(ui, grid);
    for (int i = 0; i < grid->count; i++) {
        int row = i / grid->columns;
        Rect cell = {area.x + (float)(i % grid->columns) * side, area.y + (float)row * side, side,
                     side};
        if (ui_control(ui, cell)) {
            app->hotbar.slots[app->hotbar.chosen] = grid->materials[i];
            app_hotbar_changed(app);
            app->picker.search_is_spent = true;
        }
        if (ui->event.type == UI_POINT && ui_hovers(ui, cell))
            ui->focus = i;
        if (ui->focus == i)
            canvas_box(ui->canvas, cell, CORNER, COLOUR_HOVER);
        canvas_icon(ui->canvas, rect_inset(cell, side / 12), grid->materials[i]);
    }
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
    ui_panel(ui, "Materials", PAGES_WIDTH + MARGIN + GRID_WIDTH,
             GRID_HEIGHT + 2 * LINE_HEIGHT + HOTBAR_ROOM);
    Rect area = ui_take(ui, GRID_HEIGHT);
    Rect cells = {area.x + PAGES_WIDTH + MARGIN, area.y, GRID_WIDTH, GRID_HEIGHT};
    Rect search = {cells.x, area.y - ROW_HEIGHT - MARGIN - 2, SEARCH_WIDTH, ROW_HEIGHT - CORNER};
    run_search(app, search);
    run_pages(app, (Rect){area.x, area.y, PAGES_WIDTH, GRID_HEIGHT});
    Grid grid = fill_grid(&app->picker);
    run_grid(app, cells, &grid);
    canvas_text(ui->canvas, area.x + area.width, search.y + search.height / 2,
                (TextStyle){TEXT_NORMAL, COLOUR_ACCENT, .align = ALIGN_RIGHT},
                grid.count ? material_info(grid.materials[ui->focus])->name
                           : "Nothing is called that");

    Rect strip = ui_take(ui, 2 * LINE_HEIGHT);
    canvas_text(
        ui->canvas, strip.x + strip.width / 2, strip.y + LINE_HEIGHT,
        (TextStyle){TEXT_SMALL, COLOUR_MUTED, .align = ALIGN_CENTRE},
        "Click or Enter puts a material in the chosen slot  ·  Tab turns to the next group");
    run_hotbar(app, ui_take(ui, HOTBAR_ROOM));
}
