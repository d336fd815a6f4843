#include "lcg/propagators/symmetry.h"

#include <math.h>

#include "lcg/propagator.h"
#include "lcg/propagators/cycles.h"

bool ttg_is_symmetric(const ttg_instance *instance, int prime) {
    for (int m = 0; m < instance->problem->message_count; m++) {
        const ttg_message *message = &instance->problem->messages[m];
        if (instance->streams[m].period % prime == 0 &&
            (instance->streams[m].pinned || message->release > 0 ||
             message->deadline < message->period))
            return false;
    }
    return true;
}

/* Long frames on the busiest links come first: their cycles are the ones that get decided. */
static double importance(const ttg_lcg *lcg, int m) {
    double most = 0;
    range hops = lcg->messages[m].hops;
    for (int h = hops.first; h < hops.first + hops.count; h++) {
        const hop *p = &lcg->hops.items[h];
        double score = lcg->links[p->link].load +
                       0.01 * (double)p->length / sqrt((double)lcg->messages[m].period);
        if (holds(lcg, used(h)) && score > most)
            most = score;
    }
    return most;
}

static ttg_symmetry list_messages(const ttg_lcg *lcg, int prime) {
    ttg_symmetry list = {.prime = prime};
    double scores[TTG_MAX_SYMMETRY_LENGTH];
    int64_t power = 1;
    for (int m = 0; m < lcg->problem->message_count; m++) {
        const message_state *s = &lcg->messages[m];
        if (s->period % prime != 0 || s->cycle_count == 0 || m != first_copy(lcg, m))
            continue;
        while (s->period % (power * prime) == 0)
            power *= prime;
        double score = importance(lcg, m);
        bool full = list.count == TTG_MAX_SYMMETRY_LENGTH;
        list.count += !full;
        int at = list.count - 1;
        if (full && score <= scores[at])
            continue;
        for (; at > 0 && scores[at - 1] < score; at--) {
            scores[at] = scores[at - 1];
            list.messages[at] = list.messages[at - 1];
        }
        scores[at] = score;
        list.messages[at] = m;
    }
    list.count = (int)ttg_min(list.count, ttg_max(SHORT_SYMMETRY_LENGTH, 2 * power));
    return list;
}

void ttg_find_symmetries(ttg_lcg *lcg) {
    static const int primes[TTG_MAX_SYMMETRIES] = {2, 3, 5, 7};
    if (lcg->scope == TTG_SCOPE_FIXED_ROUTES_AND_CYCLES || lcg->relaxed || lcg->in_cube)
        return;
    for (int i = 0; i < TTG_MAX_SYMMETRIES; i++) {
        ttg_symmetry list = list_messages(lcg, primes[i]);
        if (list.count > 0 && ttg_is_symmetric(lcg->instance, primes[i]))
            lcg->symmetries.lists[lcg->symmetries.count++] = list;
    }
}

/* `residue` is taken modulo `power`, and its highest digit is not 0. It is open to the message at
 * this place only if an earlier one can have the residue whose highest digit is one less. */
static bool keep_order(ttg_lcg *lcg, int index, int position, int power, int residue) {
    const ttg_symmetry *list = &lcg->symmetries.lists[index];
    const message_state *s = &lcg->messages[list->messages[position]];
    for (uint64_t left = s->allowed & ttg_congruent_cycles(s, power, residue); left;
         left &= left - 1) {
        lcg->new_steps |= power > list->prime;
        by_rule(lcg, RULE_SYMMETRY);
        WITH(lcg, index, position, residue);
        for (int i = 0; i < position; i++) {
            const message_state *earlier = &lcg->messages[list->messages[i]];
            if (earlier->period % power == 0)
                ttg_because_excluded(
                    lcg, list->messages[i],
                    ttg_congruent_cycles(earlier, power, residue - power / list->prime));
        }
        if (!ttg_imply(lcg, no(s->cycle_variable + __builtin_ctzll(left))))
            return false;
    }
    return true;
}

/* A bit for each residue modulo `power` that the message can have. Its cycles start at 0. */
static uint64_t residues_of(const message_state *s, int power) {
    uint64_t residues = 0;
    for (int first = 0; first < s->cycle_count; first += power)
        residues |= s->allowed >> first;
    return residues & ttg_all_cycles(power);
}

static bool order_digit(ttg_lcg *lcg, int index, int power) {
    const ttg_symmetry *list = &lcg->symmetries.lists[index];
    int step = power / list->prime;
    uint64_t open = ttg_all_cycles(step), all = ttg_all_cycles(power);
    for (int position = 0; position < list->count && (open & all) != all; position++) {
        const message_state *s = &lcg->messages[list->messages[position]];
        if (s->period % power != 0)
            continue;
        for (uint64_t left = residues_of(s, power) & ~open; left; left &= left - 1)
            if (!keep_order(lcg, index, position, power, __builtin_ctzll(left)))
                return false;
        open |= residues_of(s, power) << step;
    }
    return true;
}

static bool is_listed(const ttg_symmetry *list, int m) {
    for (int i = 0; i < list->count; i++)
        if (list->messages[i] == m)
            return true;
    return false;
}

bool ttg_break_symmetries(ttg_lcg *lcg, int m) {
    for (int index = 0; index < lcg->symmetries.count; index++) {
        const ttg_symmetry *list = &lcg->symmetries.lists[index];
        for (int power = list->prime; power <= (lcg->classic ? list->prime : 64);
             power *= list->prime) {
            if (lcg->messages[m].period % power != 0 || !is_listed(list, m))
                break;
            if (!order_digit(lcg, index, power))
                return false;
        }
    }
    return true;
}

/* How the digits of a residue are renamed, given the digits below. Names count from 1. */
typedef struct {
    int prime;
    uint8_t names[2 * 64]; /* at power + the old residue modulo power */
} renaming;

/* Gives the cycle's digits that have no name yet the next free ones, and renames them all. Its
 * residues modulo other primes' powers stay. */
static int64_t rename_cycle(renaming *r, int64_t cycle, int64_t period) {
    int64_t power = 1, wanted = 0;
    for (; period / power % r->prime == 0; power *= r->prime) {
        int64_t digit = cycle / power % r->prime, next = power * r->prime;
        if (next <= 64) {
            uint8_t *siblings = r->names + next + cycle % power, named = 0;
            for (int d = 0; d < r->prime; d++)
                named = (uint8_t)(named + (siblings[d * power] > 0));
            siblings[digit * power] = siblings[digit * power] ? siblings[digit * power] : named + 1;
            digit = siblings[digit * power] - 1;
        }
        wanted += digit * power;
    }
    while (cycle % power != wanted)
        cycle = (cycle + period / power) % period;
    return cycle;
}

void ttg_rename_hints(ttg_lcg *lcg) {
    for (int index = 0; index < lcg->symmetries.count; index++) {
        const ttg_symmetry *list = &lcg->symmetries.lists[index];
        renaming r = {.prime = list->prime};
        for (int i = 0; i < list->count; i++)
            rename_cycle(&r, lcg->messages[list->messages[i]].hint,
                         lcg->messages[list->messages[i]].period);
        for (message_state *s = lcg->messages; s < lcg->messages + lcg->problem->message_count; s++)
            if (s->period <= 4096)
                s->hint = rename_cycle(&r, s->hint, s->period);
    }
}

const propagator ttg_symmetry_propagator = {"symmetry", .on = {[ON_CYCLE] = ttg_break_symmetries}};
