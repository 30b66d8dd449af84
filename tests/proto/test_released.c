// The protocol, against the bytes in tests/fixtures/protocol-*.txt. Every later version must read
// them as these values. It may add messages, and fields at the end of one.
#include "common/icosphere.h"
#include "proto/codec.h"
#include "proto/globe_samples.h"
#include "proto/link/frame.h"
#include "proto/messages.h"
#include "tests/support/fixture.h"
#include "tests/support/test.h"

#include <sodium.h>
#include <stdio.h>

enum {
    HEADER_SIZE = 5, // of a message: its type and its length
};

// Valid until the next call.
static Bytes recorded(const char *name)
{
    static Buffer file;
    static uint8_t bytes[8 * KIB];
    if (!file.items)
        fixture_read_all("protocol", &file);
    char label[32];
    snprintf(label, sizeof label, "\n%s ", name);
    const char *hex = strstr((const char *)file.items, label);
    REQUIRE(hex, "nothing is recorded as %s", name);
    hex += strlen(label);
    size_t size;
    REQUIRE(sodium_hex2bin(bytes, sizeof bytes, hex, strcspn(hex, "\n"), NULL, &size, NULL) == 0,
            "%s is not hexadecimal", name);
    return (Bytes){bytes, size};
}

// clang-format off
#define VIEW {64, 3, {96, 384, 1536}}
#define POINT {-12.5, 70.25, 1e5}
#define BODY {3, 70000, {POINT, {1, -2, 3}, 270, -45, MOVE_FLY, .in_water = true}}
#define ABC {(const uint8_t *)"abc", 3}
#define SAMPLE(name, ...) {#name, {MESSAGE_##name, __VA_ARGS__}}
// clang-format on

static struct {
    const char *name;
    Message message;
} samples[] = {
    SAMPLE(HELLO, .hello = {1, "Builder", "s\u00e9same", VIEW}),
    SAMPLE(WISH, .view = VIEW),
    SAMPLE(INPUT, .input = {3, 70000, ABC}),
    SAMPLE(TELEPORT, .teleport = {.request = 7, .position = POINT}),
    SAMPLE(EDIT, .edit = {7, {{-1, 2, 3}, {4, 5, 256}}, MATERIAL_BRICK}),
    SAMPLE(SAY, .say = {7, "/who"}),
    SAMPLE(SYNC, .token = 70000),
    SAMPLE(ALIGHT, .teleport = {.request = 7, .position = POINT}),
    SAMPLE(GLOBE_ASK, .globe_ask = {4096, 5}),
    SAMPLE(LENS, .lens = {270, -45, 8, 1920, 1080, 16384}),
    SAMPLE(GUEST, .token = 0),
    SAMPLE(SHIFT, .shift = {7, -3}),
    SAMPLE(TURN, .shift = {.request = 7}),
    SAMPLE(TRAVEL, .teleport = {7, POINT, {true, -70000}}),
    SAMPLE(TOOLS, .tools = {10, 70000}),
    SAMPLE(SELECTION, .selection = {{true, false}, {{-1, 2, 3}, {4, 5, 256}}, true}),
    SAMPLE(CLIPBOARD, .clipboard = {{{-1, 2, 3}, {4, 5, 256}}, 3, ABC}),
    SAMPLE(TASK, .task = {7, 0.25F}),
    SAMPLE(IMPORTED, .imported = {4096, {{-9, -8, -7}, {4, 5, 6}}, {42.5, -1.5, 2}}),
    SAMPLE(AXIS, .axis = {10, 1}),
    SAMPLE(BODY_SLICE, .slice = {true, -70000}),
    SAMPLE(LAND_SLICE, .slice = {false, 5}),
    SAMPLE(PEEK, .peeking = true),
    SAMPLE(PEEKED, .peeked = {{false, 5}, {1, -1, 2, 0}, ABC}),
    SAMPLE(FIGURES_AWAY, .figures = ABC),
    SAMPLE(COMMANDS, .commands = ABC),
    SAMPLE(HAND_LAMP, .hand_lamp = {.on = true}),
    SAMPLE(LAMP_BEARER, .hand_lamp = {9, true}),
    SAMPLE(QUEUE, .queue = {3, 260}),
    SAMPLE(PACE, .pace = 5),
    SAMPLE(WELCOME, .welcome = {1, 9, POINT}),
    SAMPLE(RULES, .rules = {ROLE_OPERATOR, 100, 10}),
    SAMPLE(CLOCK, .clock = {0.375, 2880}),
    SAMPLE(PLACE, .body = BODY),
    SAMPLE(RESULT, .result = {7, true, 300, "done"}),
    SAMPLE(CHAT, .chat = {"Builder", "h\u00e9llo"}),
    SAMPLE(NOTICE, .chat = {.text = "h\u00e9llo"}),
    SAMPLE(JOINED, .player = {9, "Builder"}),
    SAMPLE(LEFT, .player = {.id = 9}),
    SAMPLE(RINGS, .view = VIEW),
    SAMPLE(LOAD, .batch = {11, ABC}),
    SAMPLE(UNLOAD, .batch = {3, ABC}),
    SAMPLE(PROMOTE, .batch = {0, ABC}),
    SAMPLE(DEMOTE, .batch = {0, ABC}),
    SAMPLE(DELTA, .delta = {{-3, 1, 200, 0}, 300, ABC}),
    SAMPLE(PROGRESS, .progress = {5, 70000}),
    SAMPLE(SYNCED, .token = 70000),
    SAMPLE(GLOBE, .globe = {5, 4096, ABC}),
    SAMPLE(SITES, .sites = {5, ABC}),
    SAMPLE(LIGHTS, .lights = {{-3, 0, 200, 2}, true, ABC}),
    SAMPLE(BODY, .body = BODY),
    SAMPLE(FIGURES, .figures = ABC),
};

