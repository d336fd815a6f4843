#include "heuristics/construct/packer.h"

#include <math.h>

typedef struct ttg_pack_item {
    ttg_route *route;
    ttg_time size;
    double value;
    int first_bin, last_bin; /* those in which the route fits */
    int bin, next;
} item;

typedef struct ttg_pack_bin {
    int first; /* of its list of items */
    bool open;
} bin;

enum { MOST_RIVALS = TTG_POOL_SAMPLE + TTG_BIN_SAMPLE };

/* The items that compete for one bin, the largest first. */
typedef struct {
    item *items[MOST_RIVALS];
    ttg_time rest[MOST_RIVALS + 1]; /* the size of the items from each on */
    int count;
    ttg_time *room;
    ttg_time allowance; /* the most that the bin may waste */
    double best;
    uint32_t choice; /* a bit for each item */
    int steps;
} knapsack;

bool ttg_packer_init(ttg_packer *packer, ttg_loads *loads) {
    ttg_solution *solution = loads->solution;
    *packer =
        (ttg_packer){.loads = loads, .items = TTG_NEW(&solution->arena, item, solution->count)};
    return packer->items != NULL;
}

static ttg_random *random_of(const ttg_packer *packer) {
    return &packer->loads->solution->random;
}

static ttg_time *room_of(const ttg_packer *packer, int b) {
    return packer->room + b * packer->loads->solution->problem->link_count;
}

/* Takes (+1) or gives back (-1) the room for a route. False where some link is then overfull. */
static bool fill(ttg_time *room, const ttg_route *route, int sign) {
    bool fits = true;
    for (int i = 0; i < route->count; i++)
        fits &= (room[route->hops[i].link] -= sign * route->hops[i].busy) >= 0;
    return fits;
}

static void enlist(ttg_packer *packer, item *it, int b) {
    it->bin = b;
    it->next = packer->bins[b].first;
    packer->bins[b].first = (int)(it - packer->items);
}

static void move(ttg_packer *packer, item *it, int b) {
    int *at = &packer->bins[it->bin].first;
    while (packer->items + *at != it)
        at = &packer->items[*at].next;
    *at = it->next;
    enlist(packer, it, b);
}

/* Adds a random sample of a list's items, of those that may enter bin `b`. */
static void sample(ttg_packer *packer, knapsack *sack, int list, int b, int most) {
    item **drawn = sack->items + sack->count;
    int seen = 0;
    for (int i = packer->bins[list].first; i >= 0; i = packer->items[i].next) {
        item *it = &packer->items[i];
        if (b < it->first_bin || b > it->last_bin)
            continue;
        int at = seen < most ? seen : ttg_random_below(random_of(packer), seen + 1);
        if (at < most)
            drawn[at] = it;
        seen++;
    }
    sack->count += (int)ttg_min(seen, most);
    packer->loads->solution->budget->work -= 20 + 8 * seen;
}

/* Moves a few of the bin's items to the pool, and more while it is overfull. */
static void open_bin(ttg_packer *packer, int b) {
    ttg_time *room = room_of(packer, b);
    do {
        knapsack sack = {.count = 0};
        sample(packer, &sack, b, b, TTG_BIN_SAMPLE);
        for (int i = 0; i < sack.count; i++) {
            fill(room, sack.items[i]->route, -1);
            move(packer, sack.items[i], packer->bin_count);
        }
    } while (room[packer->link] < 0);
    packer->bins[b].open = true;
    packer->open_count++;
}

static bool reserve(ttg_packer *packer, int64_t period) {
    ttg_solution *solution = packer->loads->solution;
    int links = solution->problem->link_count;
    if (period > TTG_MAX_LOADS / links)
        return false;
    packer->bin_count = (int)period;
    if (packer->capacity < period) {
        packer->capacity = (int)period;
        packer->bins = TTG_NEW(&solution->arena, bin, period + 1);
        packer->room = TTG_NEW(&solution->arena, ttg_time, period * links);
    }
    return !solution->arena.failed;
}

/* Sets the room to minus the height of each link in each bin, and finds the fullest link. */
static void measure(ttg_packer *packer) {
    const ttg_solution *solution = packer->loads->solution;
    int links = solution->problem->link_count, bins = packer->bin_count;
    ttg_loads_count(packer->loads, bins);
    for (int b = 0; b < bins; b++)
        for (int link = 0; link < links; link++)
            room_of(packer, b)[link] = -(ttg_time)ttg_loads_height(packer->loads, link, bins, b);
    for (int m = 0; m < solution->count; m++)
        if (solution->instance->streams[m].period == bins)
            fill(room_of(packer, (int)solution->routes[m].cycle), &solution->routes[m], 1);
    packer->peak = -1;
    for (int at = 0; at < bins * links; at++)
        if (-packer->room[at] > packer->peak) {
            packer->peak = -packer->room[at];
            packer->link = at % links;
        }
    solution->budget->work -= (int64_t)links * (10 * bins + 2 * packer->loads->slot_count);
}

