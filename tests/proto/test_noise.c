#include "proto/keys.h"
#include "proto/link/frame.h"
#include "tests/support/test.h"

typedef struct {
    KeyPair keys[2];
    Handshake sides[2]; // the initiator first
} Meeting;

static Meeting meet(void)
{
    Meeting meeting;
    for (int i = 0; i < 2; i++) {
        KeyPair ephemeral;
        key_pair_generate(&meeting.keys[i]);
        key_pair_generate(&ephemeral);
        handshake_start(&meeting.sides[i], i == 0, (Bytes){(const uint8_t *)"x", 1},
                        &meeting.keys[i], &ephemeral);
    }
    return meeting;
}

static bool pass_message(Meeting *meeting, int index)
{
    uint8_t message[NOISE_MAX_MESSAGE];
    size_t size = handshake_write(&meeting->sides[index % 2], message);
    return handshake_read(&meeting->sides[1 - index % 2], (Bytes){message, size});
}

static bool finish(Meeting *meeting, int from)
{
    for (int index = from; index < NOISE_MESSAGE_COUNT; index++)
        if (!pass_message(meeting, index))
            return false;
    return true;
}

TEST(a_handshake_proves_both_keys_and_agrees_on_one_cipher_for_each_direction)
{
    Meeting meeting = meet();
    ck_assert(finish(&meeting, 0));
    CipherKey sending[2], receiving[2];
    for (int i = 0; i < 2; i++) {
        ck_assert(public_key_equal(&meeting.sides[i].peer, &meeting.keys[1 - i].public_key));
        handshake_split(&meeting.sides[i], &sending[i], &receiving[i]);
    }
    ck_assert_mem_eq(&sending[0], &receiving[1], sizeof(CipherKey));
    ck_assert_mem_eq(&sending[1], &receiving[0], sizeof(CipherKey));
    ck_assert_mem_ne(&sending[0], &sending[1], sizeof(CipherKey));
}

TEST_LOOP(a_handshake_fails_if_any_message_is_altered_or_cut, NOISE_MESSAGE_COUNT)
{
    Meeting start = meet();
    for (int index = 0; index < _i; index++)
        ck_assert(pass_message(&start, index));
    uint8_t message[NOISE_MAX_MESSAGE];
    size_t size = handshake_write(&start.sides[_i % 2], message);
    for (size_t at = 0; at < size; at++) {
        Meeting cut = start, altered = start;
        REQUIRE(!handshake_read(&cut.sides[1 - _i % 2], (Bytes){message, at}), "cut at %zu", at);
        message[at] ^= 0x80;
        bool read = handshake_read(&altered.sides[1 - _i % 2], (Bytes){message, size});
        REQUIRE(!read || !finish(&altered, _i + 1), "altered at %zu", at);
        message[at] ^= 0x80;
    }
}

TEST(a_degenerate_key_gets_no_answer)
{
    Meeting meeting = meet();
    uint8_t message[NOISE_MAX_MESSAGE] = {0};
    ck_assert(handshake_read(&meeting.sides[1], (Bytes){message, LINK_KEY_SIZE}));
    ck_assert_uint_eq(handshake_write(&meeting.sides[1], message), 0);
}

static const Bytes greeting = {(const uint8_t *)"hello", 5};

typedef struct {
    uint8_t bytes[5 + FRAME_OVERHEAD];
} Frame;

static Frame seal(FrameCipher *cipher, Channel channel)
{
    Frame frame;
    frame_seal(cipher, channel, greeting, frame.bytes);
    return frame;
}

static bool opens(FrameCipher *cipher, Channel channel, Frame frame)
{
    Bytes packet;
    return frame_open(cipher, channel, frame.bytes, sizeof frame, &packet) &&
           bytes_equal(packet, greeting);
}

TEST_LOOP(an_altered_cut_misplaced_or_replayed_frame_is_rejected, CHANNEL_COUNT)
{
    FrameCipher sender = {.key = {{7}}}, receiver = sender;
    Frame frame = seal(&sender, _i);
    for (size_t at = 0; at < sizeof frame; at++) {
        Frame altered = frame, cut = frame;
        altered.bytes[at] ^= 1;
        ck_assert(!opens(&receiver, _i, altered));
        ck_assert(!frame_open(&receiver, _i, cut.bytes, at, &(Bytes){0}));
    }
    ck_assert(!opens(&receiver, (_i + 1) % CHANNEL_COUNT, frame));
    ck_assert(opens(&receiver, _i, frame));
    ck_assert(!opens(&receiver, _i, frame));
}

TEST_LOOP(only_movement_may_skip_frames_and_it_never_goes_back, CHANNEL_COUNT)
{
    FrameCipher sender = {.key = {{7}}}, receiver = sender;
    Frame first = seal(&sender, _i), second = seal(&sender, _i);
    ck_assert(opens(&receiver, _i, second) == (_i == CHANNEL_MOTION));
    ck_assert(opens(&receiver, _i, first) == (_i != CHANNEL_MOTION));
}

TEST(channels_do_not_share_a_key_stream)
{
    FrameCipher sender = {.key = {{7}}};
    Frame control = seal(&sender, CHANNEL_CONTROL), terrain = seal(&sender, CHANNEL_TERRAIN);
    ck_assert_mem_ne(control.bytes + FRAME_HEADER_SIZE, terrain.bytes + FRAME_HEADER_SIZE,
                     greeting.size);
}