TEST(every_message_is_written_and_read_as_recorded)
{
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        Bytes bytes = recorded(samples[i].name);
        Buffer written = {0}, rewritten = {0};
        message_write(&written, &samples[i].message);
        ck_assert_msg(written.count >= bytes.size && written.items[0] == bytes.data[0] &&
                          !memcmp(written.items + HEADER_SIZE, bytes.data + HEADER_SIZE,
                                  bytes.size - HEADER_SIZE),
                      "%s is written differently", samples[i].name);

        // Two messages hold the same values if they are written alike.
        Wire packet = wire_reader(bytes);
        Message read;
        ck_assert_msg(message_read(&packet, &read) && !wire_has_more(&packet), "%s is refused",
                      samples[i].name);
        message_write(&rewritten, &read);
        ck_assert_msg(bytes_equal(buffer_bytes(&rewritten), buffer_bytes(&written)),
                      "%s is read differently", samples[i].name);
        ARRAY_FREE(&written);
        ARRAY_FREE(&rewritten);
    }
}

// An entry has no length of its own, so it can never grow.
typedef struct {
    Bytes bytes;
    Buffer written;
    Wire reader, writer;
} List;

static void list_open(List *list, const char *name)
{
    *list = (List){.bytes = recorded(name)};
    list->reader = wire_reader(list->bytes);
    list->writer = wire_writer(&list->written);
}

static void list_close(List *list)
{
    ck_assert(!list->reader.failed && !wire_has_more(&list->reader));
    ck_assert(bytes_equal(buffer_bytes(&list->written), list->bytes));
    ARRAY_FREE(&list->written);
}

TEST(steps_changes_and_figures_are_as_recorded)
{
    List list;
    MoveInput steps[] = {{1, 2, -3, 90, -10, MOVE_WALK}, {-500, 0, 0.5F, 270, 45, MOVE_GHOST}};
    list_open(&list, "steps");
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        MoveInput step;
        wire_step(&list.reader, &step);
        ck_assert_mem_eq(&step, &steps[i], sizeof step);
        wire_step(&list.writer, &step);
    }
    list_close(&list);

    VoxelChange changes[] = {{33, MATERIAL_BRICK}, {CHUNK_VOLUME - 1, MATERIAL_AIR}};
    list_open(&list, "changes");
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        VoxelChange change;
        wire_change(&list.reader, &change);
        ck_assert(change.index == changes[i].index && change.material == changes[i].material);
        wire_change(&list.writer, &change);
    }
    list_close(&list);

    FigureEntry figure;
    list_open(&list, "figures");
    wire_figure(&list.reader, &figure);
    ck_assert(figure.id == 9 && point_distance(figure.position, (Point)POINT) == 0);
    ck_assert(figure.yaw == -90 && figure.pitch == 45 && figure.mode == MOVE_FLY);
    wire_figure(&list.writer, &figure);
    list_close(&list);
}

TEST(commands_are_as_recorded)
{
    List list;
    CommandEntry command;
    list_open(&list, "commands");
    wire_command(&list.reader, &command);
    ck_assert_str_eq(command.name, "kick");
    ck_assert_str_eq(command.group, "people");
    ck_assert_str_eq(command.usage, "PLAYER [REASON]");
    ck_assert_str_eq(command.kinds, "p|t");
    wire_command(&list.writer, &command);
    list_close(&list);
}

TEST_LOOP(places_and_loads_are_as_recorded, 2)
{
    static const ChunkPos places[] = {{-3, 1, 200, 0}, {4, -2, -1, 0}};
    bool loads = _i == 1;
    ChunkPos last_read = {0}, last_written = {0}, pos;
    List list;
    list_open(&list, loads ? "loads" : "places");
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        wire_chunk_pos(&list.reader, &last_read, &pos);
        ck_assert_mem_eq(&pos, &places[i], sizeof pos);
        wire_chunk_pos(&list.writer, &last_written, &pos);
        if (loads) {
            LoadEntry entry;
            wire_load(&list.reader, &entry);
            ck_assert(entry.revision == (i ? 0 : 300) && entry.near == !i &&
                      entry.payload.size == 2);
            wire_load(&list.writer, &entry);
        }
    }
    list_close(&list);
}

static Cell all_water(int x, int y, int z)
{
    (void)x, (void)y, (void)z;
    return (Cell){MATERIAL_WATER, 0};
}

