#include "proto/arguments.h"

#include <string.h>

ArgumentKind arguments_kind(const char *kinds, int index)
{
    for (; *kinds; kinds++) {
        if (*kinds != '|' && (index-- == 0 || *kinds == ARGUMENT_TEXT))
            break;
    }
    return (ArgumentKind)*kinds;
}

int arguments_required(const char *kinds)
{
    return (int)strcspn(kinds, "|");
}
