// A client's packet, to a whole server: as a stranger's first, and then from a player who has
// joined.
#include "common/text.h"
#include "proto/link/local.h"
#include "server/frontends/requests.h"
#include "server/loop.h"
#include "server/players/motion.h"
#include "tests/fuzz/fuzz.h"

#include <limits.h>
#include <stdio.h>

static Server *server;
static Buffer hello;

static void seed(Message message)
{
    Buffer packet = {0};
    message_write(&packet, &message);
    fuzz_add_seed(buffer_bytes(&packet));
    ARRAY_FREE(&packet);
}

static void seed_requests(View view)
{
    static const char *const lines[] = {
        "h\u00e9llo",
        "/help tp",
        "/who",
        "/undo",
        "/fill ~1 ~ ~ ~2 \"~1\" ~ brick",
        "/tp fuzzer ~ 100 -3",
        "/tp spawn",
        "/tp fuzzer ~ ~ ~ 5",
        "/time 18:30",
        "/say all",
        "/status",
        "/players",
        "/kick fuzzer why",
        "/ban fuzzer why",
        "/ban 192.0.2.0/24",
        "/unban other",
        "/allow other note",
        "/disallow other",
        "/role fuzzer visitor",
        "/release fuzzer",
        "/backup",
        "/rollback fuzzer since=2h box=0,0,0,1,1,1 dry-run",
        "/import a.vox ~ ~ ~",
        "/reload",
        "/stop",
    };
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        Message message = {.type = MESSAGE_SAY};
        text_copy(message.say.text, sizeof message.say.text, lines[i]);
        seed(message);
    }
    Buffer steps = {0};
    for (MoveMode mode = 0; mode < MOVE_MODE_COUNT; mode++)
        wire_step(&(Wire){.out = &steps}, &(MoveInput){4, 1, -4, 90, 10, mode});
    seed((Message){MESSAGE_INPUT, .input = {1, 0, buffer_bytes(&steps)}});
    ARRAY_FREE(&steps);
    VoxelPos spawn = voxel_of_point(store_spawn(server->store).position);
    seed((Message){MESSAGE_EDIT, .edit = {1, {spawn, spawn}, MATERIAL_BRICK}});
    seed((Message){MESSAGE_TELEPORT, .teleport = {.request = 1, .position = {1, 2, 3}}});
    seed((Message){MESSAGE_TRAVEL, .teleport = {1, {1, 2, 3}, {true, -70000}}});
    seed((Message){MESSAGE_SHIFT, .shift = {1, -3}});
    seed((Message){MESSAGE_TURN, .shift = {.request = 1}});
    seed((Message){MESSAGE_PEEK, .peeking = true});
    seed((Message){MESSAGE_WISH, .view = view});
    seed((Message){MESSAGE_LENS, .lens = {90, -5, 8, 1920, 1080, 700}});
    seed((Message){MESSAGE_SYNC, .token = 1});
}

// The world is fuzz.db in the current folder, made afresh for each run.
void fuzz_start(void)
{
    static char *arguments[] = {"fuzz",
                                "--world=fuzz.db",
                                "--seed=1",
                                "--port=0",
                                "--threads=1",
                                "--set=cache_mb=8",
                                "--set=join_rate=1000000",
                                "--set=max_reach=128",
                                "--set=fourth_axis=on",
                                "--set=log_level=error"};
    static Config config;
    static const CliSpec spec = {.program = "fuzz", .settings = &config_table, .values = &config};
    static Cli cli;
    FUZZ_REQUIRE(cli_parse(&cli, &spec, COUNT_OF(arguments), arguments));
    remove("fuzz.db.access");
    remove("fuzz.db");
    remove("fuzz.db-wal");
    FUZZ_REQUIRE(server = server_open(&config, &(Error){0}));
    FUZZ_REQUIRE(admin_create(server, &cli, &(Error){0}));

    View view = {32, 2, {64, 128}};
    message_write(&hello,
                  &(Message){MESSAGE_HELLO, .hello = {PROTOCOL_VERSION, "fuzzer", "", view}});
    fuzz_add_seed(buffer_bytes(&hello));
    seed_requests(view);
}

static void send_packet(Link *link, Bytes packet)
{
    requests_take_event(server, &(LinkEvent){.type = LINK_PACKET, .link = link, .packet = packet});
}

// A link that has ended takes every call and sends nothing.
static void visit(Bytes input, bool joins, Role role)
{
    Link link = {.state = LINK_ENDED};
    server->config.default_role = role;
    requests_take_event(server, &(LinkEvent){.type = LINK_OPENED, .link = &link});
    Session *session = link_owner(&link);
    if (joins) {
        send_packet(&link, buffer_bytes(&hello));
        FUZZ_REQUIRE(session->state == SESSION_PLAYING && session->role == role);
    }
    if (role == ROLE_OPERATOR)
        session->pending_edits = INT_MAX / 2; // or one input could fill millions of voxels
    send_packet(&link, input);
    server_turn(server, NULL);
    if (session->state == SESSION_PLAYING) {
        Buffer terrain = {0};
        stream_pump(session->stream, server->now, (StreamBudget){KIB, 1, 1, MIB}, &terrain);
        ARRAY_FREE(&terrain);
        motion_place(server, session, SLICE_HOME, store_spawn(server->store).position);
    }

    requests_take_event(server, &(LinkEvent){.type = LINK_CLOSED, .link = &link});
}

static bool is_as_it_began(void)
{
    const PlayerRecord *record = roster_find(&server->roster, "fuzzer");
    return !server->stopping && server->access.lines.count == 0 &&
           record->role == PLAYER_DEFAULT_ROLE && record->tenure == 0;
}

// Takes back whatever an operator's commands did that would keep the next input out.
static void restore(void)
{
    MAP_EACH (slot, &server->roster.records) {
        PlayerRecord *record = slot->value;
        record->role = PLAYER_DEFAULT_ROLE;
        record->tenure = 0;
    }
    server->stopping = false;
    remove(server->access.path);
    FUZZ_REQUIRE(access_load(&server->access, &(Error){0}));
}

void fuzz_one(Bytes input)
{
    if (!roster_find(&server->roster, "fuzzer"))
        visit((Bytes){0}, true, ROLE_VISITOR);
    visit(input, false, ROLE_VISITOR);
    visit(input, true, ROLE_BUILDER);
    FUZZ_REQUIRE(is_as_it_began());
    visit(input, true, ROLE_OPERATOR);
    restore();
}
