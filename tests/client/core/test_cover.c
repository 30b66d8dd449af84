#include "client/core/cover.h"
#include "tests/support/chunk_set.h"
#include "tests/support/test.h"

static ChunkSet shown;
static char items[LEVEL_COUNT][8];

static void *item_of(ChunkPos pos)
{
    return &items[pos.level][chunk_octant_below(pos, pos.level + 1)];
}

static void show(void *context, ChunkPos pos, void *item)
{
    ck_assert_ptr_eq(item, item_of(pos));
    chunk_set_add(context, pos);
}

static void hide(void *context, ChunkPos pos, void *item)
{
    ck_assert_ptr_eq(item, item_of(pos));
    chunk_set_remove(context, pos);
}

static void drop(void *context, ChunkPos pos, void *item)
{
    ck_assert_ptr_eq(item, item_of(pos));
    ck_assert(!chunk_set_has(context, pos));
}

static void load_children(Cover *cover, ChunkPos parent, bool ready)
{
    for (int octant = 0; octant < 8; octant++) {
        cover_load(cover, chunk_child(parent, octant), item_of(chunk_child(parent, octant)));
        if (ready)
            cover_ready(cover, chunk_child(parent, octant));
    }
}

TEST(a_chunk_stays_for_grandchildren_whose_parent_came_and_went_unseen)
{
    Cover *cover = cover_create((CoverListener){show, hide, drop, &shown});
    ChunkPos top = {0, 0, 0, 3};
    ChunkPos middle = chunk_child(top, 0);
    cover_load(cover, top, item_of(top));
    cover_ready(cover, top);
    load_children(cover, top, true);
    load_children(cover, middle, false);
    cover_unload(cover, middle);
    cover_update(cover);
    cover_unload(cover, top);
    cover_update(cover);
    ck_assert(shown.count == 1 && chunk_set_has(&shown, top) && !cover_settled(cover));

    load_children(cover, middle, true);
    const ChunkList *swapped = cover_update(cover);
    ck_assert(shown.count == 7 + 8 && cover_settled(cover));
    ck_assert(swapped->count == 1 && chunk_key(swapped->items[0]) == chunk_key(top));
    ck_assert_uint_eq(cover_update(cover)->count, 0);
    cover_destroy(cover);
}