/* Only the first and the last cycle are cut short. Such a cycle will not do if the route would end
 * at the peak or later, unless it is there already. */
static bool suits(ttg_packer *packer, ttg_route *route, int64_t cycle) {
    ttg_route_context *context = &packer->loads->solution->context;
    int64_t own = route->cycle;
    bool fits = cycle == own || (ttg_route_set_cycle(context, route, cycle) &&
                                 ttg_route_least_end(route) < packer->peak);
    ttg_route_set_cycle(context, route, own);
    packer->loads->solution->budget->work -= 100 + 40 * route->count;
    return fits;
}

static void collect_items(ttg_packer *packer) {
    ttg_solution *solution = packer->loads->solution;
    packer->item_count = 0;
    for (int b = 0; b <= packer->bin_count; b++)
        packer->bins[b] = (bin){.first = -1};
    for (int m = 0; m < solution->count; m++) {
        const ttg_stream *stream = &solution->instance->streams[m];
        ttg_route *route = &solution->routes[m];
        bool free = stream->period == packer->bin_count && stream->first_cycle < stream->last_cycle;
        const ttg_timed_hop *hop = free ? ttg_route_find(route, packer->link) : NULL;
        if (!hop)
            continue;
        item *it = &packer->items[packer->item_count++];
        *it = (item){
            .route = route,
            .size = hop->busy,
            .value = (double)hop->busy,
            .first_bin = (int)stream->first_cycle + !suits(packer, route, stream->first_cycle),
            .last_bin = (int)stream->last_cycle - !suits(packer, route, stream->last_cycle)};
        enlist(packer, it, (int)route->cycle);
    }
}

/* What the bins could waste in all below that height, where sizes come in whole units; negative if
 * the items do not fit. */
static ttg_time slack_below(const ttg_packer *packer, ttg_time height, ttg_time unit) {
    ttg_time slack = 0;
    for (int b = 0; b < packer->bin_count; b++) {
        ttg_time room = height + room_of(packer, b)[packer->link], movable = 0;
        for (int i = packer->bins[b].first; i >= 0 && room + movable < 0; i = packer->items[i].next)
            movable += packer->items[i].size;
        if (room + movable < 0)
            return -1;
        slack += ttg_round_down(room, unit);
    }
    packer->loads->solution->budget->work -= 10 * packer->bin_count + packer->item_count;
    return slack;
}

