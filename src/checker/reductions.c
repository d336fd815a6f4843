/* Reductions: any valid schedule turns into one of a narrower kind, so only those need refuting. */
#include "replay.h"

/* If the grid divides every constant that bounds an offset, or a difference of two, from below,
 * offsets can be rounded down to it. That breaks no rule, but for releases, by less than a step. */
void chk_coarsen(replay *r, const chk_problem *p, int64_t grid) {
    int64_t unit = gcd(gcd(grid, p->cycle_ns), gcd(p->sync_window, p->precision));
    for (const chk_node *node = p->nodes; node < p->nodes + p->node_count; node++)
        unit = gcd(node->delay, gcd(node->in_order ? ORDER_MARGIN(p) : 0, unit));
    for (int m = 0; grid != p->tick && m < p->message_count; m++) {
        const chk_message *message = &p->messages[m];
        unit = gcd(MAX(0, message->max_latency), gcd(MAX(0, message->max_skew), unit));
        for (int l = 0; l < p->link_count; l++) /* the first two also cover the link's delay */
            unit = gcd(flight(p, m, l), gcd(duration(p, m, l), gcd(time_to_ready(p, m, l), unit)));
        const chk_entry *pins = message->pins;
        for (const chk_hop *pin = pins ? pins->hops : NULL; pin && pin < pins->end; pin++)
            unit = gcd(pin->fate == KEPT ? llabs(pin->offset) : 0, unit);
    }
    REQUIRE(r, grid == p->tick || (grid % p->tick == 0 && unit == grid), "grid_ns does not fit");
    r->p->tick = grid;
    r->release_unit = grid == p->tick ? 1 : grid;
}

/* Where nothing tells the residues of a prime apart, they can be renamed so that they first appear
 * in the order 0, 1, 2 along a list of messages; and likewise each higher digit of a cycle. */
typedef struct symmetry {
    int64_t prime, count;
    int *messages;
} symmetry;

static void read_symmetry(replay *r, cursor *in, symmetry *s) {
    const chk_problem *p = r->p;
    chk_list(in, "a symmetry", 2, 2);
    int64_t prime = s->prime = chk_integer(in, "a prime", 2, 65535), stamp = ++r->stamp;
    for (int64_t divisor = 2; divisor * divisor <= prime; divisor++)
        REQUIRE(r, prime % divisor != 0, "its modulus is not a prime");
    for (const symmetry *earlier = r->symmetries; earlier < s; earlier++)
        REQUIRE(r, earlier->prime != prime, "its prime is there twice");
    for (const chk_message *m = p->messages; m < p->messages + p->message_count; m++)
        REQUIRE(r, m->period % prime != 0 || !(m->pins || m->release || m->deadline < m->period_ns),
                "the pin, release or deadline of " NAME " tells the cycles apart", SHOW(m->name));
    s->count = chk_list(in, "a symmetry's messages", 0, p->message_count);
    s->messages = NEW(r, int, s->count);
    for (int i = 0; i < s->count; i++) {
        int m = s->messages[i] = chk_message_at(r, in);
        REQUIRE(r, p->messages[m].period % prime == 0, "the prime must divide each period");
        REQUIRE(r, r->listed[m] != stamp, "a message is there twice");
        r->listed[m] = stamp;
    }
}

void chk_read_symmetries(replay *r, cursor in, chk_scope scope) {
    r->symmetry_count = chk_list(&in, "symmetry", 0, scope == CHK_FIXED_CYCLES ? 0 : 65535);
    r->symmetries = NEW(r, symmetry, r->symmetry_count);
    for (int64_t i = 0; i < r->symmetry_count; i++) {
        chk_locate(r->run, 1, "symmetry", i);
        read_symmetry(r, &in, &r->symmetries[i]);
    }
}

bool chk_symmetry(replay *r, const terms *a) {
    int64_t list = a->numbers[0], place = a->numbers[1], residue = a->numbers[2];
    const symmetry *s = list >= 0 && list < r->symmetry_count ? &r->symmetries[list] : NULL;
    if (!s || place < 0 || place >= s->count || residue < 1)
        return false;
    int64_t period = r->p->messages[s->messages[place]].period, power = s->prime;
    while (r->steps.version > 1 && power <= residue && period / power % s->prime == 0)
        power *= s->prime;
    for (const int *m = s->messages; m < s->messages + place; m++)
        if (r->p->messages[*m].period % power == 0 &&
            chk_any_congruent(r, *m, residue - power / s->prime, power))
            return false;
    return residue < power && chk_all_congruent(r, s->messages[place], residue, power);
}
