// The kinds of a command's arguments, as a letter each: "p|t" is a player, who may be followed by
// text. The server counts a command's words by them, and clients complete words by them.
#pragma once

// The letters are part of the protocol. One that a client does not know stands for any word.
typedef enum {
    ARGUMENT_WORD = 'w',
    ARGUMENT_NUMBER = 'n',
    ARGUMENT_MATERIAL = 'm',
    ARGUMENT_PLAYER = 'p',
    ARGUMENT_KEYWORD = 'k', // one of the words that the command's usage has in lower case
    ARGUMENT_PLAYER_OR_KEYWORD = 'P',
    ARGUMENT_COMMAND = 'c', // or a group of them
    ARGUMENT_FILE = 'f',
    ARGUMENT_TEXT = 't', // all the remaining words
} ArgumentKind;

// The kind of the argument at `index`, counted from zero. Zero if there are not so many.
ArgumentKind arguments_kind(const char *kinds, int index);
// How many stand before the '|', which marks the rest as optional.
int arguments_required(const char *kinds);
