// Where one client's cut goes finer than its rings: at builds, and in its lens.
//
// Each has a budget of chunks, which goes to the largest errors in the picture first. The lens
// passes over air, buried rock and what hills hide. It learns which is which from the chunks
// themselves, so it gets one level further with each search.
//
// It belongs to the tick thread. Its creator destroys it, before the world.
#pragma once

#include "common/lens.h"
#include "common/map.h"
#include "server/world/world.h"

typedef struct Detail Detail;

typedef struct {
    size_t builds, lens;
} DetailChunks;

// The streams that share the workers and the tick thread, this one included.
typedef struct {
    size_t orders;  // that may be with the workers at once
    size_t streams; // that are busy
    size_t lenses;  // those of them that have a lens
} DetailShare;

Detail *detail_create(WorldSlice *slice);
void detail_destroy(Detail *detail);

// These only take note, so they may come at any rate.
void detail_limit(Detail *detail, DetailChunks most); // none at first
void detail_set_lens(Detail *detail, const Lens *lens);
void detail_jump(Detail *detail, const View *view, Point eye);
void detail_move(Detail *detail, Point eye);
void detail_change_slice(Detail *detail, WorldSlice *slice);
// There has been one within the reach.
void detail_edit(Detail *detail);
// Unsettles it until all that it has been told so far is in the splits.
void detail_sync(Detail *detail);

// Searches again if there is cause and it is time. True if the splits were replaced.
bool detail_update(Detail *detail, double now, DetailShare share);
// The keys of the chunks to split, and of all their ancestors. It lives as long as the detail.
const Map *detail_splits(const Detail *detail);

bool detail_settled(const Detail *detail);
// True if there is nothing to do until it is told something.
bool detail_idle(const Detail *detail);
bool detail_has_lens(const Detail *detail);
// What each has added to the cut, at most.
DetailChunks detail_chunks(const Detail *detail);
