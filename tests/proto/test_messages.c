#include "proto/messages.h"
#include "tests/support/test.h"

#include <math.h>

static bool read_one(Bytes bytes, Message *message)
{
    Wire packet = wire_reader(bytes);
    return message_read(&packet, message);
}

static const char hello_bytes[] = "\x01\x16\0\0\0"
                                  "\x01\0"
                                  "\x02\0ab"
                                  "\x01\0p"
                                  "\x40\0\0\0\x02\x60\0\0\0\xC0\0\0\0";

TEST(unknown_types_and_trailing_fields_are_skipped)
{
    const uint8_t bytes[] = {200, 3, 0, 0, 0, 1, 2, 3,    MESSAGE_SYNC, 6,
                             0,   0, 0, 9, 0, 0, 0, 0xAA, 0xBB};
    Wire packet = wire_reader((Bytes){bytes, sizeof bytes});
    Message message;
    ck_assert(message_read(&packet, &message) && message.type == MESSAGE_UNKNOWN);
    ck_assert(message_read(&packet, &message) && message.type == MESSAGE_SYNC &&
              message.token == 9);
    ck_assert(!message_read(&packet, &message) && !packet.failed);
}

TEST(a_message_cut_anywhere_is_malformed)
{
    uint8_t bytes[sizeof hello_bytes];
    Message message;
    for (size_t size = 1; size < sizeof hello_bytes - 1; size++) {
        memcpy(bytes, hello_bytes, sizeof bytes);
        ck_assert(!read_one((Bytes){bytes, size}, &message));
        bytes[1] = (uint8_t)(size - 5); // and with a length that owns up to it
        ck_assert(!read_one((Bytes){bytes, size}, &message));
    }
}

TEST(numbers_that_are_not_finite_and_text_with_a_nul_are_malformed)
{
    Buffer packet = {0};
    Message message;
    message_write(
        &packet, &(Message){MESSAGE_TELEPORT, .teleport = {.request = 1, .position = {0, NAN, 0}}});
    ck_assert(!read_one(buffer_bytes(&packet), &message));
    packet.count = 0;
    message_write(&packet, &(Message){MESSAGE_SAY, .say = {1, "abc"}});
    ck_assert(read_one(buffer_bytes(&packet), &message));
    packet.items[packet.count - 2] = '\0';
    ck_assert(!read_one(buffer_bytes(&packet), &message));
    ARRAY_FREE(&packet);
}

TEST(a_figure_keeps_its_place_and_gaze_at_the_worlds_corner)
{
    Buffer list = {0};
    Wire wire = wire_writer(&list);
    wire_figure(&wire, &(FigureEntry){
                           9, {WORLD_MIN_X + 0.3, -5.51, WORLD_END_Z - 0.3}, 270, -45, MOVE_FLY});
    wire = wire_reader(buffer_bytes(&list));
    FigureEntry figure;
    wire_figure(&wire, &figure);
    ck_assert(!wire.failed && figure.id == 9 && figure.yaw == -90 && figure.pitch == -45);
    ck_assert(point_distance(figure.position,
                             (Point){WORLD_MIN_X + 0.3, -5.51, WORLD_END_Z - 0.3}) < 0.03);
    ARRAY_FREE(&list);
}
