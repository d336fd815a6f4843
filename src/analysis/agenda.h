/* A binary heap of numbered items, the one with the least key on top. */
#ifndef TTG_ANALYSIS_AGENDA_H
#define TTG_ANALYSIS_AGENDA_H

#include "base/arith.h"

typedef struct {
    int64_t key;
    int item;
} ttg_agenda_entry;

/* Its user provides the room. */
typedef struct {
    ttg_agenda_entry *entries;
    int count;
} ttg_agenda;

static inline void ttg_agenda_add(ttg_agenda *agenda, int64_t key, int item) {
    int at = agenda->count++;
    for (; at > 0 && agenda->entries[(at - 1) / 2].key > key; at = (at - 1) / 2)
        agenda->entries[at] = agenda->entries[(at - 1) / 2];
    agenda->entries[at] = (ttg_agenda_entry){key, item};
}

static inline ttg_agenda_entry ttg_agenda_take(ttg_agenda *agenda) {
    ttg_agenda_entry *entries = agenda->entries, top = entries[0], last = entries[--agenda->count];
    int at = 0;
    for (int child; (child = 2 * at + 1) < agenda->count; at = child) {
        child += child + 1 < agenda->count && entries[child + 1].key < entries[child].key;
        if (entries[child].key >= last.key)
            break;
        entries[at] = entries[child];
    }
    entries[at] = last;
    return top;
}

#endif
