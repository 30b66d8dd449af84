// The journal against a plain list of all edits.
#include "common/random.h"
#include "server/world/journal.h"
#include "tests/support/test.h"

typedef struct {
    ChunkPos pos;
    VoxelChange change;
    bool listed;
} Edit;

static ARRAY(Edit) edits; // the revision is the index plus one
static Journal journal;

static void add(Edit edit)
{
    ARRAY_PUSH(&edits, edit);
    journal_add(&journal, edit.pos, edits.count, edit.listed ? &edit.change : NULL, 1);
}

static bool shows_in(ChunkPos edited, ChunkPos pos)
{
    for (int up = pos.level ? -1 : 0; up <= (pos.level ? 1 : 0); up++) {
        ChunkPos above = {floor_shift(edited.x, pos.level), floor_shift(edited.y + up, pos.level),
                          floor_shift(edited.z, pos.level), pos.level};
        if (chunk_key(above) == chunk_key(pos))
            return true;
    }
    return false;
}

static ChunkPos somewhere(Random *dice, int span, int level)
{
    return (ChunkPos){random_between(dice, -span, span), random_between(dice, -span, span),
                      random_between(dice, -span, span), level};
}

TEST(a_chunk_of_any_level_has_the_revision_of_the_last_edit_that_can_show_in_it)
{
    Random dice = {1};
    for (int i = 0; i < 300; i++)
        add((Edit){.pos = somewhere(&dice, 9, 0)});
    int edited = 0;
    for (int i = 0; i < 2000; i++) {
        int level = random_between(&dice, 0, 4);
        ChunkPos pos = somewhere(&dice, (9 >> level) + 1, level);
        size_t last = edits.count;
        while (last > 0 && !shows_in(edits.items[last - 1].pos, pos))
            last--;
        REQUIRE(journal_revision(&journal, pos) == last, "at level %d", level);
        edited += last > 0;
    }
    ck_assert(edited > 200 && edited < 1800);
    journal_free(&journal);
}

TEST(changes_are_listed_in_full_or_not_at_all_even_once_old_ones_are_forgotten)
{
    Random dice = {2};
    for (int i = 0; i < 100000; i++)
        add((Edit){somewhere(&dice, 2, 0),
                   {(uint16_t)(i % CHUNK_VOLUME), MATERIAL_BRICK},
                   random_between(&dice, 0, 500) > 0});
    int outcomes[2] = {0};
    for (int i = 0; i < 300; i++) {
        ChunkPos pos = somewhere(&dice, 2, 0);
        size_t after = edits.count - (size_t)random_between(&dice, 0, 60000);
        const JournalNode *leaf = journal_find(&journal, pos);
        JournalChanges changes;
        bool listed = journal_changes(&journal, leaf, after, &changes);
        outcomes[listed]++;
        JournalChanges few;
        uint64_t oldest = journal_listed_after(&journal, leaf, 20);
        REQUIRE(journal_changes(&journal, leaf, oldest, &few) && few.count <= 20, "too old");
        REQUIRE(!listed || changes.count > 20 || oldest <= after, "not the oldest");
        size_t count = 0;
        bool listable = true;
        for (const Edit *edit = edits.items + edits.count; edit-- > edits.items + after;) {
            if (chunk_key(edit->pos) != chunk_key(pos))
                continue;
            listable &= edit->listed;
            REQUIRE(!listed || changes.items[count].index == edit->change.index, "a wrong change");
            count++;
        }
        REQUIRE(!listed || (listable && count == changes.count), "a change is missing");
        REQUIRE(listed || !listable || edits.count - after > 30000, "recent ones are forgotten");
    }
    ck_assert(outcomes[false] > 50 && outcomes[true] > 50);
    journal_free(&journal);
}
