// A server's packets, to the client's core, with a player who moves and edits between them.
#include "client/core/remote_state.h"
#include "common/point.h"
#include "common/text.h"
#include "proto/codec.h"
#include "tests/fuzz/fuzz.h"

#include <math.h>

static const View view = {32, 2, {64, 128}};

// An input is a run of blocks, each of them a packet.
static void add_packet(Buffer *input, Message message)
{
    Buffer packet = {0};
    message_write(&packet, &message);
    Wire wire = wire_writer(input);
    wire_block(&wire, &(Bytes){packet.items, packet.count});
    ARRAY_FREE(&packet);
}

static void add_terrain(Buffer *input)
{
    static Chunk chunk = {.material = {MATERIAL_STONE, MATERIAL_GRASS, MATERIAL_WATER}};
    Codec *codec = codec_create();
    Blob *payload = codec_encode(codec, &chunk);
    Buffer position = {0}, load = {0}, changes = {0};
    wire_chunk_pos(&(Wire){.out = &position}, &(ChunkPos){0}, &(ChunkPos){0});
    buffer_append(&load, position.items, position.count);
    wire_load(&(Wire){.out = &load}, &(LoadEntry){0, true, blob_bytes(payload)});
    wire_change(&(Wire){.out = &changes}, &(VoxelChange){5, MATERIAL_BRICK});

    add_packet(input, (Message){MESSAGE_RINGS, .view = view});
    add_packet(input, (Message){MESSAGE_LOAD, .batch = {1, buffer_bytes(&load)}});
    add_packet(input, (Message){MESSAGE_LOAD, .batch = {0, buffer_bytes(&load)}});
    add_packet(input, (Message){MESSAGE_DELTA, .delta = {{0}, 1, buffer_bytes(&changes)}});
    add_packet(input, (Message){MESSAGE_RESULT, .result = {3, true, 2, "done"}});
    add_packet(input, (Message){MESSAGE_LAND_SLICE, .slice = {false, 1}});
    add_packet(input, (Message){MESSAGE_PEEKED, .peeked = {{false, 2}, {0}, blob_bytes(payload)}});
    add_packet(input, (Message){MESSAGE_DEMOTE, .batch = {0, buffer_bytes(&position)}});
    add_packet(input, (Message){MESSAGE_UNLOAD, .batch = {0, buffer_bytes(&position)}});
    Buffer lights = {0};
    ChunkPos square = {.level = LIGHT_FINEST_LEVEL};
    wire_light(&(Wire){.out = &lights}, square, &(Light){{4, 20, 4}, 0xFF8000, 100, 0});
    add_packet(input, (Message){MESSAGE_LIGHTS, .lights = {square, true, buffer_bytes(&lights)}});
    add_packet(input,
               (Message){MESSAGE_LIGHTS, .lights = {CHUNK_ROOT, false, buffer_bytes(&lights)}});
    ARRAY_FREE(&lights);
    add_packet(input, (Message){MESSAGE_PROGRESS, .progress = {1, 2}});
    add_packet(input, (Message){MESSAGE_SYNCED, .token = 1});
    ARRAY_FREE(&position);
    ARRAY_FREE(&load);
    ARRAY_FREE(&changes);
    blob_release(payload);
    codec_destroy(codec);
}

