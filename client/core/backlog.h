// What has come on the terrain channel and is not yet taken in. A ring that moves brings thousands
// of chunks at once, more than a frame has time for, so they are taken a few at a time, in order.
// The channels are not ordered against each other, so nothing else has to wait for them.
//
// Plain data for the client's thread. All zeros is empty; its creator frees it.
#pragma once

#include "client/core/remote_state.h"

// The longest that a packet is put off. The land under a flyer is sent a second ahead.
#define BACKLOG_PATIENCE_SECONDS 0.5

// Each buffer holds packets with a header before each. New ones go to the second, so that the first
// stays where it is while it is read.
typedef struct {
    Buffer older, newer;
    size_t packets;
    size_t pressing;   // of those, from the oldest on, may not be put off
    size_t start;      // of the oldest one's header
    size_t offset;     // within that packet, of its next message
    BatchReader batch; // what is left of the message before that
} Backlog;

// Leaves it empty.
void backlog_free(Backlog *backlog);
// Copies the packet.
void backlog_add(Backlog *backlog, Bytes packet, double now);
// Takes in a few chunks or other messages. False if the server has broken the protocol.
bool backlog_step(Backlog *backlog, RemoteState *remote, double now);

static inline bool backlog_is_empty(const Backlog *backlog)
{
    return backlog->packets == 0;
}

// Seconds for which its oldest packet has waited.
double backlog_delay(const Backlog *backlog, double now);
// True if the next step is to be taken whatever it costs: it has waited too long, too much is
// behind it, or an edit is.
bool backlog_is_pressing(const Backlog *backlog, double now);
