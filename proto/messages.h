// The messages that a link's packets carry. docs/protocol.md is their specification.
#pragma once

#include "common/chunk.h"
#include "common/geo.h"
#include "common/lens.h"
#include "common/movement.h"
#include "common/player.h"
#include "common/slice.h"
#include "common/view.h"
#include "proto/lights.h"
#include "proto/wire.h"

enum {
    PROTOCOL_VERSION = 2,
    PROTOCOL_WITH_SLICES = 2,  // a client of an older one is kept at w = 0
    PROTOCOL_WITH_IMPORTS = 2, // a client of an older one knows only the usual height, and no map
    PROTOCOL_OLDEST = 1, // that a server takes. It never rises: every released client keeps working
    PROTOCOL_WITH_TOOLS = 2,
    PROTOCOL_WITH_CROWDS = 2, // a client of an older one knows neither QUEUE nor PACE
    // With the NUL.
    PASSWORD_SIZE = 257,
    CHAT_SIZE = 513,
    REPORT_SIZE = 4097,
    COMMAND_WORD_SIZE = 33,
    COMMAND_USAGE_SIZE = 257,

    SHIFT_MAX_METRES = 32, // in one request
    FIGURE_UNITS = 32,     // steps a metre in a figure's position
};

// The numbers are part of the protocol: add, never renumber.
typedef enum {
    MESSAGE_UNKNOWN = 0, // stands for any type of a later version

    // Client to server, on the control channel.
    MESSAGE_HELLO = 1,
    MESSAGE_WISH = 2,
    MESSAGE_INPUT = 3,
    MESSAGE_TELEPORT = 4,
    MESSAGE_EDIT = 5,
    MESSAGE_SAY = 6,
    MESSAGE_SYNC = 7,
    MESSAGE_ALIGHT = 8,
    MESSAGE_GLOBE_ASK = 9,
    MESSAGE_LENS = 10,
    MESSAGE_GUEST = 20,
    MESSAGE_SHIFT = 21,
    MESSAGE_TURN = 22,
    MESSAGE_TRAVEL = 23,
    MESSAGE_PEEK = 24,
    MESSAGE_HAND_LAMP = 30,

    // Server to client, on the control channel.
    MESSAGE_WELCOME = 64,
    MESSAGE_RULES = 65,
    MESSAGE_CLOCK = 66,
    MESSAGE_PLACE = 67,
    MESSAGE_RESULT = 68,
    MESSAGE_CHAT = 69,
    MESSAGE_NOTICE = 70,
    MESSAGE_JOINED = 71,
    MESSAGE_LEFT = 72,
    MESSAGE_COMMANDS = 80,
    MESSAGE_AXIS = 81,
    MESSAGE_BODY_SLICE = 82,
    MESSAGE_TOOLS = 83,
    MESSAGE_SELECTION = 84,
    MESSAGE_CLIPBOARD = 85,
    MESSAGE_TASK = 86,
    MESSAGE_IMPORTED = 88, // on the terrain channel too, before any chunk
    MESSAGE_LAMP_BEARER = 90,
    MESSAGE_QUEUE = 91,
    MESSAGE_PACE = 92,

    // On the terrain channel.
    MESSAGE_RINGS = 96,
    MESSAGE_LOAD = 97,
    MESSAGE_UNLOAD = 98,
    MESSAGE_PROMOTE = 99,
    MESSAGE_DEMOTE = 100,
    MESSAGE_DELTA = 101,
    MESSAGE_PROGRESS = 102,
    MESSAGE_SYNCED = 103,
    MESSAGE_GLOBE = 104,
    MESSAGE_SITES = 105,
    MESSAGE_LIGHTS = 106,
    MESSAGE_LAND_SLICE = 112,
    MESSAGE_PEEKED = 113,

    // On the motion channel.
    MESSAGE_BODY = 128,
    MESSAGE_FIGURES = 129,
    MESSAGE_FIGURES_AWAY = 136,
} MessageType;

typedef struct {
    uint16_t version;
    char name[PLAYER_NAME_SIZE];
    char password[PASSWORD_SIZE];
    View view;
} HelloMessage;

typedef struct {
    uint32_t epoch;    // of the last PLACE; steps from before a teleport are void
    uint32_t sequence; // of the first step
    Bytes steps;       // see wire_step
} InputMessage;

// TELEPORT; ALIGHT, which finds its own y; and TRAVEL, which alone has the slice.
typedef struct {
    uint32_t request;
    Point position;
    Slice slice;
} TeleportMessage;

// SHIFT, and TURN without the metres.
typedef struct {
    uint32_t request;
    int32_t metres; // along the hidden axis
} ShiftMessage;

// How often a player may do each, a second. Both are zero if the world has no fourth axis.
typedef struct {
    float shift_rate, turn_rate;
} AxisMessage;

// A chunk of level 0; see peek.h.
typedef struct {
    Slice slice;
    ChunkPos pos;
    Bytes payload;
} PeekedMessage;

typedef struct {
    uint32_t request;
    VoxelBox box;
    Material material;
} EditMessage;

typedef struct {
    uint32_t request;
    char text[CHAT_SIZE];
} SayMessage;

typedef struct {
    uint16_t version;
    uint32_t id;
    Point spawn;
} WelcomeMessage;

// To a client that must wait for its welcome.
typedef struct {
    uint32_t place;   // 1 is next
    uint32_t waiting; // in all
} QueueMessage;

// That the world's land is imported. All zeros stands for generated land, and is never sent.
typedef struct {
    int32_t end_y;
    VoxelBox area;
    GeoFrame frame;
} ImportedMessage;

