// What a host refuses before a link exists, and before ENet sees it.
#include "proto/link/admission.h"
#include "proto/link/datagram_filter.h"
#include "tests/support/test.h"

TEST(handshakes_from_one_address_are_limited_in_rate)
{
    Admission admission = {.max_per_address = 1};
    CloseReason refusal;
    int admitted = 0;
    for (; admission_enter(&admission, 1, 100, &refusal); admitted++)
        admission_leave(&admission, 1);
    ck_assert_int_eq(admitted, 10);
    ck_assert_int_eq(refusal, CLOSE_TOO_FAST);
    ck_assert(admission_enter(&admission, 2, 100, &refusal));
    ck_assert(admission_enter(&admission, 1, 101, &refusal));
    admission_leave(&admission, 1);
    admission_leave(&admission, 2);
    ck_assert_uint_eq(admission.links.count, 0);
    admission_free(&admission);
}

TEST(a_limiter_forgets_addresses_that_have_paid_and_no_others)
{
    const Rate rate = {.per_second = 1, .burst = 1};
    AddressLimiter limiter = {0};
    for (uint32_t address = 0; address < 10000; address++) {
        double now = address / 10.0;
        address_limiter_count(&limiter, address, rate, now);
        REQUIRE(address < 5 || !address_limiter_allows(&limiter, address - 5, rate, now),
                "forgot too soon");
        REQUIRE(limiter.buckets.count < 30, "remembers %zu", limiter.buckets.count);
    }
    address_limiter_free(&limiter);
}

TEST(fragments_out_of_proportion_or_far_ahead_are_filtered_out)
{
    ENetChannel channel = {.incomingReliableSequenceNumber = UINT16_MAX};
    ENetHost server = {.peers = &(ENetPeer){.channels = &channel, .channelCount = 1},
                       .peerCount = 1};
    struct ENET_PACKED {
        uint16_t peer;
        ENetProtocolSendFragment command;
    } datagram = {.command = {.header = {ENET_PROTOCOL_COMMAND_SEND_FRAGMENT, 0, htons(511)},
                              .fragmentCount = htonl(3),
                              .totalLength = htonl(4000)}};
    Bytes bytes = {(const uint8_t *)&datagram, sizeof datagram};
    ck_assert_int_eq(datagram_classify(bytes, &server), DATAGRAM_TRAFFIC);
    datagram.command.header.reliableSequenceNumber = htons(512);
    ck_assert_int_eq(datagram_classify(bytes, &server), DATAGRAM_BAD);
    ck_assert_int_eq(datagram_classify(bytes, NULL), DATAGRAM_TRAFFIC);
    datagram.command.fragmentCount = htonl(ENET_PROTOCOL_MAXIMUM_FRAGMENT_COUNT);
    ck_assert_int_eq(datagram_classify(bytes, NULL), DATAGRAM_BAD);
}
