#include "analysis/simulation/adversary.h"

#include <string.h>

#include "analysis/simulation/simulator.h"
#include "base/random.h"
#include "model/limits.h"

enum {
    MOST_FRAMES = 48,    /* of one sender in one run */
    FEW_MESSAGES = 12,   /* so few all take part, even those that only delay a rival */
    TRIALS = 40,         /* in one climb, and as many again for each sender */
    CLIMBS_PER_SHARE = 3 /* no climb takes more than this part of a message's share of the work */
};

typedef struct {
    ttg_traffic *traffic;
    const ttg_problem *problem;
    ttg_simulator simulator;
    ttg_budget *budget;
    ttg_random random;
    ttg_scenario scenario; /* the victim is its last sender */
    ttg_sender *kept;
    int *place;    /* by node: its place among the destinations of the message at hand */
    bool *on_path; /* by link: the victim's path */
    int *path, path_length;
    ttg_time *entries; /* by link: when the victim's slowest frame entered, in the last kept run */
    ttg_time *leads;   /* by sender: how much later it could go and still be ahead at one port */
    ttg_time worst;    /* the victim's latency in that run */
} adversary;

static int pick(adversary *a, int count) {
    return ttg_random_below(&a->random, count);
}

/* Of any order of magnitude up to `most`. */
static ttg_time any_size(adversary *a, ttg_time most) {
    return ttg_random_between(&a->random, 0, ttg_max(1, most >> pick(a, 8)));
}

static const ttg_rc_route *route_of(const adversary *a, int message) {
    return &a->traffic->flows[message].route;
}

static void record_latencies(adversary *a) {
    const ttg_port_visit *passages = a->simulator.passages.items;
    for (int p = 0; p < a->simulator.passages.count; p++) {
        int m = passages[p].message;
        const ttg_message *message = &a->problem->rc_messages[m];
        for (int d = 0; (p == 0 || passages[p - 1].message != m) && d < message->destination_count;
             d++)
            a->place[message->destinations[d]] = d;
        if (passages[p].arrived == TTG_NEVER)
            continue;
        ttg_rc_hop *hop = &a->traffic->flows[m].route.items[passages[p].hop];
        const ttg_link *link = &a->problem->links[hop->link];
        hop->seen = ttg_max(hop->seen, passages[p].arrived - link->delay - passages[p].entered);
        if (!a->problem->nodes[link->to].is_switch) {
            ttg_time *seen = &a->traffic->flows[m].deliveries[a->place[link->to]].seen;
            *seen = ttg_max(*seen, passages[p].arrived - passages[p].released);
        }
    }
}

static bool run(adversary *a) {
    if (!ttg_simulate(&a->simulator, &a->scenario, a->budget))
        return false;
    record_latencies(a);
    return true;
}

/* The passages of the victim's slowest frame, and its latency. */
static const ttg_port_visit *slowest_frame(const adversary *a, ttg_time *latency) {
    const ttg_sender *victim = &a->scenario.senders[a->scenario.sender_count - 1];
    int hops = route_of(a, victim->message)->count;
    const ttg_port_visit *end = a->simulator.passages.items + a->simulator.passages.count;
    const ttg_port_visit *slowest = end - hops;
    *latency = 0;
    for (const ttg_port_visit *frame = end - victim->frames * hops; frame < end; frame += hops) {
        const ttg_port_visit *last = &frame[a->path[0]];
        if (last->arrived < TTG_NEVER && last->arrived - last->released >= *latency) {
            *latency = last->arrived - last->released;
            slowest = frame;
        }
    }
    return slowest;
}

/* For each rival, one of its frames at one port that it shares with the victim. */
static void take_bearings(adversary *a, const ttg_port_visit *victim) {
    const ttg_rc_hop *hops = route_of(a, victim->message)->items;
    for (int i = 0; i < a->path_length; i++)
        a->entries[hops[a->path[i]].link] = victim[a->path[i]].entered;
    const ttg_port_visit *passages = a->simulator.passages.items;
    for (int s = 0; s < a->scenario.sender_count - 1; s++) {
        const ttg_sender *rival = &a->scenario.senders[s];
        const ttg_rc_route *route = route_of(a, rival->message);
        const ttg_port_visit *frame =
            passages + (pick(a, 2) ? 0 : pick(a, rival->frames)) * route->count;
        a->leads[s] = 0;
        for (int h = 0, shared = 0; h < route->count; h++)
            if (a->on_path[route->items[h].link] && (shared++ == 0 || pick(a, 4) == 0))
                a->leads[s] = a->entries[route->items[h].link] - frame[h].entered;
        passages += rival->frames * route->count;
    }
}

