// The pause menu, the list of keys and the form for joining a server.
#include "client/game/building.h"
#include "client/screens/parts.h"
#include "common/text.h"

#include <math.h>

#define MENU_WIDTH 340.0f
#define FORM_WIDTH 560.0f
#define KEYS_WIDTH 660.0f

enum {
    PASSWORD_WIDGET = 2,
};

// The room that the last failure's message takes, which is none if there is none.
static float trouble_height(App *app)
{
    const char *text = app->trouble.message;
    return *text ? ui_paragraph_height(&app->ui, FORM_WIDTH, text) + MARGIN : 0;
}

static void show_trouble(App *app)
{
    if (*app->trouble.message) {
        ui_paragraph(&app->ui, COLOUR_TROUBLE, app->trouble.message);
        ui_take(&app->ui, MARGIN);
    }
}

static bool check_form(const JoinForm *form, Error *error)
{
    char host[HOST_NAME_SIZE];
    uint16_t port = 0;
    if (!*form->address.text)
        return error_set(error, "type the server's address, such as example.org or host:port");
    return parse_address(form->address.text, host, &port, error) &&
           (!*form->name.text || player_name_check(form->name.text, error));
}

// A slip of the finger is pointed out without leaving the present world.
static void submit_join(App *app)
{
    JoinForm *form = &app->join;
    if (!check_form(form, &form->mistake))
        return;
    form->mistake = (Error){0};
    text_copy(app->prefs->last_server, sizeof app->prefs->last_server, form->address.text);
    char login[PLAYER_NAME_SIZE];
    identity_name_from_login(getenv("USER"), login);
    bool chosen = *app->prefs->name || strcmp(form->name.text, login) != 0;
    text_copy(app->prefs->name, sizeof app->prefs->name, chosen ? form->name.text : "");
    app_go(app, (Destination){.address = form->address.text, .password = form->password.text});
}

void screen_menu(App *app)
{
    Ui *ui = &app->ui;
    bool connected = app->session != NULL;
    ui_panel(ui, connected ? "Farfield" : "Disconnected", connected ? MENU_WIDTH : FORM_WIDTH,
             trouble_height(app) +
                 ui_rows_height(5 + (connected || app->remote) + app_in_world(app)));
    show_trouble(app);

    char quit[SHORT_TEXT_SIZE] = "Quit";
    if (app->quit_time > 0)
        snprintf(quit, sizeof quit, "Quit (in %.0f s)", ceil(app->quit_time - app->now));
    if (connected && ui_button(ui, "Resume"))
        app_show(app, SCREEN_PLAY);
    if (!connected && app->remote && ui_button(ui, "Try again"))
        submit_join(app);
    if (ui_button(ui, "Settings"))
        app_show(app, SCREEN_SETTINGS);
    if (ui_button(ui, "Keys"))
        app_show(app, SCREEN_KEYS);
    if (app_in_world(app) && ui_button(ui, "Building tools"))
        building_open_toolbox(app);
    if (ui_button(ui, "Join a server"))
        app_show(app, SCREEN_JOIN);
    if (ui_button(ui, "Your worlds"))
        worlds_screen_open(app);
    if (ui_button(ui, quit))
        app->quitting = true;
}

static void draw_key(Canvas *canvas, Rect area, int index, int rows, const char *key,
                     const char *help)
{
    int column = index / rows;
    float x = area.x + area.width * ((float)column * 0.5f + 0.19f);
    float y = area.y + ((float)(index % rows) + 0.5f) * LINE_HEIGHT;
    canvas_text(canvas, x, y, (TextStyle){TEXT_NORMAL, COLOUR_ACCENT, .align = ALIGN_RIGHT}, key);
    canvas_text(canvas, x + MARGIN, y, (TextStyle){.size = TEXT_NORMAL, .colour = COLOUR_TEXT},
                help);
}

void screen_keys(App *app)
{
    static const char *const fixed[][2] = {{"1 to 9, wheel", "choose a slot"},
                                           {"Ctrl+Z, Ctrl+Y", "undo, redo"},
                                           {"Alt+Enter", "full screen"},
                                           {"Esc", "menu"}};
    Ui *ui = &app->ui;
    int rows = (ACTION_COUNT + (int)COUNT_OF(fixed) + 1) / 2;
    char note[PATH_MAX + SHORT_TEXT_SIZE];
    snprintf(note, sizeof note, "To change them, edit the key_ lines of %s",
             app->launch->prefs_path);
    float list_height = (float)rows * LINE_HEIGHT + MARGIN;
    ui_panel(ui, "Keys", KEYS_WIDTH,
             list_height + ui_paragraph_height(ui, KEYS_WIDTH, note) + MARGIN + ui_rows_height(1));

    Rect area = ui_take(ui, list_height);
    for (Action action = 0; action < ACTION_COUNT; action++) {
        Button button = app->bindings[action];
        bool slash = action == ACTION_COMMAND && button_is_typed_as(button, "/");
        draw_key(ui->canvas, area, (int)action, rows, slash ? "/" : button_label(button).text,
                 action_help(action));
    }
    for (int i = 0; i < (int)COUNT_OF(fixed); i++)
        draw_key(ui->canvas, area, ACTION_COUNT + i, rows, fixed[i][0], fixed[i][1]);
    ui_paragraph(ui, COLOUR_MUTED, note);
    ui_take(ui, MARGIN);
    if (ui_button(ui, "Done"))
        app_close_screen(app);
}

void screen_join(App *app)
{
    Ui *ui = &app->ui;
    JoinForm *form = &app->join;
    if (form->asks_for_password)
        ui->focus = PASSWORD_WIDGET;
    form->asks_for_password = false;
    const char *problem = *form->mistake.message ? form->mistake.message : app->trouble.message;
    const char *note =
        *problem ? problem : "An address is a host, such as example.org, or host:port.";
    ui_panel(ui, "Join a server", FORM_WIDTH,
             ui_paragraph_height(ui, FORM_WIDTH, note) + MARGIN + ui_rows_height(5));
    ui_paragraph(ui, *problem ? COLOUR_TROUBLE : COLOUR_MUTED, note);
    ui_take(ui, MARGIN);

    Editor address = form->address;
    bool submitted = ui_field(ui, "Address", &form->address, false);
    if (strcmp(address.text, form->address.text) != 0)
        editor_set(&form->password, ""); // one server's password must not reach another
    submitted |= ui_field(ui, "Name", &form->name, false);
    submitted |= ui_field(ui, "Password", &form->password, true);
    submitted |= ui_button(ui, "Join");
    if (ui_button(ui, "Back"))
        app_close_screen(app);
    if (submitted)
        submit_join(app);
}
