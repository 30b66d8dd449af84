#include "client/mesh/lod_swap.h"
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

static void load_children(LodSwap *swap, ChunkPos parent, bool ready)
{
    for (int octant = 0; octant < 8; octant++) {
        lod_swap_load(swap, chunk_child(parent, octant), item_of(chunk_child(parent, octant)));
        if (ready)
            lod_swap_ready(swap, chunk_child(parent, octant));
    }
}

TEST(a_chunk_stays_for_grandchildren_whose_parent_came_and_went_unseen)
{
    LodSwap *swap = lod_swap_create((LodSwapListener){show, hide, drop, &shown});
    ChunkPos top = {0, 0, 0, 3};
    ChunkPos middle = chunk_child(top, 0);
    lod_swap_load(swap, top, item_of(top));
    lod_swap_ready(swap, top);
    load_children(swap, top, true);
    load_children(swap, middle, false);
    lod_swap_unload(swap, middle);
    lod_swap_update(swap);
    lod_swap_unload(swap, top);
    lod_swap_update(swap);
    ck_assert(shown.count == 1 && chunk_set_has(&shown, top) && !lod_swap_settled(swap));

    load_children(swap, middle, true);
    const ChunkList *swapped = lod_swap_update(swap);
    ck_assert(shown.count == 7 + 8 && lod_swap_settled(swap));
    ck_assert(swapped->count == 1 && chunk_key(swapped->items[0]) == chunk_key(top));
    ck_assert_uint_eq(lod_swap_update(swap)->count, 0);
    lod_swap_destroy(swap);
}
