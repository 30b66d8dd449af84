// The list of the player's own worlds, and the form that creates or renames one.
#include "client/screens/parts.h"
#include "client/screens/screens.h"
#include "common/text.h"

#define WORLDS_WIDTH 600.0f

enum {
    WORLDS_PER_PAGE = 7,
};

void worlds_screen_open(App *app)
{
    WorldsMenu *menu = &app->worlds;
    world_import_clear(&menu->import);
    menu->page = 0;
    menu->mistake = (Error){0};
    worlds_list(&menu->list, &menu->mistake);
    app_show(app, SCREEN_WORLDS);
}

static bool is_open(const App *app, const char *name)
{
    PrivateWorld world;
    return app->session && app->session->server && worlds_find(name, &world, &(Error){0}) &&
           private_server_serves(app->session->server, world.path);
}

static void enter(App *app, const char *name, const PrivateWorld *world)
{
    app_go(app, (Destination){.world = world});
    if (app->session)
        worlds_remember(name);
}

static void play(App *app, const char *name)
{
    PrivateWorld world;
    if (is_open(app, name)) {
        worlds_remember(name);
        app_show(app, SCREEN_PLAY);
    } else if (worlds_find(name, &world, &app->worlds.mistake)) {
        if (path_exists(world.path))
            enter(app, name, &world);
        else
            error_set(&app->worlds.mistake, "\"%s\" is no longer there", name);
    }
}

// An empty name stands for a new world.
static void open_form(App *app, const char *name)
{
    WorldsMenu *menu = &app->worlds;
    text_copy(menu->renaming, sizeof menu->renaming, name);
    editor_set(&menu->name, name);
    editor_set(&menu->seed, "");
    world_import_clear(&menu->import);
    menu->mistake = (Error){0};
    app_show(app, SCREEN_WORLD_FORM);
}

bool worlds_screen_take_drop(App *app, const char *path)
{
    WorldsMenu *menu = &app->worlds;
    if (app->screen != SCREEN_WORLDS && app->screen != SCREEN_WORLD_FORM)
        return false;
    if (world_import_is_working(&menu->import))
        return true;
    // After a failure, what is dropped next takes the place of what failed.
    if (app->screen == SCREEN_WORLDS || *menu->renaming || *menu->mistake.message)
        open_form(app, "");
    world_import_add(&menu->import, path);
    if (!*menu->name.text) {
        char name[SHORT_TEXT_SIZE];
        world_import_suggest_name(&menu->import, name, sizeof name);
        editor_set(&menu->name, name);
    }
    ui_reset(&app->ui);
    return true;
}

// A panel with room for so many rows below a note, in whose place a mistake is shown.
static void open_panel(App *app, const char *title, const char *note, int rows)
{
    Ui *ui = &app->ui;
    const char *mistake = app->worlds.mistake.message;
    const char *text = *mistake ? mistake : note;
    ui_panel(ui, title, WORLDS_WIDTH,
             ui_paragraph_height(ui, WORLDS_WIDTH, text) + MARGIN + ui_rows_height(rows));
    ui_paragraph(ui, *mistake ? COLOUR_TROUBLE : COLOUR_MUTED, text);
    ui_take(ui, MARGIN);
}

static void run_entry(App *app, const WorldEntry *entry)
{
    char detail[SHORT_TEXT_SIZE] = "you are here";
    struct tm date;
    if (!is_open(app, entry->name))
        strftime(detail, sizeof detail, "%F %R", localtime_r(&entry->played, &date));
    ListChoice choice = ui_list_row(&app->ui, entry->name, detail, "Rename");
    if (choice == LIST_ROW)
        play(app, entry->name);
    else if (choice == LIST_BUTTON)
        open_form(app, entry->name);
}

void screen_worlds(App *app)
{
    Ui *ui = &app->ui;
    WorldsMenu *menu = &app->worlds;
    int count = (int)menu->list.count;
    int pages = (count + WORLDS_PER_PAGE - 1) / WORLDS_PER_PAGE;
    int rows = MIN(count, WORLDS_PER_PAGE);
    open_panel(app, "Your worlds",
               count ? "The one that you choose also opens the next time." : "You have none yet.",
               2 + (pages > 1) + rows);
    if (ui_button(ui, "New world"))
        open_form(app, "");
    if (pages > 1) {
        char page[SHORT_TEXT_SIZE];
        snprintf(page, sizeof page, "%d of %d", menu->page + 1, pages);
        int step = ui_stepper(ui, "Page", page) + (ui->event.type == UI_SCROLL_DOWN) -
                   (ui->event.type == UI_SCROLL_UP);
        menu->page = (menu->page + step + pages) % pages;
    }
    for (int i = menu->page * WORLDS_PER_PAGE; rows-- > 0; i++)
        if (i < count)
            run_entry(app, &menu->list.items[i]);
        else
            ui_take(ui, ROW_HEIGHT + ROW_GAP);
    if (ui_button(ui, "Back"))
        app_close_screen(app);
}

