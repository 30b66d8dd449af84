#include "server/world/cache.h"
#include "tests/support/test.h"

static void put(Cache *cache, int x, int contents)
{
    uint8_t bytes[1000] = {(uint8_t)contents};
    Blob *payload = blob_create((Bytes){bytes, sizeof bytes});
    cache_put(cache, (ChunkName){0, {x, 0, 0, 2}},
              &(Encoded){.payload = payload, .hash = contents % 200});
    blob_release(payload);
}

static const Encoded *get(Cache *cache, int x)
{
    return cache_get(cache, (ChunkName){0, {x, 0, 0, 2}});
}

TEST(the_least_recently_used_chunks_make_room)
{
    Cache *cache = cache_create(10000);
    for (int x = 0; x < 100; x++) {
        put(cache, x, x);
        ck_assert_ptr_nonnull(get(cache, 0));
        ck_assert_uint_le(cache_bytes(cache, 2), 10000);
    }
    ck_assert(get(cache, 99) && get(cache, 95) && !get(cache, 50));
    cache_resize(cache, 0);
    ck_assert_uint_eq(cache_bytes(cache, 2) + cache_chunks(cache, 2), 0);
    cache_destroy(cache);
}

TEST(equal_payloads_are_stored_once_and_colliding_ones_are_not_confused)
{
    Cache *cache = cache_create(MIB);
    for (int x = 0; x < 50; x++)
        put(cache, x, 1);
    ck_assert_ptr_eq(get(cache, 3)->payload, get(cache, 40)->payload);
    ck_assert_uint_lt(cache_bytes(cache, 2), 10000);
    put(cache, 3, 201);
    ck_assert_ptr_null(get(cache, 3));
    cache_destroy(cache);
}

TEST(a_chunk_in_steady_use_outlasts_thousands_that_pass_through)
{
    Cache *cache = cache_create(MIB / 2);
    put(cache, 0, 0);
    for (int x = 1; x < 20000; x++) {
        put(cache, x, x % 200);
        if (x % 500 == 0)
            ck_assert_ptr_nonnull(get(cache, 0));
    }
    ck_assert(get(cache, 19999) && get(cache, 19500) && !get(cache, 10000));
    cache_destroy(cache);
}
