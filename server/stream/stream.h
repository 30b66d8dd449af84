// One client's terrain: follows its eye, orders what it lacks from the world, and writes the
// messages of the terrain channel. It does no I/O, so the caller decides how many bytes go out
// when.
//
// It belongs to the tick thread. Its creator destroys it, before the world.
#pragma once

#include "common/view.h"
#include "server/stream/share.h"

typedef struct Stream Stream;

// It borrows the slice, until it is given another.
Stream *stream_create(WorldSlice *slice);
// Lets go of all that it has of the world, after which it can only be destroyed. Destroying is
// the slow part, and may be left for later.
void stream_stop(Stream *stream);
void stream_destroy(Stream *stream);

// For joining, teleporting and a new view. Call it first.
void stream_jump(Stream *stream, const View *view, Point eye, Point gaze);
void stream_move(Stream *stream, Point eye, Point gaze);
// Sends again what differs in another slice. The one before must still be in use.
void stream_change_slice(Stream *stream, WorldSlice *slice);
// Answers with the token once the client has its view, with all edits made before this call.
void stream_sync(Stream *stream, uint32_t token);

// Until then the client also gets the lights of the whole planet.
void stream_watch_globe(Stream *stream, double until);

// Starts to send the slices beside the client's, from that world, or with NULL stops.
void stream_peek(Stream *stream, World *world);

// The stream follows the world's edits by itself, as far as its budget allows. After this, those
// made so far go out whatever they cost: they are the client's own.
void stream_hurry(Stream *stream);

// Appends what is ready. Deltas are small and urgent, and go even if the budget has no bytes.
void stream_pump(Stream *stream, double now, StreamBudget budget, Buffer *packet);
// True if its next chunk is with the workers, and nothing else is overdue.
bool stream_waits(const Stream *stream, double now);
// True if there is nothing to do until the next move, edit or sync.
bool stream_idle(const Stream *stream);

ChunkTrackerCounts stream_counts(const Stream *stream);
// For its limits, its lens and its counts. The stream tells it the rest.
Detail *stream_detail(const Stream *stream);
