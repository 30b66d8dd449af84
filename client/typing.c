#include "client/typing.h"

#include "client/screens/screens.h"
#include "common/text.h"

enum {
    LOOK_AHEAD = 8, // events
};

static bool has_field(const App *app)
{
    return app_takes_text(app) || app->screen == SCREEN_MATERIALS;
}

// A slow frame collects the first letters of a message along with the key that opens the chat. SDL
// would drop them, so text input starts as soon as SDL sees a key or a click that may lead to text.
static int watch_event(void *context, SDL_Event *event)
{
    const App *app = context;
    bool leads_to_text = event->type == SDL_MOUSEBUTTONDOWN && !app_is_steering(app);
    if (event->type == SDL_KEYDOWN && !event->key.repeat) {
        Action action = bindings_find(app->bindings, (Button)event->key.keysym.scancode);
        leads_to_text = action == ACTION_CHAT || action == ACTION_COMMAND ||
                        action == ACTION_MATERIALS || action == ACTION_COUNT;
    }
    if (leads_to_text && !SDL_IsTextInputActive())
        SDL_StartTextInput();
    return 0;
}

void typing_begin(App *app)
{
    SDL_AddEventWatch(watch_event, app);
}

static void place_input_method(App *app)
{
    float points = app->canvas.scale / (float)window_pixels_per_point(app->window);
    Rect caret = app->ui.caret;
    SDL_Rect place = {(int)(caret.x * points), (int)(caret.y * points), 1,
                      (int)(caret.height * points)};
    if (!SDL_RectEquals(&place, &app->input_method_place))
        SDL_SetTextInputRect(&place);
    app->input_method_place = place;
}

// Not sooner, since stopping text input throws away the text that is still to be read.
void typing_end(App *app)
{
    SDL_DelEventWatch(watch_event, app);
    if (has_field(app) && !SDL_IsTextInputActive())
        SDL_StartTextInput();
    if (has_field(app))
        place_input_method(app);
    else if (SDL_IsTextInputActive())
        SDL_StopTextInput();
}

static void type(App *app, const char *text)
{
    app->ui.composition = (Editor){0};
    if (has_field(app))
        screens_handle(app, (UiEvent){.type = UI_TYPE, .text = text});
}

// `caret` is in characters. Some input methods give none, and say zero.
static void compose(App *app, const char *text, int caret)
{
    Editor *composition = &app->ui.composition;
    editor_set(composition, text);
    const char *cursor = composition->text;
    for (int i = 0; i < caret && text_next(&cursor); i++)
        composition->caret = (size_t)(cursor - composition->text);
}

void typing_handle(App *app, const SDL_Event *event)
{
    if (event->type == SDL_TEXTINPUT && strcmp(event->text.text, app->typed_early) == 0) {
        app->typed_early[0] = '\0';
    } else if (event->type == SDL_TEXTINPUT) {
        type(app, event->text.text);
    } else if (event->type == SDL_TEXTEDITING) {
        compose(app, event->edit.text, event->edit.start);
    } else {
        compose(app, event->editExt.text, event->editExt.start);
        SDL_free(event->editExt.text);
    }
}

void typing_catch_up(App *app)
{
    SDL_Event queued[LOOK_AHEAD];
    int count = SDL_PeepEvents(queued, LOOK_AHEAD, SDL_PEEKEVENT, SDL_TEXTINPUT, SDL_TEXTINPUT);
    for (int i = 0; i < count; i++)
        if (strcmp(queued[i].text.text, app->ui.composition.text) == 0) {
            text_copy(app->typed_early, sizeof app->typed_early, queued[i].text.text);
            type(app, app->typed_early);
        }
}

bool typing_is_letter(SDL_Keysym key, char letter)
{
    bool is_ascii = key.sym > 0 && key.sym <= SDLK_DELETE;
    return is_ascii ? key.sym == letter : (int)key.scancode == SDL_SCANCODE_A + (letter - 'a');
}

bool typing_use_shortcut(App *app, SDL_Keysym key)
{
    bool pastes = (key.mod & KMOD_CTRL && typing_is_letter(key, 'v')) ||
                  (key.mod & KMOD_SHIFT && key.sym == SDLK_INSERT);
    if (!pastes || !has_field(app))
        return false;
    char *text = SDL_GetClipboardText();
    type(app, text);
    SDL_free(text);
    return true;
}

// SDL queues a key's text right behind the key.
static bool peek_key_text(SDL_Event *next)
{
    return SDL_PeepEvents(next, 1, SDL_PEEKEVENT, SDL_FIRSTEVENT, SDL_LASTEVENT) == 1 &&
           next->type == SDL_TEXTINPUT;
}

bool typing_key_types(Button button)
{
    SDL_Event next;
    return peek_key_text(&next) && button_is_typed_as(button, next.text.text);
}

void typing_drop_key_text(void)
{
    SDL_Event next;
    if (peek_key_text(&next))
        SDL_PeepEvents(&next, 1, SDL_GETEVENT, SDL_TEXTINPUT, SDL_TEXTINPUT);
}