// Coarse cells: a slope that rises out of the sea, filled in sixteenths.
static Cell shore(int x, int y, int z)
{
    int fill = 40 + 7 * x + 2 * z - y * FILL_STEPS;
    return cell_make(fill > 40 ? MATERIAL_STONE : MATERIAL_SAND, CLAMP(fill, 0, FILL_STEPS), y < 8);
}

// Voxels: steps with a tunnel under them, trees on them, and a material of a later version.
static Cell terraces(int x, int y, int z)
{
    int ground = 10 + 4 * MAX(x / 8, z / 8);
    Material material = y < ground - 1 ? MATERIAL_DIRT : MATERIAL_GRASS;
    if (y >= ground || (x % 16 < 3 && y >= 3 && y < 6))
        material = MATERIAL_AIR;
    if (x % 9 == 4 && z % 11 == 5 && y >= ground && y < ground + 6)
        material = y < ground + 3 ? MATERIAL_OAK_LOG : MATERIAL_OAK_LEAVES;
    return (Cell){x + y + z == 0 ? UINT8_MAX : material, 0};
}

// Between them they have both first bytes, both predictors, and every part and source of patterns.
static const struct {
    const char *name;
    Cell (*cell_at)(int x, int y, int z);
} landscapes[] = {{"uniform", all_water}, {"shore", shore}, {"terraces", terraces}};

static Chunk expected, decoded;

static void paint(Cell (*cell_at)(int x, int y, int z))
{
    for (int index = 0; index < CHUNK_VOLUME; index++) {
        VoxelPos at = chunk_voxel_at((ChunkPos){0}, index);
        chunk_set_cell(&expected, index, cell_at(at.x, at.y, at.z));
    }
}

// How to pack columns is the sender's choice, and zstd's: only a uniform payload is always alike.
TEST_LOOP(payloads_decode_to_their_cells, COUNT_OF(landscapes))
{
    Bytes payload = recorded(landscapes[_i].name);
    Codec *codec = codec_create();
    paint(landscapes[_i].cell_at);
    ck_assert(codec_decode(codec, payload, &decoded));
    ck_assert(memcmp(&decoded, &expected, sizeof decoded) == 0);
    Blob *encoded = codec_encode(codec, &expected);
    ck_assert(chunk_is_uniform(&expected) ? bytes_equal(blob_bytes(encoded), payload)
                                          : encoded->data[0] == payload.data[0]);
    blob_release(encoded);
    codec_destroy(codec);
}

TEST(a_piece_of_the_globe_has_its_samples_and_they_have_their_places)
{
    GlobeSample piece[4];
    ck_assert_uint_eq(globe_samples_unpack(recorded("piece"), piece, COUNT_OF(piece)), 3);
    ck_assert(piece[0].height == -300 && piece[0].material == MATERIAL_WATER);
    ck_assert(piece[1].height == 1552 && piece[1].material == MATERIAL_SNOW);
    ck_assert(piece[2].height == 26 && piece[2].material == MATERIAL_GRASS);

    static const int32_t vertices[][3] = {{2, 419430, -154753},
                                          {13, 209715, -184768},
                                          {5000, 831918, -69375},
                                          {100000, -959741, -64797},
                                          {163841, 2853, 307539}};
    Icosphere sphere = icosphere_create(ICOSPHERE_FINEST);
    for (size_t i = 0; i < COUNT_OF(vertices); i++) {
        VoxelPos place = sphere_to_map(sphere.vertices[vertices[i][0]]);
        ck_assert_int_eq(place.x, vertices[i][1]);
        ck_assert_int_eq(place.z, vertices[i][2]);
    }
    icosphere_free(&sphere);
}

TEST(the_second_frame_of_the_terrain_channel_is_sealed_as_recorded)
{
    FrameCipher cipher = {.key = {{7}}, .next = {[CHANNEL_TERRAIN] = 1}};
    uint8_t frame[3 + FRAME_OVERHEAD];
    frame_seal(&cipher, CHANNEL_TERRAIN, (Bytes)ABC, frame);
    ck_assert(bytes_equal((Bytes){frame, sizeof frame}, recorded("frame")));
}

TEST(the_reasons_for_closing_keep_their_numbers)
{
    static const CloseReason reasons[] = {CLOSE_LOST,        CLOSE_LEFT,      CLOSE_SHUTDOWN,
                                          CLOSE_FULL,        CLOSE_BANNED,    CLOSE_WRONG_PASSWORD,
                                          CLOSE_NAME_TAKEN,  CLOSE_BAD_NAME,  CLOSE_WRONG_VERSION,
                                          CLOSE_NOT_ALLOWED, CLOSE_KICKED,    CLOSE_REPLACED,
                                          CLOSE_TOO_MANY,    CLOSE_TOO_FAST,  CLOSE_TOO_SLOW,
                                          CLOSE_BAD_MESSAGE, CLOSE_UNTRUSTED, CLOSE_NO_ANSWER};
    for (size_t number = 0; number < COUNT_OF(reasons); number++)
        ck_assert_uint_eq(reasons[number], number);
}
