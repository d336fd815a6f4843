#include "lcg/heap.h"

static bool ahead(const ttg_lcg *r, int a, int b) {
    double first = r->variables.items[a].activity, second = r->variables.items[b].activity;
    return first > second || (first == second && a < b);
}

static void put(ttg_lcg *r, int position, int var) {
    r->heap.items[position] = var;
    r->variables.items[var].position = position;
}

static void rise(ttg_lcg *r, int position, int var) {
    for (; position > 0 && ahead(r, var, r->heap.items[(position - 1) / 2]);
         position = (position - 1) / 2)
        put(r, position, r->heap.items[(position - 1) / 2]);
    put(r, position, var);
}

void ttg_heap_insert(ttg_lcg *r, int var) {
    if (r->variables.items[var].position < 0)
        rise(r, r->heap.count++, var); /* room was made with the variable */
}

void ttg_heap_pop(ttg_lcg *r) {
    const int *heap = r->heap.items;
    int position = 0, last = heap[--r->heap.count];
    r->variables.items[heap[0]].position = -1;
    r->budget->work -= 80;
    if (r->heap.count == 0)
        return;
    for (int child = 1; child < r->heap.count; child = 2 * position + 1) {
        child += child + 1 < r->heap.count && ahead(r, heap[child + 1], heap[child]);
        if (!ahead(r, heap[child], last))
            break;
        put(r, position, heap[child]);
        position = child;
    }
    put(r, position, last);
}

void ttg_bump(ttg_lcg *r, int var) {
    variable *v = &r->variables.items[var];
    v->activity += r->bump;
    if (v->position >= 0)
        rise(r, v->position, var);
}

void ttg_decay(ttg_lcg *r) {
    r->bump /= 0.95;
    if (r->bump < 1e100)
        return;
    for (int var = 0; var < r->variables.count; var++)
        r->variables.items[var].activity *= 1e-100;
    r->bump *= 1e-100;
}
