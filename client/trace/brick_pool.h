// The one bounded block of memory that holds all that rays read, as the CPU's copy. It is handed
// out in pages, each a chunk's record, a directory or some bricks. Equal bricks are kept once.
//
// Plain data for one thread. Its creator closes it.
#pragma once

#include "client/trace/packer.h"

enum {
    PAGE_BRICKS = (sizeof(ChunkRecord) + sizeof(Brick) - 1) / sizeof(Brick),
    PAGE_BYTES = PAGE_BRICKS * sizeof(Brick),
    POOL_MAX_BYTES = 1024 * MIB, // what an entry can address
};

// In bricks' sizes. The first page is never handed out, so zero is none.
typedef uint32_t PoolAddress;

typedef struct PoolPage PoolPage;
typedef struct BrickUse BrickUse;

typedef struct {
    Brick *memory; // all of the limit, which the system provides only as it is touched
    PoolPage *pages;
    BrickUse *uses;
    PoolAddress *buckets; // of bricks, by their hash
    uint32_t bucket_mask;
    uint32_t page_limit;
    uint32_t page_end;              // none from here on has ever been used
    uint32_t free_pages, has_room;  // the heads of two lists; the second is of pages of bricks
    size_t page_count, brick_count; // in use
    ARRAY(uint32_t) changed;        // pages
} BrickPool;

// The limit is rounded to pages, of which there are a few at least.
void brick_pool_open(BrickPool *pool, size_t limit_bytes);
void brick_pool_close(BrickPool *pool);

// Zero if the pool is full. Its contents are undefined.
PoolAddress brick_pool_take_page(BrickPool *pool);
void brick_pool_return_page(BrickPool *pool, PoolAddress page);
// Adds a use of the brick with these cells. Zero if that is new and the pool is full.
PoolAddress brick_pool_intern(BrickPool *pool, const HashedBrick *brick);
void brick_pool_release(BrickPool *pool, PoolAddress brick);

static inline const void *brick_pool_read(const BrickPool *pool, PoolAddress address)
{
    return &pool->memory[address];
}

// The same, and notes that its page has changed.
void *brick_pool_edit(BrickPool *pool, PoolAddress address);

// Bytes within which all that is in use lies.
static inline size_t brick_pool_extent(const BrickPool *pool)
{
    return (size_t)pool->page_end * PAGE_BYTES;
}

// Hands over each run of pages that changed since the last time.
void brick_pool_flush(BrickPool *pool,
                      void (*write)(void *context, size_t offset, size_t size, const void *bytes),
                      void *context);
