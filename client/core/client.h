// A player's session with a server, without a window: connection, replica, predicted body and the
// other players. The game and the bot are both this, so what the bot proves holds for players.
//
// One thread owns a client and makes every call. Its creator destroys it.
#pragma once

#include "client/core/completion.h"
#include "client/core/far_lights.h"
#include "client/core/peek.h"
#include "client/core/planet.h"
#include "client/core/remote_players.h"
#include "client/core/replica.h"
#include "client/core/tool_state.h"
#include "common/player.h"
#include "common/view.h"
#include "proto/link.h"

typedef struct Client Client;

typedef enum {
    CLIENT_CONNECTING,
    CLIENT_PLAYING,
    CLIENT_RECONNECTING, // the server was lost; the world stays on screen meanwhile
    CLIENT_ENDED,
} ClientState;

typedef struct {
    const char *host;
    uint16_t port;
    const char *name;
    const char *password; // may be NULL
    KeyPair keys;
    bool guest; // asks the server to forget the player afterwards; see name_add_key for the name
    const char *known_servers_path; // the file of servers' keys; NULL trusts any server
    View view;
    int reconnect_attempts; // after losing a server; zero ends at once
    bool threaded;          // services the link on a thread of its own, whatever the frame rate
    bool never_times_out;   // for a server whose end its owner learns of in another way
} ClientDesc;

typedef enum {
    CLIENT_EVENT_CHAT,   // `name` said `text`
    CLIENT_EVENT_NOTICE, // from the server, or about the connection
    CLIENT_EVENT_RESULT, // the answer to `request`; `text` says why if it is not `ok`
} ClientEventType;

// The strings are plain text, and last until the next call of client_next_event.
typedef struct {
    ClientEventType type;
    const char *name;
    const char *text;
    uint32_t request;
    bool ok;
} ClientEvent;

typedef struct {
    uint64_t bytes_received; // on the wire
    uint64_t bytes_sent;
    double round_trip;
    uint32_t corrections; // times that the server overruled the predicted body
    size_t chunks[LEVEL_COUNT];
    size_t payload_bytes[LEVEL_COUNT];
} ClientStats;

// Copies the strings. Fails only if the host cannot be resolved or there is no socket.
Client *client_create(const ClientDesc *desc, double now, Error *error);
void client_destroy(Client *client);

// Takes in what has arrived, calling the replica's listener, and sends what is waiting. Call it
// every frame; without a thread, whenever client_fd is readable and at least every 50 ms.
void client_update(Client *client, double now);
// The same in about this much of the thread's CPU time, for which it puts off land as far as
// backlog.h allows. All else is taken at once.
void client_update_within(Client *client, double now, double seconds);
// Seconds for which the land that is put off has waited.
double client_land_delay(const Client *client, double now);
// Sends what is waiting at once, rather than at the next update.
void client_flush(Client *client);
int client_fd(const Client *client);
bool client_next_event(Client *client, ClientEvent *event);

ClientState client_state(const Client *client);
// All zeros unless a busy server keeps it waiting.
QueueMessage client_queue_place(const Client *client);
// One line on why it is reconnecting or has ended.
const char *client_trouble(const Client *client);
// The same for a program to act on.
CloseReason client_close_reason(const Client *client);
ClientStats client_stats(const Client *client);
Replica *client_replica(Client *client);

// The rest has meaning once the client has been CLIENT_PLAYING.

Role client_role(const Client *client);
// Metres a second that this player may fly, and metres from the eye that they may edit at.
double client_top_speed(const Client *client);
double client_edit_reach(const Client *client);
const ToolState *client_tools(const Client *client);
Point client_spawn(const Client *client);
// All zeros unless the land is real.
GeoFrame client_geo_frame(const Client *client);
// From 0 to 1, with noon at 0.5, at a place in the body's slice. It is later to the east.
double client_time_of_day(const Client *client, double x, double now);

// The rings that the server granted.
const View *client_view(const Client *client);
void client_wish_view(Client *client, const View *wish);
// Asks for land that is fine enough for a picture, until the next call; all zeros is none. Follow
// it with client_sync to learn when that has arrived. A server of the first release ignores it.
void client_set_lens(Client *client, const Lens *lens);
// The other players see it, unless the server or their client is of the first release.
void client_switch_hand_lamp(Client *client, bool on);
bool client_hand_lamp(const Client *client);
// Asks the server to say when this client holds its whole view, with all edits made so far. It is
// asked on joining, on teleporting and on a new wish.
void client_sync(Client *client);
bool client_synced(const Client *client);
// From 0 to 1: how much of the view has arrived.
double client_progress(const Client *client);

// Predicts one step of MOVE_STEP_SECONDS and sends it. A body at rest sends nothing.
void client_step(Client *client, const MoveInput *input);
// False while steps would be ignored: there is no server, or it is seconds behind in taking them.
bool client_can_step(const Client *client);
const Body *client_body(const Client *client);
// The slice that the body is in, as are all other positions here.
Slice client_slice(const Client *client);
// The slice whose land is arriving. It follows the body's, or leads it, by a moment.
Slice client_land_slice(const Client *client);
// How often this player may shift and turn; all zeros if there is no fourth axis.
AxisMessage client_axis(const Client *client);
// While it is on, the server keeps the client up to date with the slices beside the body's. Cheap
// if nothing changes. Losing the server turns it off.
void client_set_peeking(Client *client, bool on);
// NULL unless peeking. Valid until the next update.
const Peek *client_peek(const Client *client);
// The others as they should be drawn now. Valid until the next update.
const Figure *client_figures(Client *client, double now, size_t *count);

// Call it all the while that the planet is on show: it asks now and then for what is new.
void client_watch_planet(Client *client, double now);
const Planet *client_planet(const Client *client);
const FarLights *client_far_lights(const Client *client);

// Each returns a request's number, and a CLIENT_EVENT_RESULT with it always follows.
uint32_t client_teleport(Client *client, Point position);
uint32_t client_teleport_to_surface(Client *client, double x, double z);
uint32_t client_travel(Client *client, Slice slice, Point position);
// Puts the eye at a place on real land, or without a height the feet on the ground there.
uint32_t client_go_to_geo(Client *client, GeoPlace eye);
// Steps along the hidden axis, by SHIFT_MAX_METRES at most. It fails where the body is stopped.
uint32_t client_shift(Client *client, int32_t metres);
// Swaps the shown x for the hidden axis.
uint32_t client_turn(Client *client);
// A single voxel changes in the replica at once, and changes back if the server refuses.
uint32_t client_edit(Client *client, VoxelBox box, Material material);
// Chat, or a command if it starts with '/'. A command's output is the result's text.
uint32_t client_say(Client *client, const char *text);

// For the Tab key: the line is what has been typed before the cursor.
Completion client_complete(const Client *client, const char *line);
