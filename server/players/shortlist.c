#include "server/players/shortlist.h"

void shortlist_start(Shortlist *list, size_t places, float bar)
{
    list->count = 0;
    list->places = MIN(places, SHORTLIST_MAX);
    list->bar = bar;
}

static void sink(Shortlist *list, size_t place, Contender contender)
{
    Contender *heap = list->items;
    for (size_t child = 2 * place + 1; child < list->count; place = child, child = 2 * child + 1) {
        child += child + 1 < list->count && heap[child + 1].score > heap[child].score;
        if (heap[child].score <= contender.score)
            break;
        heap[place] = heap[child];
    }
    heap[place] = contender;
}

void shortlist_admit(Shortlist *list, Contender contender)
{
    if (list->count == list->places) {
        sink(list, 0, contender);
    } else {
        // Until it is full there is nothing to decide, and no need for order.
        list->items[list->count++] = contender;
        if (list->count < list->places)
            return;
        for (size_t place = list->count / 2; place-- > 0;)
            sink(list, place, list->items[place]);
    }
    list->bar = list->items[0].score;
}
