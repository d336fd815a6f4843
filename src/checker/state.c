#include "state.h"

#include <string.h>

/* What a cell is about: the kind of its positive fact and its messages, then a link or a cycle. */
typedef struct {
    uint64_t owner;
    int64_t item;
} cell_key;

/* Cells form a stack, chained into buckets with the newest first, so the top one is easy to remove.
 */
typedef struct chk_cell {
    cell_key key;
    int64_t lo, hi;
    int next;
    bool yes, no;
} cell;

typedef struct chk_change {
    int64_t lo, hi;
    int cell;
    bool yes, no;
} change;

static cell_key key_of(chk_kind kind, int m, int n, int64_t item) {
    return (cell_key){(uint64_t)kind << 40 | (uint64_t)m << 20 | (uint64_t)n, item};
}

static cell_key pair_key(chk_fact fact) {
    if (fact.kind == CHK_PRECEDES || fact.kind == CHK_ENDS_AFTER)
        return key_of(CHK_PRECEDES, fact.m, fact.n, fact.l);
    return fact.m < fact.n ? key_of(CHK_MEET, fact.m, fact.n, 0)
                           : key_of(CHK_MEET, fact.n, fact.m, 0);
}

static int *bucket(const chk_state *state, cell_key key) {
    uint64_t hash = (key.owner * UINT64_C(0x9e3779b97f4a7c15) >> 40) + (uint64_t)key.item;
    return &state->buckets[hash & (uint64_t)(state->cell_room - 1)];
}

static cell *find(const chk_state *state, cell_key key) {
    for (int c = *bucket(state, key); c >= 0; c = state->cells[c].next)
        if (state->cells[c].key.owner == key.owner && state->cells[c].key.item == key.item)
            return &state->cells[c];
    return NULL;
}

static void chain(chk_state *state, int c) {
    int *head = bucket(state, state->cells[c].key);
    state->cells[c].next = *head;
    *head = c;
}

static void *doubled(const chk_state *state, void *items, int *room, size_t size) {
    if (*room >= CHK_MAX_CELLS)
        chk_stop(state->problem->run, CHK_LIMIT, "over %d facts would be held at once",
                 CHK_MAX_CELLS);
    *room = *room ? 2 * *room : 64;
    return chk_resize(state->problem->run, items, *room, size);
}

static cell *push(chk_state *state, cell_key key, chk_known known) {
    if (state->now.cell_count == state->cell_room) {
        state->cells = doubled(state, state->cells, &state->cell_room, sizeof(cell));
        state->buckets =
            chk_resize(state->problem->run, state->buckets, state->cell_room, sizeof(int));
        memset(state->buckets, -1, (size_t)state->cell_room * sizeof(int));
        for (int c = 0; c < state->now.cell_count; c++)
            chain(state, c);
    }
    int c = state->now.cell_count++;
    state->cells[c] = (cell){key, known.lo, known.hi, .yes = known.yes, .no = known.no};
    chain(state, c);
    return &state->cells[c];
}

/* Puts the cell's content on the trail, so that it may change. */
static cell *save(chk_state *state, cell *c) {
    if (state->now.change_count == state->trail_room)
        state->trail = doubled(state, state->trail, &state->trail_room, sizeof(change));
    state->trail[state->now.change_count++] =
        (change){c->lo, c->hi, (int)(c - state->cells), c->yes, c->no};
    return c;
}

void chk_undo(chk_state *state, chk_mark mark) {
    while (state->now.change_count > mark.change_count) {
        change old = state->trail[--state->now.change_count];
        cell *c = &state->cells[old.cell];
        *c = (cell){c->key, old.lo, old.hi, c->next, old.yes, old.no};
    }
    while (state->now.cell_count > mark.cell_count) {
        const cell *top = &state->cells[--state->now.cell_count];
        *bucket(state, top->key) = top->next;
    }
    state->now = mark;
}

void chk_commit(chk_state *state) {
    state->now.change_count = 0;
}

/* Only the source and switches send, and only switches and destinations receive. */
static bool is_barred(const chk_problem *problem, int m, int l) {
    const chk_link *link = &problem->links[l];
    return !(problem->nodes[link->from].is_switch || link->from == problem->messages[m].source) ||
           !(problem->nodes[link->to].is_switch ||
             chk_is_destination(&problem->messages[m], link->to));
}