static void shift_all(adversary *a, ttg_time shift) {
    for (int s = 0; s < a->scenario.sender_count; s++)
        a->scenario.senders[s].phase += shift;
}

static int random_path_link(adversary *a) {
    int victim = a->scenario.senders[a->scenario.sender_count - 1].message;
    return route_of(a, victim)->items[a->path[pick(a, a->path_length)]].link;
}

/* Brings the victim to a port shortly before some reservation, in any cycle that has it. */
static void aim_at_reservation(adversary *a, ttg_time duration) {
    int link = random_path_link(a);
    const ttg_simulated_link *wire = &a->simulator.links[link];
    if (wire->reservations.count == 0)
        return;
    ttg_reservation r = wire->reservations.items[pick(a, wire->reservations.count)];
    int64_t repeats = TTG_MAX_PERIOD_NS / (r.period * a->simulator.cycle);
    int64_t cycle = r.cycle + r.period * ttg_random_between(&a->random, 0, repeats);
    ttg_time early = pick(a, 2) ? duration - 1 : any_size(a, a->worst);
    shift_all(a, cycle * a->simulator.cycle + r.start - early - a->entries[link]);
}

/* Enough to keep up the load for as long as the victim is under way. */
static int frames_for(adversary *a, int m) {
    const ttg_message *message = &a->problem->rc_messages[m];
    return (int)ttg_min(MOST_FRAMES,
                        1 + (message->jitter + (1 + pick(a, 3)) * a->worst) / message->period);
}

static void vary_sender(adversary *a, int s) {
    ttg_sender *sender = &a->scenario.senders[s];
    if (pick(a, 4) == 0)
        sender->frames = pick(a, 4) ? frames_for(a, sender->message) : 1 + pick(a, MOST_FRAMES / 4);
    if (s < a->scenario.sender_count - 1 && pick(a, 3) > 0)
        sender->phase += a->leads[s] - (pick(a, 2) ? 0 : any_size(a, a->worst));
    else
        sender->phase += pick(a, 2) ? any_size(a, a->worst) : -any_size(a, a->worst);
}

static void vary(adversary *a, int link) {
    ttg_scenario *scenario = &a->scenario;
    const ttg_message *victim =
        &a->problem->rc_messages[scenario->senders[scenario->sender_count - 1].message];
    int64_t largest = a->problem->best_effort_wire_bytes;
    switch (pick(a, 10)) {
    case 0:
    case 1:
        aim_at_reservation(a, ttg_wire_time(&a->problem->links[link], victim->wire_bytes));
        break;
    case 2:
    case 3:
        shift_all(a, pick(a, 2) ? any_size(a, a->worst) : -any_size(a, a->worst));
        break;
    case 4:
        scenario->lower_may_pass = pick(a, 2);
        scenario->best_effort[link] =
            pick(a, 2) ? largest : ttg_random_between(&a->random, 0, largest);
        break;
    case 5:
        for (int s = 0; s < scenario->sender_count - 1; s++)
            scenario->senders[s].phase += pick(a, 4) ? a->leads[s] : 0;
        break;
    default:
        vary_sender(a, pick(a, scenario->sender_count));
    }
}

static void mark_path(adversary *a, int m, bool on) {
    for (int i = 0; i < a->path_length; i++) {
        int link = route_of(a, m)->items[a->path[i]].link;
        a->on_path[link] = on;
        a->scenario.best_effort[link] = a->problem->best_effort_wire_bytes;
    }
}

/* To any hop that enters a destination. */
static void choose_path(adversary *a, int m) {
    const ttg_rc_route *route = route_of(a, m);
    int last = 0;
    for (int h = 0, ends = 0; h < route->count; h++)
        if (!a->problem->nodes[a->problem->links[route->items[h].link].to].is_switch &&
            pick(a, ++ends) == 0)
            last = h;
    a->path_length = 0;
    for (int h = last; h >= 0; h = route->items[h].parent)
        a->path[a->path_length++] = h;
}