static void create_world(App *app, const char *name)
{
    PrivateWorld world;
    WorldsMenu *menu = &app->worlds;
    menu->mistake = (Error){0};
    if (menu->import.paths.count == 0) {
        if (worlds_plan(name, menu->seed.text, &world, &menu->mistake))
            enter(app, name, &world);
    } else if (worlds_find(name, &world, &menu->mistake) &&
               world_import_start(&menu->import, world.path, &menu->mistake)) {
        editor_set(&menu->name, name);
        ui_reset(&app->ui);
    }
}

static void run_import(App *app)
{
    WorldsMenu *menu = &app->worlds;
    open_panel(app, "Making the world", menu->import.status, 1);
    if (ui_button(&app->ui, "Cancel")) {
        worlds_screen_open(app);
        return;
    }
    ImportState state = world_import_poll(&menu->import, &menu->mistake);
    if (state != IMPORT_WORKING)
        ui_reset(&app->ui);
    if (state == IMPORT_DONE) {
        world_import_clear(&menu->import);
        play(app, menu->name.text);
    }
}

static void open_import_panel(App *app)
{
    const WorldImport *import = &app->worlds.import;
    char note[PATH_MAX];
    if (world_import_is_minecraft(import))
        snprintf(note, sizeof note, "From the Minecraft world in %s, which is only read.",
                 import->paths.items[0]);
    else if (import->paths.count > 1)
        snprintf(note, sizeof note, "From the heights in %zu files.", import->paths.count);
    else
        snprintf(note, sizeof note, "From the heights in %s. Drop more tiles to add them.",
                 import->paths.items[0]);
    text_sanitise(note);
    open_panel(app, "New world", note, 3);
}

// The player's own game is no obstacle: they leave that world for the moment.
static void rename_world(App *app, const char *name)
{
    WorldsMenu *menu = &app->worlds;
    bool inside = is_open(app, menu->renaming);
    if (inside)
        app_leave_world(app);
    bool renamed = worlds_rename(menu->renaming, name, &menu->mistake);
    PrivateWorld world;
    if (inside && worlds_find(renamed ? name : menu->renaming, &world, &app->trouble))
        app_go(app, (Destination){.world = &world});
    if (!renamed)
        app_show(app, SCREEN_WORLD_FORM);
    else if (app->session || !inside)
        worlds_screen_open(app);
}

static void submit(App *app)
{
    WorldsMenu *menu = &app->worlds;
    char name[WORLD_NAME_SIZE];
    if (*menu->renaming && strcmp(menu->renaming, menu->name.text) == 0)
        worlds_screen_open(app);
    else if (worlds_choose_name(menu->name.text, name, &menu->mistake))
        (*menu->renaming ? rename_world : create_world)(app, name);
}

void screen_world_form(App *app)
{
    Ui *ui = &app->ui;
    WorldsMenu *menu = &app->worlds;
    bool is_new = !*menu->renaming;
    bool imports = menu->import.paths.count > 0;
    if (world_import_is_working(&menu->import)) {
        run_import(app);
        return;
    }
    if (imports)
        open_import_panel(app);
    else if (is_new)
        open_panel(
            app, "New world",
            "The same seed, a number or any words, always gives the same land. Leave it "
            "empty for a surprise. Or drop files of elevation, or a Minecraft world's folder, "
            "on this window.",
            4);
    else
        open_panel(app, "Rename a world", "Its key, bans and backups go with it.", 3);
    bool submitted = ui_field(ui, "Name", &menu->name, false);
    submitted |= is_new && !imports && ui_field(ui, "Seed", &menu->seed, false);
    submitted |= ui_button(ui, is_new ? "Create" : "Rename");
    if (ui_button(ui, "Back"))
        worlds_screen_open(app);
    if (submitted)
        submit(app);
}