static chk_known untouched_hop(const chk_state *state, int m, int l) {
    return (chk_known){0, state->problem->cycle_ns, false,
                       state->routed[m] || is_barred(state->problem, m, l)};
}

chk_known chk_hop_state(const chk_state *state, int m, int l) {
    const cell *c = find(state, key_of(CHK_USED, m, 0, l));
    return c ? (chk_known){c->lo, c->hi, c->yes, c->no} : untouched_hop(state, m, l);
}

static void learn_hop(chk_state *state, int m, int l, chk_known news) {
    cell_key key = key_of(CHK_USED, m, 0, l);
    cell *c = find(state, key);
    c = c ? save(state, c) : push(state, key, untouched_hop(state, m, l));
    c->lo = chk_max(c->lo, news.lo);
    c->hi = chk_min(c->hi, news.hi);
    c->yes |= news.yes;
    c->no |= news.no;
    state->now.contradictory |= c->yes && (c->no || c->lo > c->hi);
}

static void learn_used(chk_state *state, int m, int l) {
    learn_hop(state, m, l, (chk_known){0, CHK_HUGE, .yes = true});
}

static void learn_pair(chk_state *state, cell_key key, bool yes) {
    const cell *c = find(state, key);
    if (c)
        state->now.contradictory |= c->yes != yes;
    else
        push(state, key, (chk_known){.yes = yes, .no = !yes});
}

chk_known chk_cycle_range(const chk_state *state, int m) {
    return (chk_known){.lo = state->cells[m].lo, .hi = state->cells[m].hi};
}

/* The first and the last cycle are always allowed. One between them is, unless it has a cell. */
bool chk_allowed(const chk_state *state, int m, int64_t cycle) {
    const cell *range = &state->cells[m];
    return cycle >= range->lo && cycle <= range->hi &&
           (cycle == range->lo || cycle == range->hi ||
            !find(state, key_of(CHK_IN_CYCLE, m, 0, cycle)));
}

static void fix_cycle(chk_state *state, int m, int64_t cycle) {
    state->now.contradictory |= !chk_allowed(state, m, cycle);
    cell *range = save(state, &state->cells[m]);
    range->lo = range->hi = cycle;
}

static void exclude_cycle(chk_state *state, int m, int64_t cycle) {
    chk_known range = chk_cycle_range(state, m);
    if (!chk_allowed(state, m, cycle))
        return;
    if (range.lo == range.hi) {
        state->now.contradictory = true;
    } else if (cycle == range.lo || cycle == range.hi) {
        int step = cycle == range.lo ? 1 : -1;
        do
            cycle += step;
        while (!chk_allowed(state, m, cycle));
        cell *ends = save(state, &state->cells[m]);
        *(step > 0 ? &ends->lo : &ends->hi) = cycle;
    } else {
        push(state, key_of(CHK_IN_CYCLE, m, 0, cycle), (chk_known){.no = true});
    }
}

/* Neither loop passes more than a cycle or two beyond those that were excluded one by one. */
bool chk_all_congruent(const chk_state *state, int m, int64_t residue, int64_t modulus) {
    for (int64_t c = state->cells[m].lo; modulus > 1 && c <= state->cells[m].hi; c++)
        if ((c - residue) % modulus != 0 && chk_allowed(state, m, c))
            return false;
    return true;
}

bool chk_any_congruent(const chk_state *state, int m, int64_t residue, int64_t modulus) {
    chk_known range = chk_cycle_range(state, m);
    for (int64_t c = range.lo + chk_mod(residue - range.lo, modulus); c <= range.hi; c += modulus)
        if (chk_allowed(state, m, c))
            return true;
    return false;
}

