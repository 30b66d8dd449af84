#include "client/core/audit.h"
#include "tests/support/test.h"

TEST(the_audit_finds_a_missing_chunk_and_a_doubled_one)
{
    Point eye = {4000, 0, 4000};
    ChunkList chunks = {0};
    ARRAY_PUSH(&chunks, (ChunkPos){0, -1, 0, 8});
    ck_assert_uint_eq(audit_chunks(&chunks, eye, 1000).holes, 1);
    ARRAY_PUSH(&chunks, (ChunkPos){0, 0, 0, 8});
    Audit audit = audit_chunks(&chunks, eye, 1000);
    ck_assert(audit.holes == 0 && audit.overlaps == 0);
    ck_assert_uint_gt(audit_chunks(&chunks, eye, 5000).holes, 0);
    ARRAY_PUSH(&chunks, (ChunkPos){3, 3, 3, 1});
    ck_assert_uint_eq(audit_chunks(&chunks, eye, 1000).overlaps, 1);
    ARRAY_FREE(&chunks);
}
