/* The rule symmetry. Where no pin, release or deadline tells the cycles apart, the residues
 * modulo a prime can be renamed at will, so a list of messages may take them up in order. */
#include "lcg/propagators/rules.h"

static bool is_symmetric(const ttg_lcg *r, int prime) {
    for (int m = 0; m < r->problem->message_count; m++) {
        const ttg_message *message = &r->problem->messages[m];
        if (r->streams[m].period % prime == 0 &&
            (r->instance->streams[m].pinned || message->release > 0 ||
             message->deadline < message->period))
            return false;
    }
    return true;
}

/* Messages on the busiest links come first: their cycles are the ones that get split on. */
static double importance(const ttg_lcg *r, int m, const double *loads) {
    double most = 0;
    range hops = r->streams[m].hops;
    for (int h = hops.first; h < hops.first + hops.count; h++) {
        const hop *p = &r->hops.items[h];
        double score = loads[p->link] + 0.01 * (double)p->length / (double)r->streams[m].period;
        if (holds(r, used(h)) && score > most)
            most = score;
    }
    return most;
}

static symmetry list_messages(const ttg_lcg *r, int prime, const double *loads) {
    symmetry list = {.prime = prime};
    for (int m = 0; m < r->problem->message_count; m++) {
        if (r->streams[m].period % prime != 0 || r->streams[m].cycle_count == 0)
            continue;
        int moving = m;
        for (int i = 0; i < list.count; i++)
            if (importance(r, moving, loads) > importance(r, list.messages[i], loads)) {
                int displaced = list.messages[i];
                list.messages[i] = moving;
                moving = displaced;
            }
        if (list.count < MAX_SYMMETRY_LENGTH)
            list.messages[list.count++] = moving;
    }
    return list;
}

void ttg_find_symmetries(ttg_lcg *r, const double *loads) {
    static const int primes[MAX_SYMMETRIES] = {2, 3, 5, 7};
    if (r->scope == TTG_SCOPE_FIXED_ROUTES_AND_CYCLES || r->loose)
        return;
    for (int i = 0; i < MAX_SYMMETRIES; i++) {
        symmetry list = list_messages(r, primes[i], loads);
        if (list.count > 0 && is_symmetric(r, primes[i]))
            r->symmetries[r->symmetry_count++] = list;
    }
}

static bool keep_order(ttg_lcg *r, int index, int position, int residue) {
    const symmetry *list = &r->symmetries[index];
    const stream *s = &r->streams[list->messages[position]];
    for (int i = 0; i < position; i++) {
        const stream *earlier = &r->streams[list->messages[i]];
        if (earlier->allowed & ttg_congruent_cycles(earlier, list->prime, residue - 1))
            return true;
    }
    for (uint64_t left = s->allowed & ttg_congruent_cycles(s, list->prime, residue); left;
         left &= left - 1) {
        by_rule(r, RULE_SYMMETRY);
        WITH(r, index, position, residue);
        for (int i = 0; i < position; i++) {
            int m = list->messages[i];
            ttg_because_excluded(r, m,
                                 ttg_congruent_cycles(&r->streams[m], list->prime, residue - 1));
        }
        if (!ttg_imply(r, no(s->cycle_variable + __builtin_ctzll(left))))
            return false;
    }
    return true;
}

static bool is_listed(const symmetry *list, int m) {
    for (int i = 0; i < list->count; i++)
        if (list->messages[i] == m)
            return true;
    return false;
}

bool ttg_break_symmetries(ttg_lcg *r, int m) {
    for (int index = 0; index < r->symmetry_count; index++) {
        const symmetry *list = &r->symmetries[index];
        for (int position = is_listed(list, m) ? 0 : list->count; position < list->count;
             position++)
            for (int residue = 1; residue < list->prime; residue++)
                if (!keep_order(r, index, position, residue))
                    return false;
    }
    return true;
}

/* Changes the lowest digit modulo the prime's power, and no residue modulo another prime's. */
static int64_t rename_cycle(int64_t cycle, int64_t period, int prime, int digit) {
    int64_t power = prime;
    while (period / power % prime == 0)
        power *= prime;
    int64_t wanted = cycle % power - cycle % prime + digit;
    while (cycle % power != wanted)
        cycle = (cycle + period / power) % period;
    return cycle;
}

void ttg_rename_guesses(ttg_lcg *r) {
    for (const symmetry *list = r->symmetries; list < r->symmetries + r->symmetry_count; list++) {
        int names[8] = {0}, named = 0; /* from 1 */
        for (int i = 0; i < list->count + list->prime; i++) {
            int64_t residue = i < list->count ? r->streams[list->messages[i]].guess % list->prime
                                              : i - list->count;
            if (!names[residue])
                names[residue] = ++named;
        }
        for (stream *s = r->streams; s < r->streams + r->problem->message_count; s++)
            if (s->period % list->prime == 0 && s->period <= 4096)
                s->guess = rename_cycle(s->guess, s->period, list->prime,
                                        names[s->guess % list->prime] - 1);
    }
}
