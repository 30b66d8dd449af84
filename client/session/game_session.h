// One session in one world: the client, the renderer that shows it and, for a private world, the
// server. Main thread only, with the window's context current; its opener closes it.
#pragma once

#include "client/launcher/identity.h"
#include "client/launcher/launch.h"
#include "client/launcher/private_server.h"
#include "client/session/intake.h"

// While the view fills, the workers want an update this often.
#define SESSION_NAP_SECONDS 0.002

// What it points to is copied.
typedef struct {
    const char *address;       // NULL for a private world
    const char *password;      // may be empty
    const PrivateWorld *world; // NULL for the launch's
} Destination;

// Others read these fields, and only the functions below change them.
typedef struct {
    Client *client;
    Renderer *renderer;
    PrivateServer *server; // NULL on somebody else's
    Identity identity;
    bool guest;
    bool may_rename; // the player did not choose the name
    char host[HOST_NAME_SIZE];
    uint16_t port;
    char password[PREFS_TEXT_SIZE];

    const Launch *launch;
    Graphics graphics; // as wished
    bool graphics_logged;
    bool joined;  // the client has been playing
    bool filling; // the view is not yet complete since joining, a teleport or a new wish
    bool filled_once;
    double fill_started;
    double fill_seconds;    // that the last one took
    double last_unsynced;   // when the server last had more to send
    double receive_seconds; // of CPU time, that the last update spent on what the server sent
    Intake intake;
    Lens lens; // as the server was last told
    double lens_sent_at, lens_used_at;
    Slice land_slice; // as of the last update
    bool stepping;    // the land of a step along the hidden axis is arriving
} GameSession;

// Starts to connect. The launch is borrowed, and gives the player's name.
GameSession *game_session_open(const Launch *launch, Destination destination,
                               const Graphics *graphics, Error *error);
void game_session_close(GameSession *session);

// Serves the connection and the renderer's workers. False once the session has ended.
bool game_session_update(GameSession *session, double now, Error *error);
// Cheap if nothing changed. What comes of a change is logged once the server has answered.
void game_session_configure(GameSession *session, const Graphics *graphics);

// True if it ended because the server wants a password and none was given.
bool game_session_lacks_password(const GameSession *session);
// True while filling the view matters more than the frame rate.
bool game_session_in_haste(const GameSession *session, double now);

// The rest has meaning once it has joined.

// Asks for land as fine as a camera's picture needs. Call it for each frame: it tells the server
// only what is worth telling.
void game_session_focus(GameSession *session, Camera camera, double now);
// The same for one picture that is worth waiting for: the view is filling until that land is there.
void game_session_focus_once(GameSession *session, Camera camera);

// From 0 to 1 at a longitude, unless the launch fixes it.
double game_session_time_of_day(const GameSession *session, double x, double now);
// The same as a clock shows it, in minutes since midnight.
int game_session_minute_of_day(const GameSession *session, double x, double now);
// All but the target. The figures last until the next update.
Frame game_session_frame(GameSession *session, Camera camera, double now);
