#include "lcg/heap.h"

static bool ahead(const ttg_lcg *lcg, int a, int b) {
    double first = lcg->variables.items[a].activity, second = lcg->variables.items[b].activity;
    return first > second || (first == second && a < b);
}

static void put(ttg_lcg *lcg, int position, int var) {
    lcg->heap.items[position] = var;
    lcg->variables.items[var].position = position;
}

static void rise(ttg_lcg *lcg, int position, int var) {
    for (; position > 0 && ahead(lcg, var, lcg->heap.items[(position - 1) / 2]);
         position = (position - 1) / 2)
        put(lcg, position, lcg->heap.items[(position - 1) / 2]);
    put(lcg, position, var);
}

void ttg_heap_insert(ttg_lcg *lcg, int var) {
    if (lcg->variables.items[var].position < 0)
        rise(lcg, lcg->heap.count++, var); /* room was made with the variable */
}

void ttg_heap_pop(ttg_lcg *lcg) {
    const int *heap = lcg->heap.items;
    int position = 0, last = heap[--lcg->heap.count];
    lcg->variables.items[heap[0]].position = -1;
    lcg->budget->work -= 80;
    if (lcg->heap.count == 0)
        return;
    for (int child = 1; child < lcg->heap.count; child = 2 * position + 1) {
        child += child + 1 < lcg->heap.count && ahead(lcg, heap[child + 1], heap[child]);
        if (!ahead(lcg, heap[child], last))
            break;
        put(lcg, position, heap[child]);
        position = child;
    }
    put(lcg, position, last);
}

void ttg_bump(ttg_lcg *lcg, int var) {
    variable *v = &lcg->variables.items[var];
    v->activity += lcg->bump;
    if (v->position >= 0)
        rise(lcg, v->position, var);
}

void ttg_decay(ttg_lcg *lcg) {
    lcg->bump /= ACTIVITY_DECAY;
    if (lcg->bump < 1e100)
        return;
    for (int var = 0; var < lcg->variables.count; var++)
        lcg->variables.items[var].activity *= 1e-100;
    lcg->bump *= 1e-100;
}