typedef struct {
    Role role;
    float top_speed;  // m/s in flight
    float edit_reach; // metres from the eye
} RulesMessage;

typedef struct {
    double time_of_day; // 0 to 1
    double day_seconds; // zero stops the clock
} ClockMessage;

// PLACE and BODY: the body as it is once the steps before `sequence` are taken.
typedef struct {
    uint32_t epoch;
    uint32_t sequence;
    Body body;
} BodyMessage;

typedef struct {
    uint32_t request;
    bool ok;
    uint64_t revision; // that a successful edit gave its chunks; zero if it changed nothing
    char text[REPORT_SIZE];
} ResultMessage;

// The limits on a player's building tools. Zero is none.
typedef struct {
    float reach;     // metres from the eye
    uint32_t volume; // voxels in one use
} ToolsMessage;

typedef struct {
    bool has_corner[2];
    VoxelPos corners[2];
    bool turned; // it holds only while the player's slice is so
} SelectionMessage;

typedef struct {
    VoxelBox box;  // from the player's feet, as a paste without a place puts it
    uint8_t level; // of the payload's cells, which start at the box's lowest corner
    Bytes payload; // empty if the clipboard is
} ClipboardMessage;

typedef struct {
    uint32_t request;
    float progress; // from 0 to 1
} TaskMessage;

// CHAT, and NOTICE without the name.
typedef struct {
    char name[PLAYER_NAME_SIZE];
    char text[CHAT_SIZE];
} ChatMessage;

// JOINED, and LEFT without the name.
typedef struct {
    uint32_t id;
    char name[PLAYER_NAME_SIZE];
} PlayerMessage;

// LAMP_BEARER, and HAND_LAMP without the id.
typedef struct {
    uint32_t id;
    bool on;
} HandLampMessage;

// LOAD (see wire_load), and UNLOAD, PROMOTE and DEMOTE (see wire_chunk_pos).
typedef struct {
    uint8_t level;
    Bytes entries;
} BatchMessage;

typedef struct {
    ChunkPos pos;
    uint64_t revision;
    Bytes changes; // see wire_change
} DeltaMessage;

typedef struct {
    uint32_t missing, wanted; // chunks
} ProgressMessage;

typedef struct {
    uint32_t held; // vertices
    uint32_t sites_version;
} GlobeAskMessage;

typedef struct {
    uint32_t topology;
    uint32_t first; // vertex
    Bytes piece;    // see globe_samples.h
} GlobeMessage;

typedef struct {
    uint32_t version;
    Bytes entries; // see wire_chunk_pos
} SitesMessage;

typedef struct {
    ChunkPos square;
    bool more;     // it takes effect with the next LIGHTS that has no more to follow
    Bytes entries; // all of the square's; see wire_light
} LightsMessage;

// What was read points into the packet.
typedef struct {
    MessageType type;
    union {
        HelloMessage hello;
        View view; // WISH and RINGS
        Lens lens;
        InputMessage input;
        TeleportMessage teleport;
        ShiftMessage shift;
        AxisMessage axis;
        ToolsMessage tools;
        SelectionMessage selection;
        ClipboardMessage clipboard;
        TaskMessage task;
        Slice slice;  // BODY_SLICE and LAND_SLICE
        bool peeking; // PEEK
        PeekedMessage peeked;
        EditMessage edit;
        SayMessage say;
        uint32_t token; // SYNC and SYNCED
        WelcomeMessage welcome;
        QueueMessage queue;
        uint8_t pace; // steps that a client should gather for one packet
        ImportedMessage imported;
        RulesMessage rules;
        ClockMessage clock;
        BodyMessage body;
        ResultMessage result;
        ChatMessage chat;
        PlayerMessage player;
        HandLampMessage hand_lamp;
        BatchMessage batch;
        DeltaMessage delta;
        ProgressMessage progress;
        GlobeAskMessage globe_ask;
        GlobeMessage globe;
        SitesMessage sites;
        LightsMessage lights;
        Bytes figures;  // see wire_figure; in FIGURES_AWAY, wire_slice comes before each
        Bytes commands; // see wire_command
    };
} Message;

// Appends a message to a packet, and leaves the message as it was.
void message_write(Buffer *packet, Message *message);
// The next message of a packet. False at the end, and then `packet->failed` tells a malformed one.
// Text is as it came: whoever shows it must check it.
bool message_read(Wire *packet, Message *message);

// The entries of lists. Read them while wire_has_more; a failure makes the message malformed.

typedef struct {
    uint64_t revision; // of the last edit within the chunk; zero if none since the server started
    bool near;
    Bytes payload;
} LoadEntry;

typedef struct {
    uint32_t id;
    Point position;
    float yaw, pitch;
    MoveMode mode;
} FigureEntry;

typedef struct {
    char name[COMMAND_WORD_SIZE], group[COMMAND_WORD_SIZE];
    char usage[COMMAND_USAGE_SIZE];
    char kinds[COMMAND_WORD_SIZE]; // see arguments.h
} CommandEntry;

void wire_command(Wire *wire, CommandEntry *command);
void wire_slice(Wire *wire, Slice *slice);
void wire_step(Wire *wire, MoveInput *input);
void wire_change(Wire *wire, VoxelChange *change);
void wire_figure(Wire *wire, FigureEntry *figure);
// A position is coded against the one before it. Start `previous` at zero, with the batch's level.
void wire_chunk_pos(Wire *wire, ChunkPos *previous, ChunkPos *pos);
// Follows each position of a LOAD.
void wire_load(Wire *wire, LoadEntry *entry);
