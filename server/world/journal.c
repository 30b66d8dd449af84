#include "server/world/journal.h"

#include <string.h>

#define REVISION_MASK ((UINT64_C(1) << 56) - 1)

enum {
    RING_ENTRIES = 1 << 15,
};

struct JournalEntry {
    uint64_t revision;
    uint64_t previous; // the number of the same chunk's entry before, or zero
    VoxelChange change;
    bool unlisted; // it stands for any number of changes
};

static void free_children(JournalNode *node, int level)
{
    if (level == 0)
        return;
    for (int i = 0; i < __builtin_popcount(node->octants); i++)
        free_children(&node->children[i], level - 1);
    free(node->children);
}

void journal_free(Journal *journal)
{
    free_children(&journal->root, ROOT_LEVEL);
    ARRAY_FREE(&journal->ring);
}

static JournalNode *add_child(JournalNode *node, int octant)
{
    size_t count = (size_t)__builtin_popcount(node->octants);
    node->children = memory_resize(node->children, count + 1, sizeof *node);
    node->octants |= (uint8_t)(1U << octant);
    JournalNode *child = journal_child(node, octant);
    memmove(child + 1, child, (count - (size_t)(child - node->children)) * sizeof *child);
    *child = (JournalNode){0};
    return child;
}

// Gives the revision to a chunk's ancestors down to a level, and returns the last of them.
static JournalNode *mark(Journal *journal, ChunkPos pos, int finest, uint64_t revision)
{
    JournalNode *node = &journal->root;
    node->revision = revision & REVISION_MASK;
    for (int level = ROOT_LEVEL; level > finest; level--) {
        int octant = chunk_octant_below(pos, level);
        JournalNode *child = journal_child(node, octant);
        node = child ? child : add_child(node, octant);
        node->revision = revision & REVISION_MASK;
    }
    return node;
}

static JournalEntry *entry_at(const Journal *journal, uint64_t number)
{
    return &journal->ring.items[(number - 1) % RING_ENTRIES];
}

static void enter(Journal *journal, JournalNode *leaf, JournalEntry entry)
{
    entry.revision = leaf->revision;
    entry.previous = leaf->last_entry;
    leaf->last_entry = ++journal->entries;
    if (journal->ring.count < RING_ENTRIES) {
        ARRAY_PUSH(&journal->ring, entry);
        return;
    }
    JournalEntry *oldest = entry_at(journal, journal->entries);
    journal->forgotten = oldest->revision;
    *oldest = entry;
}

void journal_add(Journal *journal, ChunkPos pos, uint64_t revision, const VoxelChange *changes,
                 size_t count)
{
    // A coarse cell may stand for what grows in the next chunk up or down.
    mark(journal, chunk_neighbour(pos, FACE_DOWN), 1, revision);
    mark(journal, chunk_neighbour(pos, FACE_UP), 1, revision);
    JournalNode *leaf = mark(journal, pos, 0, revision);
    if (!changes)
        enter(journal, leaf, (JournalEntry){.unlisted = true});
    for (size_t i = 0; changes && i < count; i++)
        enter(journal, leaf, (JournalEntry){.change = changes[i]});
}

const JournalNode *journal_find(const Journal *journal, ChunkPos pos)
{
    const JournalNode *node = &journal->root;
    for (int level = ROOT_LEVEL; node && level > pos.level; level--)
        node = journal_child(node, chunk_octant_below(pos, level));
    return node;
}

uint64_t journal_revision(const Journal *journal, ChunkPos pos)
{
    const JournalNode *node = journal_find(journal, pos);
    return node ? node->revision : 0;
}

static bool is_forgotten(const Journal *journal, uint64_t number)
{
    return number + RING_ENTRIES <= journal->entries;
}

bool journal_changes(const Journal *journal, const JournalNode *leaf, uint64_t after,
                     JournalChanges *changes)
{
    changes->count = 0;
    for (uint64_t number = leaf->last_entry; number > 0;) {
        if (is_forgotten(journal, number))
            return journal->forgotten <= after;
        const JournalEntry *entry = entry_at(journal, number);
        if (entry->revision <= after)
            break;
        if (entry->unlisted || changes->count == JOURNAL_MAX_CHANGES)
            return false;
        changes->items[changes->count++] = entry->change;
        number = entry->previous;
    }
    return true;
}

uint64_t journal_listed_after(const Journal *journal, const JournalNode *leaf, size_t most)
{
    for (uint64_t number = leaf->last_entry; number > 0; most--) {
        if (is_forgotten(journal, number))
            return MIN(journal->forgotten, leaf->revision);
        const JournalEntry *entry = entry_at(journal, number);
        if (entry->unlisted || most == 0)
            return entry->revision;
        number = entry->previous;
    }
    return 0;
}