/* The least height from `low` on that leaves the items enough room in all. */
static ttg_time least_height(const ttg_packer *packer, ttg_time low, ttg_time unit) {
    for (ttg_time high = packer->peak; low < high;) {
        ttg_time middle = low + (high - low) / 2;
        if (slack_below(packer, middle, unit) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool ttg_packer_aim(ttg_packer *packer, int64_t period, ttg_time descent) {
    if (!reserve(packer, period))
        return false;
    measure(packer);
    collect_items(packer);
    ttg_time unit = 0, sum = 0;
    for (int i = 0; i < packer->item_count; i++) {
        unit = ttg_gcd(unit, packer->items[i].size);
        sum += packer->items[i].size;
    }
    packer->target = unit ? least_height(packer, packer->peak - descent, unit) : packer->peak;
    if (packer->target == packer->peak)
        return false;
    packer->slack = slack_below(packer, packer->target, unit);
    ttg_time share = packer->slack / packer->bin_count;
    packer->urge =
        TTG_URGE *
        ((double)unit + (double)share * pow(TTG_URGE_RANGE, -ttg_random_unit(random_of(packer)))) *
        packer->item_count / (double)sum;
    packer->open_count = packer->visit = packer->sweep = 0;
    for (int b = 0; b < packer->bin_count; b++) {
        ttg_time *room = room_of(packer, b);
        ttg_time waste = ttg_round_down(packer->target + room[packer->link], unit);
        for (int link = 0; link < packer->loads->solution->problem->link_count; link++)
            room[link] = ttg_max(0, room[link] + packer->peak - 1);
        room[packer->link] = waste;
        if (waste < 0 || waste > ttg_min(packer->slack, 2 * share))
            open_bin(packer, b);
        else
            packer->slack -= waste;
    }
    return true;
}

static void sort_by_size(knapsack *sack) {
    for (int i = 1; i < sack->count; i++) {
        item *it = sack->items[i];
        int at = i;
        for (; at > 0 && sack->items[at - 1]->size < it->size; at--)
            sack->items[at] = sack->items[at - 1];
        sack->items[at] = it;
    }
    sack->rest[sack->count] = 0;
    for (int i = sack->count; i-- > 0;)
        sack->rest[i] = sack->rest[i + 1] + sack->items[i]->size;
}

/* Takes or gives back the room for those items; false where some link is then overfull. */
static bool fill_all(const knapsack *sack, uint32_t choice, int sign) {
    bool fits = true;
    for (; choice; choice &= choice - 1)
        fits &= fill(sack->room, sack->items[__builtin_ctz(choice)]->route, sign);
    return fits;
}

static void consider(knapsack *sack, double value, uint32_t choice) {
    if (fill_all(sack, choice, 1)) {
        sack->best = value;
        sack->choice = choice;
    }
    fill_all(sack, choice, -1);
    sack->steps += 10;
}

/* Goes through the subsets of the items from `from` on that fill the room well enough. */
static void branch(knapsack *sack, int from, ttg_time room, double value, uint32_t choice) {
    if (room <= sack->allowance && value > sack->best)
        consider(sack, value, choice);
    if (from == sack->count || room < sack->rest[sack->count - 1])
        return;
    for (int i = from; i < sack->count && room - sack->rest[i] <= sack->allowance &&
                       ++sack->steps < TTG_SUBSET_STEPS;
         i++)
        if (sack->items[i]->size <= room)
            branch(sack, i + 1, room - sack->items[i]->size, value + sack->items[i]->value,
                   choice | 1u << i);
}

/* Refills a bin from its own items and the pool. It may take a random part of the slack, mostly a
 * small one, since the last bins have the least choice. */
static void repack(ttg_packer *packer, int b) {
    knapsack sack = {.room = room_of(packer, b)};
    bool open = packer->bins[b].open;
    sample(packer, &sack, packer->bin_count, b, TTG_POOL_SAMPLE);
    sample(packer, &sack, b, b, TTG_BIN_SAMPLE);
    sort_by_size(&sack);
    for (int i = 0; i < sack.count; i++)
        if (sack.items[i]->bin == b) {
            sack.choice |= 1u << i;
            sack.best += sack.items[i]->value;
        }
    uint32_t before = sack.choice;
    ttg_time wasted = open ? 0 : sack.room[packer->link];
    double part = pow(ttg_random_unit(random_of(packer)), packer->open_count - open);
    sack.allowance =
        wasted + ttg_min(packer->slack, (ttg_time)(part * (double)(packer->slack + 1)));
    sack.best = open ? -1 : sack.best;
    fill_all(&sack, before, -1);
    branch(&sack, 0, sack.room[packer->link], 0, 0);
    fill_all(&sack, sack.choice, 1);
    packer->loads->solution->budget->work -= 100 + 12 * sack.count + 4 * sack.steps;
    if (sack.best < 0)
        return;
    for (int i = 0; i < sack.count; i++)
        if ((sack.choice ^ before) >> i & 1)
            move(packer, sack.items[i], before >> i & 1 ? packer->bin_count : b);
    packer->slack += wasted - sack.room[packer->link];
    packer->bins[b].open = false;
    packer->open_count -= open;
    TTG_ASSERT(packer->slack >= 0 && sack.room[packer->link] >= 0);
}

/* Now and then a few more bins open, since a larger pool allows more exchanges. */
static void end_sweep(ttg_packer *packer) {
    for (int i = packer->bins[packer->bin_count].first; i >= 0; i = packer->items[i].next) {
        item *it = &packer->items[i];
        it->value += packer->urge * ttg_random_unit(random_of(packer)) * (double)it->size;
    }
    if (++packer->sweep % TTG_STIR_INTERVAL != 0)
        return;
    for (int left = 1 + ttg_random_below(random_of(packer), TTG_STIR_BINS); left > 0; left--) {
        int b = ttg_random_below(random_of(packer), packer->bin_count);
        if (packer->bins[b].open)
            continue;
        packer->slack += room_of(packer, b)[packer->link];
        open_bin(packer, b);
    }
}

bool ttg_packer_run(ttg_packer *packer, int64_t work) {
    ttg_solution *solution = packer->loads->solution;
    for (int64_t end = solution->budget->work - work; packer->bins[packer->bin_count].first >= 0;) {
        if (solution->budget->work <= end || !ttg_solution_charge(solution, 5))
            return false;
        bool stirring = packer->sweep >= TTG_STIR_INTERVAL &&
                        packer->sweep % TTG_STIR_INTERVAL < TTG_STIR_SWEEPS;
        if (!(stirring && packer->bins[packer->visit].open))
            repack(packer, packer->visit);
        packer->visit = (packer->visit + 1) % packer->bin_count;
        if (packer->visit == 0)
            end_sweep(packer);
    }
    for (item *it = packer->items; it < packer->items + packer->item_count; it++)
        if (it->route->cycle != it->bin)
            ttg_route_set_cycle(&solution->context, it->route, it->bin);
    return true;
}