static void add_sender(adversary *a, int m) {
    a->scenario.senders[a->scenario.sender_count++] = (ttg_sender){m, frames_for(a, m), 0};
}

static void gather_senders(adversary *a, int victim) {
    a->scenario.sender_count = 0;
    a->scenario.lower_may_pass = pick(a, 2);
    for (int m = 0; m < a->problem->rc_message_count; m++) {
        bool takes_part = a->problem->rc_message_count <= FEW_MESSAGES;
        for (int h = 0; h < route_of(a, m)->count; h++)
            takes_part |= a->on_path[route_of(a, m)->items[h].link];
        a->budget->work -= route_of(a, m)->count;
        if (takes_part && m != victim)
            add_sender(a, m);
    }
    add_sender(a, victim);
}

static bool climb(adversary *a, int victim, int64_t share) {
    ttg_scenario *scenario = &a->scenario;
    choose_path(a, victim);
    mark_path(a, victim, true);
    a->worst = 0;
    gather_senders(a, victim);
    size_t size = (size_t)scenario->sender_count * sizeof *a->kept;
    int64_t floor = ttg_max(0, a->budget->work - share);
    for (int trial = 0; trial < TRIALS * (1 + scenario->sender_count) && a->budget->work > floor;
         trial++) {
        int link = random_path_link(a);
        int64_t best_effort = scenario->best_effort[link];
        bool lower_may_pass = scenario->lower_may_pass;
        memcpy(a->kept, scenario->senders, size);
        if (trial > 0)
            vary(a, link);
        if (!run(a))
            return false;
        ttg_time latency;
        const ttg_port_visit *slowest = slowest_frame(a, &latency);
        if (latency >= a->worst) {
            a->worst = latency;
            take_bearings(a, slowest);
        } else {
            memcpy(scenario->senders, a->kept, size);
            scenario->best_effort[link] = best_effort;
            scenario->lower_may_pass = lower_may_pass;
        }
    }
    mark_path(a, victim, false);
    return true;
}

/* One run of everything comes first, so that even a small budget leaves a figure for each. */
static bool search(adversary *a) {
    int count = a->problem->rc_message_count;
    int64_t share = a->budget->work / CLIMBS_PER_SHARE / count;
    for (int l = 0; l < a->problem->link_count; l++)
        a->scenario.best_effort[l] = a->problem->best_effort_wire_bytes;
    for (int m = 0; m < count; m++)
        add_sender(a, m);
    bool ok = run(a);
    for (int m = 0; ok && ttg_spend(a->budget, TTG_WORK_MS / 1000); m = (m + 1) % count)
        ok = route_of(a, m)->count == 0 || climb(a, m, share);
    return ok;
}

bool ttg_search_phasings(ttg_traffic *traffic, const ttg_plan *plan, uint64_t seed,
                         ttg_budget *budget, int64_t *backlogs) {
    const ttg_problem *problem = traffic->problem;
    adversary a = {.traffic = traffic, .problem = problem, .budget = budget, .random = {seed}};
    bool ok = ttg_simulator_init(&a.simulator, traffic, plan);
    ttg_arena *arena = &a.simulator.arena;
    a.scenario.senders = TTG_NEW(arena, ttg_sender, problem->rc_message_count);
    a.scenario.best_effort = TTG_NEW(arena, int64_t, problem->link_count);
    a.kept = TTG_NEW(arena, ttg_sender, problem->rc_message_count);
    a.leads = TTG_NEW(arena, ttg_time, problem->rc_message_count);
    a.place = TTG_NEW(arena, int, problem->node_count);
    a.path = TTG_NEW(arena, int, problem->node_count);
    a.on_path = TTG_NEW(arena, bool, problem->link_count);
    a.entries = TTG_NEW(arena, ttg_time, problem->link_count);
    ok = ok && !arena->failed && (problem->rc_message_count == 0 || search(&a));
    for (int l = 0; ok && backlogs && l < problem->link_count; l++)
        backlogs[l] = a.simulator.links[l].peak;
    ttg_simulator_free(&a.simulator);
    return ok;
}
