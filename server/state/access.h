// Bans and the allowlist, kept in a text file beside the world: they hold addresses, and worlds get
// shared. Each line is `ban SUBJECT [NOTE]` or `allow SUBJECT [NOTE]`; `#` starts a comment.
//
// It belongs to the tick thread.
#pragma once

#include "common/paths.h"
#include "common/player.h"
#include "proto/keys.h"

enum {
    SUBJECT_TEXT_SIZE = PUBLIC_KEY_TEXT_SIZE,
};

typedef enum {
    ACCESS_BAN,
    ACCESS_ALLOW,
    ACCESS_LIST_COUNT,
} AccessList;

// Whom a rule is about.
typedef struct {
    enum {
        SUBJECT_NAME,
        SUBJECT_KEY,
        SUBJECT_NETWORK,
    } kind;
    char text[SUBJECT_TEXT_SIZE]; // the same, but for a name's case, however it was written
    PublicKey key;
    uint32_t network, mask; // in network byte order
} Subject;

// A player's name, a key in hexadecimal, or an IPv4 address with an optional /PREFIX.
bool subject_parse(const char *text, Subject *subject, Error *error);
Subject subject_of_key(const PublicKey *key);
Subject subject_of_address(uint32_t address);

// Somebody who wants to join.
typedef struct {
    const char *name;
    PublicKey key;
    uint32_t address;
} Applicant;

bool subject_matches(const Subject *subject, const Applicant *applicant);

typedef struct {
    char *line;   // as in the file
    bool is_rule; // rather than a comment or a blank
    AccessList list;
    Subject subject;
    const char *note; // within the line
} AccessLine;

// Set `path`, leave the rest zero, and call access_load.
typedef struct {
    char path[PATH_MAX];
    ARRAY(AccessLine) lines;
} Access;

void access_free(Access *access);
// A missing file has no rules. After a failure the rules stay as they were.
bool access_load(Access *access, Error *error);

// The first rule of a list that applies, or NULL. Borrowed until the next change.
const AccessLine *access_find(const Access *access, AccessList list, const Applicant *applicant);
// Appends a line for each rule of a list.
void access_describe(const Access *access, AccessList list, Buffer *text);

// Both read the file first, to keep what was written there by hand, and have stored the change
// when they return true.
bool access_add(Access *access, AccessList list, const Subject *subject, const char *note,
                Error *error);
// Fails if there is no such rule.
bool access_remove(Access *access, AccessList list, const Subject *subject, Error *error);
