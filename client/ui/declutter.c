#include "client/ui/declutter.h"

static bool overlap(Rect a, Rect b)
{
    return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height &&
           b.y < a.y + a.height;
}

bool declutter_has_room(const Declutter *declutter, Rect rect)
{
    for (int i = 0; i < declutter->count; i++)
        if (overlap(declutter->taken[i], rect))
            return false;
    return declutter->count < MOST_LABELS;
}

bool declutter_claim(Declutter *declutter, Rect rect)
{
    if (!declutter_has_room(declutter, rect))
        return false;
    declutter->taken[declutter->count++] = rect;
    return true;
}
