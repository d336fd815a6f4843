/* What a refutation knows. Only what differs from the start is stored, in a stack of cells that is
 * also a hash table. Under a supposition an older cell is not changed but hidden by a newer one, so
 * to withdraw the supposition is to pop the stack. */
#include "replay.h"

#define MAX_CELLS (1 << 23) /* 416 MiB */

/* What a cell is about: a kind of fact and its messages, then a link or a cycle. The range of a
 * message's cycles has the kind ABSURD. */
typedef struct {
    uint64_t owner;
    int64_t item;
} topic;
#define TOPIC(kind, m, n, item)                                                                    \
    ((topic){(uint64_t)(kind) << 40 | (uint64_t)(m) << 20 | (uint64_t)(n), item})
/* All copies of a message have one cycle, which is kept with the first. */
#define CYCLE_TOPIC(r, kind, m, item) TOPIC(kind, first_copy((r)->p, m), 0, item)

typedef struct cell {
    topic about;
    known value;
    int next;
} cell;

static const known nothing = {-BIG, BIG, false, false};

static int *bucket(const replay *r, topic about) {
    uint64_t hash = (about.owner * UINT64_C(0x9e3779b97f4a7c15) >> 40) + (uint64_t)about.item;
    return &r->buckets[hash & (uint64_t)(r->room - 1)];
}

static cell *find(const replay *r, topic about) {
    for (int c = r->room ? *bucket(r, about) : -1; c >= 0; c = r->cells[c].next)
        if (r->cells[c].about.owner == about.owner && r->cells[c].about.item == about.item)
            return &r->cells[c];
    return NULL;
}

static known look_up(const replay *r, topic about) {
    const cell *c = find(r, about);
    return c ? c->value : nothing;
}

static cell *push(replay *r, topic about) {
    int first = r->now.count;
    if (first == MAX_CELLS)
        chk_stop(r->run, CHK_LIMIT, "over %d facts would be held at once", MAX_CELLS);
    if (first == r->room) {
        r->room = MAX(64, 2 * r->room);
        r->cells = chk_resize(r->run, r->cells, r->room, sizeof(cell));
        r->buckets = chk_resize(r->run, r->buckets, r->room, sizeof(int));
        memset(r->buckets, -1, (size_t)r->room * sizeof(int));
        first = 0;
    }
    r->cells[r->now.count++].about = about;
    for (int c = first; c < r->now.count; c++) {
        r->cells[c].next = *bucket(r, r->cells[c].about);
        *bucket(r, r->cells[c].about) = c;
    }
    return &r->cells[r->now.count - 1];
}

mark chk_suppose(replay *r) {
    mark before = r->now;
    r->now.kept = r->now.count;
    return before;
}

void chk_withdraw(replay *r, mark before) {
    for (int c = r->now.count - 1; c >= before.count; c--)
        *bucket(r, r->cells[c].about) = r->cells[c].next;
    r->now = before;
}

/* Every change to the state comes through here. */
static void learn(replay *r, topic about, known old, known news) {
    known both = {MAX(old.lo, news.lo), MIN(old.hi, news.hi), old.yes || news.yes,
                  old.no || news.no};
    cell *c = find(r, about);
    (c && c - r->cells >= r->now.kept ? c : push(r, about))->value = both;
    r->now.contradictory |= both.yes && (both.no || both.lo > both.hi);
}

/* Only the source and switches send, and only switches and destinations receive. A copy keeps to
 * its plane and to a given route. */
known chk_hop_state(const replay *r, int m, int l) {
    const cell *c = find(r, TOPIC(USED, m, 0, l));
    if (c)
        return c->value;
    const chk_problem *p = r->p;
    int from = p->links[l].from, to = p->links[l].to;
    const chk_message *message = &p->messages[m];
    int plane = message->planes[message->copy];
    bool barred = !(p->nodes[from].is_switch || from == message->source) ||
                  !(p->nodes[to].is_switch || chk_is_destination(message, to)) ||
                  !on_plane(&p->nodes[from], plane) || !on_plane(&p->nodes[to], plane) ||
                  (!r->routed[m] && !in_given_route(message, l));
    return (known){0, -up_to_tick(p, -p->cycle_ns), false, barred || r->routed[m]};
}

/* Offsets are multiples of the tick, so bounds on them move inwards to one. */
static void learn_hop(replay *r, int m, int l, int64_t lo, int64_t hi, int use) {
    known news = {up_to_tick(r->p, lo), -up_to_tick(r->p, -hi), use == USED, use == UNUSED};
    learn(r, TOPIC(USED, m, 0, l), chk_hop_state(r, m, l), news);
}

known chk_cycle_range(const replay *r, int m) {
    return look_up(r, CYCLE_TOPIC(r, ABSURD, m, 0));
}

bool chk_allowed(const replay *r, int m, int64_t cycle) {
    known range = chk_cycle_range(r, m);
    return cycle >= range.lo && cycle <= range.hi && !find(r, CYCLE_TOPIC(r, OFF_CYCLE, m, cycle));
}

/* Keeps the allowed cycles from lo to hi. The range then begins and ends with an allowed one. */
static void keep_cycles(replay *r, int m, int64_t lo, int64_t hi) {
    known range = chk_cycle_range(r, m), news = {MAX(range.lo, lo), MIN(range.hi, hi), true, false};
    while (news.lo <= news.hi && !chk_allowed(r, m, news.lo))
        news.lo++;
    while (news.lo <= news.hi && !chk_allowed(r, m, news.hi))
        news.hi--;
    learn(r, CYCLE_TOPIC(r, ABSURD, m, 0), range, news);
}

