#include "client/text/breaks.h"

#include "common/memory.h"
#include "common/text.h"

#include <string.h>
#include <unicode/ubrk.h>
#include <unicode/uchar.h>

static UBreakIterator *open_breaks(BreakKind kind, const char *text, size_t length)
{
    static const UBreakIteratorType types[] = {
        [BREAK_GRAPHEME] = UBRK_CHARACTER, [BREAK_WORD] = UBRK_WORD, [BREAK_LINE] = UBRK_LINE};
    UErrorCode status = U_ZERO_ERROR;
    UText utf8 = UTEXT_INITIALIZER;
    utext_openUTF8(&utf8, text, (int64_t)length, &status);
    UBreakIterator *iterator = ubrk_open(types[kind], "", NULL, 0, &status);
    ubrk_setUText(iterator, &utf8, &status);
    utext_close(&utf8);
    memory_require(U_SUCCESS(status));
    return iterator;
}

void breaks_find(BreakKind kind, const char *text, size_t length, bool *breaks)
{
    memset(breaks, false, length + 1);
    UBreakIterator *iterator = open_breaks(kind, text, length);
    for (int32_t at = ubrk_first(iterator); at != UBRK_DONE; at = ubrk_next(iterator))
        breaks[at] = true;
    ubrk_close(iterator);
}

size_t break_before(BreakKind kind, const char *text, size_t at)
{
    UBreakIterator *iterator = open_breaks(kind, text, strlen(text));
    int32_t found = ubrk_preceding(iterator, (int32_t)at);
    ubrk_close(iterator);
    return found == UBRK_DONE ? 0 : (size_t)found;
}

size_t break_after(BreakKind kind, const char *text, size_t at)
{
    UBreakIterator *iterator = open_breaks(kind, text, strlen(text));
    int32_t found = ubrk_following(iterator, (int32_t)at);
    ubrk_close(iterator);
    return found == UBRK_DONE ? strlen(text) : (size_t)found;
}

bool text_is_right_to_left(const char *text)
{
    for (uint32_t code; (code = text_next(&text));) {
        UCharDirection direction = u_charDirection((UChar32)code);
        if (direction == U_LEFT_TO_RIGHT)
            return false;
        if (direction == U_RIGHT_TO_LEFT || direction == U_RIGHT_TO_LEFT_ARABIC)
            return true;
    }
    return false;
}
