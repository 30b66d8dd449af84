#include "client/launcher/window.h"

#include "client/render/driver.h"

#include <glad/gl.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

enum {
    UNSEEN_SIDE = 16, // pixels
    SMALLEST_WIDTH = 320,
    SMALLEST_HEIGHT = 240,
};

static bool open_context(Window *window, int width, int height, Error *error)
{
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 4);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 5);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_RED_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_GREEN_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_BLUE_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 0); // the renderer has a target of its own

    Uint32 flags = SDL_WINDOW_OPENGL;
    flags |= window->visible ? SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI : SDL_WINDOW_HIDDEN;
    window->handle = SDL_CreateWindow("Farfield", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                      width, height, flags);
    if (window->handle)
        window->context = SDL_GL_CreateContext(window->handle);
    if (!window->context ||
        gladLoadGL((GLADloadfunc)SDL_GL_GetProcAddress) < GLAD_MAKE_VERSION(4, 5))
        return error_set(
            error,
            "the graphics driver does not offer OpenGL 4.5; update it, or install Mesa "
            "and set LIBGL_ALWAYS_SOFTWARE=1 (%s)",
            SDL_GetError());
    return true;
}

static void close_video(Window *window)
{
#ifdef __SANITIZE_ADDRESS__
    // Now rather than at exit: once the drivers are unloaded, all that they kept looks leaked.
    __lsan_do_leak_check();
#endif
    if (window->context)
        SDL_GL_DeleteContext(window->context);
    if (window->handle)
        SDL_DestroyWindow(window->handle);
    SDL_Quit();
    *window = (Window){0};
}

// SDL_VIDEODRIVER in the environment outranks `drivers`.
static bool open_video(Window *window, const char *drivers, WindowKind kind, const Prefs *prefs,
                       Error *error)
{
    SDL_SetHint(SDL_HINT_VIDEODRIVER, drivers);
    SDL_SetHint(SDL_HINT_APP_NAME, "Farfield");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_IME_SUPPORT_EXTENDED_TEXT, "1"); // or it is cut up every 31 bytes
    bool opened = SDL_Init(SDL_INIT_VIDEO) == 0;
    if (!opened) {
        error_set(error, "there is no display to open a window on; --screenshot needs none (%s)",
                  SDL_GetError());
    } else {
        RenderOptions picture = prefs_graphics(prefs, false).options;
        window->visible =
            kind != WINDOW_UNSEEN && strcmp(SDL_GetCurrentVideoDriver(), "offscreen") != 0;
        opened = kind == WINDOW_UNSEEN ? open_context(window, UNSEEN_SIDE, UNSEEN_SIDE, error)
                                       : open_context(window, picture.width, picture.height, error);
    }
    if (!opened)
        close_video(window);
    return opened;
}

static bool open_any_video(Window *window, WindowKind kind, const Prefs *prefs, Error *error)
{
    // Asking for Wayland where there is none prints a complaint of its own.
    const char *desktop = getenv("WAYLAND_DISPLAY") ? "wayland,x11" : "x11";
    Error second;
    if (kind == WINDOW_UNSEEN)
        return open_video(window, "offscreen", kind, prefs, error) ||
               open_video(window, desktop, kind, prefs, &second);
    return open_video(window, desktop, kind, prefs, error) ||
           (kind == WINDOW_SHOWN_IF_POSSIBLE &&
            open_video(window, "offscreen", kind, prefs, error));
}

Window *window_create(WindowKind kind, const Prefs *prefs, Error *error)
{
    Window *window = NEW(Window);
    if (!open_any_video(window, kind, prefs, error)) {
        free(window);
        return NULL;
    }
    window->driver = (const char *)glGetString(GL_RENDERER);
    window->software = driver_is_software();
    if (window->visible)
        SDL_SetWindowMinimumSize(window->handle, SMALLEST_WIDTH, SMALLEST_HEIGHT);
    SDL_GL_SetSwapInterval(0);
    SDL_StopTextInput(); // or an input method would take the keys that steer
    return window;
}

void window_destroy(Window *window)
{
    if (!window)
        return;
    close_video(window);
    free(window);
}

void window_configure(Window *window, bool fullscreen, bool vsync)
{
    if (fullscreen != window->fullscreen && window->visible)
        SDL_SetWindowFullscreen(window->handle, fullscreen ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
    if (vsync != window->vsync)
        SDL_GL_SetSwapInterval(vsync);
    window->fullscreen = fullscreen;
    window->vsync = vsync;
}

void window_size(const Window *window, int *width, int *height)
{
    SDL_GL_GetDrawableSize(window->handle, width, height);
    *width = MAX(*width, 1);
    *height = MAX(*height, 1);
}

double window_pixels_per_point(const Window *window)
{
    int pixels;
    int points;
    SDL_GL_GetDrawableSize(window->handle, &pixels, NULL);
    SDL_GetWindowSize(window->handle, &points, NULL);
    return points > 0 ? (double)pixels / points : 1;
}

int window_refresh_rate(const Window *window)
{
    SDL_DisplayMode mode;
    int display = SDL_GetWindowDisplayIndex(window->handle);
    return window->visible && SDL_GetCurrentDisplayMode(display, &mode) == 0 ? mode.refresh_rate
                                                                             : 0;
}

void window_swap(Window *window)
{
    if (window->visible)
        SDL_GL_SwapWindow(window->handle);
    else
        glFinish();
}

bool window_carry_on(Error *error)
{
    for (SDL_Event event; SDL_PollEvent(&event);)
        if (event.type == SDL_QUIT ||
            (event.type == SDL_KEYDOWN && event.key.keysym.sym == SDLK_ESCAPE))
            return error_set(error, "interrupted");
    return true;
}