/* Neither loop passes more than a cycle or two beyond those that were excluded one by one. */
bool chk_all_congruent(const replay *r, int m, int64_t residue, int64_t modulus) {
    known range = chk_cycle_range(r, m);
    for (int64_t c = range.lo; modulus > 1 && c <= range.hi; c++)
        if ((c - residue) % modulus != 0 && chk_allowed(r, m, c))
            return false;
    return true;
}

bool chk_any_congruent(const replay *r, int m, int64_t residue, int64_t modulus) {
    known range = chk_cycle_range(r, m);
    for (int64_t c = range.lo + mod(residue - range.lo, modulus); c <= range.hi; c += modulus)
        if (chk_allowed(r, m, c))
            return true;
    return false;
}

static topic pair_topic(const replay *r, const terms *f) {
    int m = first_copy(r->p, f->m), n = first_copy(r->p, f->n);
    return f->kind >= PRECEDES ? TOPIC(PRECEDES, f->m, f->n, f->l)
                               : TOPIC(MEET, MIN(m, n), MAX(m, n), 0);
}

/* Two copies of one message meet. */
static known pair_state(const replay *r, const terms *f) {
    known pair = look_up(r, pair_topic(r, f));
    pair.yes |= f->kind < PRECEDES && first_copy(r->p, f->m) == first_copy(r->p, f->n);
    return pair;
}

void chk_add(replay *r, const terms *f) {
    int64_t value = f->numbers[0];
    if (f->kind == ABSURD || r->now.contradictory) {
        r->now.contradictory = true;
    } else if (f->kind <= UNTIL) {
        learn_hop(r, f->m, f->l, f->kind == FROM ? value : 0, f->kind == UNTIL ? value : BIG,
                  f->kind);
    } else if (f->kind == IN_CYCLE) {
        keep_cycles(r, f->m, value, value);
    } else if (f->kind == OFF_CYCLE) {
        learn(r, CYCLE_TOPIC(r, OFF_CYCLE, f->m, value), nothing, nothing);
        keep_cycles(r, f->m, 0, BIG);
    } else {
        known news = {.yes = f->kind % 2 == 1, .no = f->kind % 2 == 0};
        learn(r, pair_topic(r, f), pair_state(r, f), news);
        for (int i = 0; f->kind == ENDS_AFTER && i < 2; i++)
            learn_hop(r, i ? f->n : f->m, f->l, 0, BIG, USED);
    }
}

void chk_deny(replay *r, terms f) {
    if (f.kind == FROM || f.kind == UNTIL) {
        learn_hop(r, f.m, f.l, 0, BIG, USED);
        f.numbers[0] += f.kind == FROM ? -1 : 1;
    }
    if (f.kind != ABSURD) {
        f.kind += f.kind % 2 ? 1 : -1;
        chk_add(r, &f);
    }
}

bool chk_holds(const replay *r, const terms *f) {
    int64_t value = f->numbers[0];
    if (f->kind >= MEET)
        return f->kind % 2 ? pair_state(r, f).yes : pair_state(r, f).no;
    if (f->kind == OFF_CYCLE)
        return !chk_allowed(r, f->m, value);
    if (f->kind == IN_CYCLE)
        return chk_cycle_range(r, f->m).lo == value && chk_cycle_range(r, f->m).hi == value;
    if (f->kind == ABSURD || f->kind == USED)
        return f->kind == USED && used(r, f->m, f->l);
    known hop = chk_hop_state(r, f->m, f->l);
    return hop.no || (f->kind == FROM && hop.lo >= value) || (f->kind == UNTIL && hop.hi <= value);
}

static void pin(replay *r, int m, chk_entry pins) {
    keep_cycles(r, m, pins.cycle, pins.cycle);
    for (const chk_hop *hop = pins.hops; hop < pins.end; hop++) {
        int64_t offset = MAX(-BIG, MIN(hop->offset, BIG));
        r->now.contradictory |= hop->fate == KEPT && hop->link < 0;
        if (hop->fate == KEPT && hop->link >= 0)
            learn_hop(r, m, hop->link, offset, offset, USED);
    }
}

void chk_start(replay *r, chk_scope scope, const chk_entry *schedule) {
    chk_withdraw(r, (mark){0});
    for (int m = 0; m < r->p->message_count; m++) {
        const chk_message *message = &r->p->messages[m];
        const chk_entry *fixed = scope == CHK_GLOBAL ? NULL : &schedule[m];
        int64_t cycle = r->p->cycle_ns;
        keep_cycles(r, m, message->release / cycle, (message->deadline + cycle - 1) / cycle - 1);
        if (scope == CHK_FIXED_CYCLES)
            keep_cycles(r, m, fixed->cycle, fixed->cycle);
        /* A route given for several copies does not say which of them takes a link. */
        int given = message->copies == 1 ? message->route_length : 0;
        r->routed[m] = false;
        for (int i = 0; i < (fixed ? fixed->end - fixed->hops : given); i++)
            learn_hop(r, m, fixed ? fixed->hops[i].link : message->route[i], 0, BIG, USED);
        r->routed[m] = fixed || given;
        if (message->pins)
            pin(r, m, chk_copy_of(message->pins, message->copy));
    }
}
