#include "client/trace/brick_pool.h"

#include <string.h>

enum {
    MIN_PAGES = 8,
    BRICKS_PER_BUCKET = 8, // in a full pool; it is mostly far emptier
};

#define ALL_BRICKS ((UINT64_C(1) << PAGE_BRICKS) - 1)

struct PoolPage {
    uint64_t used;           // a bit for each brick
    uint32_t next, previous; // in one of the pool's lists
    bool changed;
};

struct BrickUse {
    uint32_t count;
    uint32_t hash;
    PoolAddress next; // in its bucket
};

void brick_pool_open(BrickPool *pool, size_t limit_bytes)
{
    size_t pages = CLAMP(limit_bytes / PAGE_BYTES, MIN_PAGES, POOL_MAX_BYTES / PAGE_BYTES);
    size_t bricks = pages * PAGE_BRICKS, buckets = 1;
    while (buckets * BRICKS_PER_BUCKET < bricks)
        buckets *= 2;
    *pool = (BrickPool){.memory = NEW_ARRAY(Brick, bricks),
                        .pages = NEW_ARRAY(PoolPage, pages),
                        .uses = NEW_ARRAY(BrickUse, bricks),
                        .buckets = NEW_ARRAY(PoolAddress, buckets),
                        .bucket_mask = (uint32_t)buckets - 1,
                        .page_limit = (uint32_t)pages,
                        .page_end = 1};
}

void brick_pool_close(BrickPool *pool)
{
    free(pool->memory);
    free(pool->pages);
    free(pool->uses);
    free(pool->buckets);
    ARRAY_FREE(&pool->changed);
}

static void list_add(BrickPool *pool, uint32_t *head, uint32_t page)
{
    pool->pages[page].next = *head;
    pool->pages[page].previous = 0;
    pool->pages[*head].previous = page;
    *head = page;
}

static void list_remove(BrickPool *pool, uint32_t *head, uint32_t page)
{
    const PoolPage *removed = &pool->pages[page];
    *(removed->previous ? &pool->pages[removed->previous].next : head) = removed->next;
    pool->pages[removed->next].previous = removed->previous;
}

PoolAddress brick_pool_take_page(BrickPool *pool)
{
    uint32_t page = pool->free_pages;
    if (page)
        list_remove(pool, &pool->free_pages, page);
    else if (pool->page_end < pool->page_limit)
        page = pool->page_end++;
    pool->page_count += page != 0;
    return page * PAGE_BRICKS;
}

void brick_pool_return_page(BrickPool *pool, PoolAddress page)
{
    list_add(pool, &pool->free_pages, page / PAGE_BRICKS);
    pool->page_count--;
}

void *brick_pool_edit(BrickPool *pool, PoolAddress address)
{
    uint32_t page = address / PAGE_BRICKS;
    if (!pool->pages[page].changed)
        ARRAY_PUSH(&pool->changed, page);
    pool->pages[page].changed = true;
    return &pool->memory[address];
}

static PoolAddress take_brick(BrickPool *pool)
{
    if (!pool->has_room) {
        PoolAddress fresh = brick_pool_take_page(pool);
        if (!fresh)
            return 0;
        list_add(pool, &pool->has_room, fresh / PAGE_BRICKS);
    }
    uint32_t page = pool->has_room;
    uint64_t *used = &pool->pages[page].used;
    int place = __builtin_ctzll(~*used);
    *used |= UINT64_C(1) << place;
    if (*used == ALL_BRICKS)
        list_remove(pool, &pool->has_room, page);
    pool->brick_count++;
    return page * PAGE_BRICKS + (uint32_t)place;
}

static void return_brick(BrickPool *pool, PoolAddress brick)
{
    uint32_t page = brick / PAGE_BRICKS;
    uint64_t *used = &pool->pages[page].used;
    if (*used == ALL_BRICKS)
        list_add(pool, &pool->has_room, page);
    *used &= ~(UINT64_C(1) << brick % PAGE_BRICKS);
    pool->brick_count--;
    if (*used == 0) {
        list_remove(pool, &pool->has_room, page);
        brick_pool_return_page(pool, brick);
    }
}

PoolAddress brick_pool_intern(BrickPool *pool, const HashedBrick *brick)
{
    PoolAddress *bucket = &pool->buckets[brick->hash & pool->bucket_mask];
    for (PoolAddress known = *bucket; known; known = pool->uses[known].next) {
        if (pool->uses[known].hash == brick->hash &&
            memcmp(&pool->memory[known], &brick->brick, sizeof(Brick)) == 0) {
            pool->uses[known].count++;
            return known;
        }
    }
    PoolAddress added = take_brick(pool);
    if (added) {
        *(Brick *)brick_pool_edit(pool, added) = brick->brick;
        pool->uses[added] = (BrickUse){1, brick->hash, *bucket};
        *bucket = added;
    }
    return added;
}

void brick_pool_release(BrickPool *pool, PoolAddress brick)
{
    BrickUse *use = &pool->uses[brick];
    if (--use->count > 0)
        return;
    PoolAddress *link = &pool->buckets[use->hash & pool->bucket_mask];
    while (*link != brick)
        link = &pool->uses[*link].next;
    *link = use->next;
    return_brick(pool, brick);
}

void brick_pool_flush(BrickPool *pool,
                      void (*write)(void *context, size_t offset, size_t size, const void *bytes),
                      void *context)
{
    ARRAY_EACH (listed, &pool->changed) {
        if (!pool->pages[*listed].changed)
            continue;
        size_t first = *listed;
        while (first > 0 && pool->pages[first - 1].changed)
            first--;
        size_t end = first;
        while (end < pool->page_end && pool->pages[end].changed)
            pool->pages[end++].changed = false;
        write(context, first * PAGE_BYTES, (end - first) * PAGE_BYTES,
              &pool->memory[first * PAGE_BRICKS]);
    }
    pool->changed.count = 0;
}
