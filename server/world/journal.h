// Where a slice has been edited since it was opened, and the latest changes voxel by voxel. An edit
// is entered once, however many players can see it, and each of them catches up at their own pace.
//
// Plain data, for one thread. All zeros is an empty one.
#pragma once

#include "common/chunk.h"
#include "common/memory.h"

enum {
    JOURNAL_MAX_CHANGES = 1024, // that are listed for one chunk at a time
};

// The octree of chunks, as far as edits have reached into it.
typedef struct JournalNode {
    uint64_t revision : 56; // of the last edit that can show in the chunk
    uint64_t octants : 8;   // a bit for each child
    union {
        struct JournalNode *children; // above level 0: one for each of those, in their order
        uint64_t last_entry;          // at level 0: its number, counted from 1
    };
} JournalNode;

typedef struct JournalEntry JournalEntry;

typedef struct {
    JournalNode root;
    ARRAY(JournalEntry) ring;
    uint64_t entries;   // ever made
    uint64_t forgotten; // the revision of the last that was overwritten
} Journal;

typedef struct {
    VoxelChange items[JOURNAL_MAX_CHANGES];
    size_t count;
} JournalChanges;

// NULL if no edit has come near it. Any node is valid until the next edit is entered.
static inline JournalNode *journal_child(const JournalNode *node, int octant)
{
    unsigned octants = node->octants, bit = 1U << octant;
    return octants & bit ? &node->children[__builtin_popcount(octants & (bit - 1))] : NULL;
}

// A bit for each octant that has been edited after a revision.
static inline unsigned journal_octants_after(const JournalNode *node, uint64_t after)
{
    unsigned edited = 0;
    const JournalNode *child = node->children;
    for (unsigned rest = node->octants; rest; rest &= rest - 1, child++)
        edited |= child->revision > after ? rest & -rest : 0;
    return edited;
}

void journal_free(Journal *journal);

// Enters an edit of a level-0 chunk. `changes` may be NULL. Revisions must not fall.
void journal_add(Journal *journal, ChunkPos pos, uint64_t revision, const VoxelChange *changes,
                 size_t count);
// Of the last edit that can show in a chunk of any level, or zero.
uint64_t journal_revision(const Journal *journal, ChunkPos pos);
// NULL if no edit has come near.
const JournalNode *journal_find(const Journal *journal, ChunkPos pos);
// Lists a level-0 chunk's changes after a revision, newest first. False if some were never listed,
// are forgotten, or do not fit.
bool journal_changes(const Journal *journal, const JournalNode *leaf, uint64_t after,
                     JournalChanges *changes);
// The oldest revision after which its changes can be listed, and are at most so many.
uint64_t journal_listed_after(const Journal *journal, const JournalNode *leaf, size_t most);