static void add_session(Buffer *input)
{
    Buffer figures = {0};
    Body body = {.position = {1, 3, 1}, .velocity = {0, -1, 0}};
    wire_figure(&(Wire){.out = &figures}, &(FigureEntry){.id = 2, .position = {1, 2, 3}});
    add_packet(input, (Message){MESSAGE_RULES, .rules = {ROLE_BUILDER, 100, 10}});
    add_packet(input, (Message){MESSAGE_CLOCK, .clock = {0.5, 60}});
    add_packet(input, (Message){MESSAGE_PLACE, .body = {1, 0, body}});
    add_packet(input,
               (Message){MESSAGE_IMPORTED,
                         .imported = {4096, {{-999, 0, -999}, {999, 3000, 999}}, {45, 1, 1}}});
    add_packet(input, (Message){MESSAGE_WELCOME, .welcome = {PROTOCOL_VERSION, 1, {0, 0, 0}}});
    add_packet(input, (Message){MESSAGE_JOINED, .player = {2, "viewer"}});
    add_packet(input, (Message){MESSAGE_FIGURES, .figures = buffer_bytes(&figures)});
    add_packet(input, (Message){MESSAGE_BODY, .body = {1, 1, body}});
    Buffer away = {0};
    wire_slice(&(Wire){.out = &away}, &(Slice){true, -5});
    buffer_append(&away, figures.items, figures.count);
    add_packet(input, (Message){MESSAGE_FIGURES_AWAY, .figures = buffer_bytes(&away)});
    ARRAY_FREE(&away);
    add_packet(input, (Message){MESSAGE_AXIS, .axis = {10, 1}});
    add_packet(input, (Message){MESSAGE_PACE, .pace = 5});
    add_packet(input, (Message){MESSAGE_BODY_SLICE, .slice = {false, 1}});
    add_packet(input, (Message){MESSAGE_PLACE, .body = {2, 2, body}});
    add_packet(input, (Message){MESSAGE_CHAT, .chat = {"viewer", "h\u00e9llo"}});
    add_packet(input, (Message){MESSAGE_NOTICE, .chat = {.text = "notice"}});
    add_packet(input, (Message){MESSAGE_LEFT, .player = {.id = 2}});
    Buffer commands = {0};
    wire_command(&(Wire){.out = &commands}, &(CommandEntry){"tp", "world", "OTHER|spawn", "P|m"});
    add_packet(input, (Message){MESSAGE_COMMANDS, .commands = buffer_bytes(&commands)});
    ARRAY_FREE(&commands);
    ARRAY_FREE(&figures);
}

void fuzz_start(void)
{
    Buffer input = {0};
    add_terrain(&input);
    fuzz_add_seed(buffer_bytes(&input));
    input.count = 0;
    add_session(&input);
    fuzz_add_seed(buffer_bytes(&input));
    add_terrain(&input);
    fuzz_add_seed(buffer_bytes(&input));
    ARRAY_FREE(&input);
}

static void on_load(void *context, ChunkPos pos, Blob *payload, bool near)
{
    (void)context;
    FUZZ_REQUIRE(chunk_in_world(pos) && payload && (!near || pos.level == 0));
}

static void on_edit(void *context, ChunkPos pos, Blob *payload, const VoxelChange *changes,
                    size_t count)
{
    on_load(context, pos, payload, true);
    for (size_t i = 0; i < count; i++)
        FUZZ_REQUIRE(changes[i].index < CHUNK_VOLUME);
}

static void play(RemoteState *remote, uint32_t turn, double now)
{
    Buffer steps = {0};
    MoveInput step = {3, 1, -2, .mode = remote->predictor.body.mode};
    predictor_step(&remote->predictor, &step, replica_land(remote->replica));
    predictor_write(&remote->predictor, &steps);
    ARRAY_FREE(&steps);
    FUZZ_REQUIRE(isfinite(point_length(remote->predictor.body.position)));

    ARRAY_PUSH(&remote->requests, turn);
    replica_predict(remote->replica, turn, (VoxelPos){1, (int32_t)turn, 1}, MATERIAL_BRICK);
    FUZZ_REQUIRE(peek_opening(remote->peek, remote->body_slice, (VoxelPos){1, 1, 1}, 1) <=
                 PEEK_DEPTH);
    remote_players_pose(&remote->players, remote->body_slice, now);
    ARRAY_EACH (figure, &remote->players.figures)
        FUZZ_REQUIRE(text_is_plain(figure->name) && isfinite(figure->position.x + figure->yaw));
    Completion completion = remote_state_complete(remote, "player", turn % 2 ? "/" : "/tp ");
    FUZZ_REQUIRE(text_is_plain(completion.text) && text_is_plain(completion.list));
    for (ClientEvent event; remote_state_next_event(remote, &event);)
        FUZZ_REQUIRE(event.type == CLIENT_EVENT_RESULT ||
                     (text_is_plain(event.name) && text_is_plain(event.text)));
}

void fuzz_one(Bytes input)
{
    RemoteState remote;
    remote_state_init(&remote, &view);
    remote.peek = peek_create();
    replica_listen(remote.replica, (ReplicaListener){.load = on_load, .edit = on_edit});
    Wire wire = wire_reader(input);
    for (uint32_t turn = 1; turn < CHUNK_SIZE && wire_has_more(&wire); turn++) {
        Bytes packet;
        wire_block(&wire, &packet);
        if (!remote_state_take_packet(&remote, packet, turn * 0.1))
            break;
        play(&remote, turn, turn * 0.1);
    }
    replica_ground(remote.replica, 1, 1, &(Ground){0});
    remote_state_lose_server(&remote, "lost");
    remote_state_free(&remote);
}
