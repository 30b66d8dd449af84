#include "client/core/replica.h"
#include "proto/codec.h"
#include "tests/support/test.h"

static const ChunkPos pos = {-1, 0, -1, 0};
static const VoxelPos voxel = {-1, 5, -32};

static Replica *replica;
static Codec *codec;
static Chunk on_screen;

static void on_load(void *context, ChunkPos loaded, Blob *payload, bool near)
{
    (void)context, (void)loaded, (void)near;
    ck_assert(codec_decode(codec, blob_bytes(payload), &on_screen));
}

// The changes alone must lead to the same chunk as the payload.
static void on_edit(void *context, ChunkPos edited, Blob *payload, const VoxelChange *changes,
                    size_t count)
{
    static Chunk expected;
    expected = on_screen;
    for (size_t i = 0; i < count; i++)
        expected.material[changes[i].index] = changes[i].material;
    on_load(context, edited, payload, true);
    ck_assert(memcmp(&expected, &on_screen, sizeof expected) == 0);
}

static void load(Material material, uint64_t revision)
{
    if (!replica) {
        codec = codec_create();
        replica = replica_create();
        replica_listen(replica, (ReplicaListener){.load = on_load, .edit = on_edit});
    }
    Buffer list = {0};
    Wire wire = wire_writer(&list);
    Blob *payload = payload_of_material(material);
    wire_chunk_pos(&wire, &(ChunkPos){0}, &(ChunkPos){pos.x, pos.y, pos.z, 0});
    wire_load(&wire, &(LoadEntry){revision, true, blob_bytes(payload)});
    ck_assert(replica_take(replica, &(Message){MESSAGE_LOAD, .batch = {0, buffer_bytes(&list)}}));
    blob_release(payload);
    ARRAY_FREE(&list);
}

static void delta(int index, Material material, uint64_t revision)
{
    const uint8_t change[] = {(uint8_t)index, (uint8_t)(index >> 8), material};
    ck_assert(
        replica_take(replica, &(Message){MESSAGE_DELTA, .delta = {pos, revision, {change, 3}}}));
}

static Material seen(void)
{
    Cell cell;
    int level;
    ck_assert(replica_cell(replica, voxel, &cell, &level) && level == 0);
    ck_assert_int_eq(cell.material, on_screen.material[cell_index_of_voxel(voxel, 0)]);
    return cell.material;
}

TEST(an_edit_shows_at_once_and_is_taken_back_if_refused)
{
    load(MATERIAL_STONE, 0);
    replica_predict(replica, 1, voxel, MATERIAL_BRICK);
    ck_assert_int_eq(seen(), MATERIAL_BRICK);
    delta(cell_index_of_voxel(voxel, 0), MATERIAL_SAND, 1); // somebody else's
    ck_assert_int_eq(seen(), MATERIAL_BRICK);
    replica_resolve(replica, 1, 0);
    ck_assert_int_eq(seen(), MATERIAL_SAND);
}

TEST(a_confirmed_edit_never_flickers_while_its_terrain_is_late)
{
    load(MATERIAL_STONE, 0);
    replica_predict(replica, 1, voxel, MATERIAL_BRICK);
    replica_resolve(replica, 1, 5);
    ck_assert_int_eq(seen(), MATERIAL_BRICK);
    load(MATERIAL_STONE, 4);
    ck_assert_int_eq(seen(), MATERIAL_BRICK);
    load(MATERIAL_SAND, 6);
    ck_assert_int_eq(seen(), MATERIAL_SAND);
}

TEST(what_is_older_than_the_chunk_is_ignored)
{
    load(MATERIAL_STONE, 7);
    delta(cell_index_of_voxel(voxel, 0), MATERIAL_SAND, 7);
    load(MATERIAL_AIR, 6);
    ck_assert_int_eq(seen(), MATERIAL_STONE);
}

TEST(the_digest_depends_on_the_cells_and_not_on_how_they_came)
{
    load(MATERIAL_STONE, 0);
    uint64_t plain = replica_digest(replica);
    for (int i = 0; i < 300; i++)
        delta(i, MATERIAL_SAND, 1 + i);
    ck_assert_uint_ne(replica_digest(replica), plain);
    for (int i = 0; i < 300; i++)
        delta(i, MATERIAL_STONE, 1000 + i);
    ck_assert_uint_eq(replica_digest(replica), plain);
}