void chk_add(chk_state *state, chk_fact fact) {
    if (state->now.contradictory)
        return;
    switch (fact.kind) {
    case CHK_FALSE:
        state->now.contradictory = true;
        break;
    case CHK_USED:
        learn_used(state, fact.m, fact.l);
        break;
    case CHK_UNUSED:
        learn_hop(state, fact.m, fact.l, (chk_known){0, CHK_HUGE, .no = true});
        break;
    case CHK_FROM:
        learn_hop(state, fact.m, fact.l, (chk_known){.lo = fact.value, .hi = CHK_HUGE});
        break;
    case CHK_UNTIL:
        learn_hop(state, fact.m, fact.l, (chk_known){.lo = 0, .hi = fact.value});
        break;
    case CHK_IN_CYCLE:
        fix_cycle(state, fact.m, fact.value);
        break;
    case CHK_NOT_IN_CYCLE:
        exclude_cycle(state, fact.m, fact.value);
        break;
    case CHK_ENDS_AFTER:
        learn_used(state, fact.m, fact.l);
        learn_used(state, fact.n, fact.l);
        learn_pair(state, pair_key(fact), false);
        break;
    default:
        learn_pair(state, pair_key(fact), fact.kind != CHK_APART);
    }
}

void chk_deny(chk_state *state, chk_fact fact) {
    if (fact.kind == CHK_FALSE)
        return;
    if (fact.kind == CHK_FROM || fact.kind == CHK_UNTIL) {
        chk_add(state, (chk_fact){CHK_USED, .m = fact.m, .l = fact.l});
        fact.value += fact.kind == CHK_FROM ? -1 : 1;
    }
    /* Each kind with an odd number is the opposite of the next. */
    fact.kind = fact.kind % 2 ? fact.kind + 1 : fact.kind - 1;
    chk_add(state, fact);
}

bool chk_holds(const chk_state *state, chk_fact fact) {
    if (fact.kind >= CHK_MEET) {
        const cell *c = find(state, pair_key(fact));
        return c && c->yes == (fact.kind == CHK_MEET || fact.kind == CHK_PRECEDES);
    }
    if (fact.kind == CHK_NOT_IN_CYCLE)
        return !chk_allowed(state, fact.m, fact.value);
    if (fact.kind == CHK_IN_CYCLE)
        return state->cells[fact.m].lo == fact.value && state->cells[fact.m].hi == fact.value;
    if (fact.kind == CHK_FALSE)
        return false;
    chk_known hop = chk_hop_state(state, fact.m, fact.l);
    if (fact.kind == CHK_USED)
        return hop.yes;
    return hop.no || (fact.kind == CHK_FROM && hop.lo >= fact.value) ||
           (fact.kind == CHK_UNTIL && hop.hi <= fact.value);
}

static void start_message(chk_state *state, int m, chk_scope scope, const chk_schedule *schedule) {
    const chk_message *message = &state->problem->messages[m];
    const chk_entry *pins = message->pins;
    /* A valid schedule keeps a given route, so in the narrow scopes the two agree. */
    state->routed[m] = false;
    for (int i = 0; i < message->route_length; i++)
        learn_used(state, m, message->route[i]);
    for (int i = 0; scope != CHK_GLOBAL && i < schedule->entries[m].hop_count; i++)
        learn_used(state, m, schedule->entries[m].hops[i].link);
    state->routed[m] = message->route_length > 0 || scope != CHK_GLOBAL;
    if (scope == CHK_FIXED_CYCLES)
        fix_cycle(state, m, schedule->entries[m].cycle);
    if (!pins)
        return;
    fix_cycle(state, m, pins->cycle);
    for (const chk_hop *pin = pins->hops; pin < pins->hops + pins->hop_count; pin++) {
        if (pin->fate == CHK_KEPT && pin->link < 0)
            state->now.contradictory = true;
        else if (pin->fate == CHK_KEPT)
            learn_hop(state, m, pin->link, (chk_known){pin->offset, pin->offset, .yes = true});
    }
}

void chk_start(chk_state *state, const chk_problem *problem, chk_scope scope,
               const chk_schedule *schedule) {
    state->problem = problem;
    state->routed = chk_resize(problem->run, state->routed, problem->message_count, sizeof(bool));
    chk_undo(state, (chk_mark){0});
    for (int m = 0; m < problem->message_count; m++) {
        int64_t first = problem->messages[m].release / problem->cycle_ns;
        int64_t last =
            (problem->messages[m].deadline + problem->cycle_ns - 1) / problem->cycle_ns - 1;
        push(state, key_of(CHK_FALSE, m, 0, 0), (chk_known){.lo = first, .hi = last});
        state->now.contradictory |= first > last;
    }
    for (int m = 0; m < problem->message_count; m++) {
        start_message(state, m, scope, schedule);
        chk_commit(state);
    }
}
