#include "analysis/relief.h"

#include <stdlib.h>

#include "analysis/rc_routing.h"
#include "analysis/total_flow.h"
#include "analysis/tuning.h"
#include "base/random.h"
#include "model/verify.h"

/* A hop of the first plan. The frames of one copy are adjacent, each after its parent. */
typedef struct {
    int message, link;
    int parent, next_on_link; /* -1 for none */
    bool pinned;
    ttg_time duration, offset, kept_offset;
} frame;

typedef struct {
    const ttg_instance *instance;
    const ttg_problem *problem;
    const ttg_plan *first;
    ttg_arena arena; /* also shows a lack of memory elsewhere */
    ttg_traffic traffic;
    frame *frames;
    int *first_on_link, *count_on_link;
    ttg_hop *hops; /* room for one copy */
    TTG_VECTOR(int) pushed;
    TTG_VECTOR(int) troubled; /* links, each as often as a miss crosses it */
    ttg_random random;
    int64_t work;
} reliever;

static void list_frames(reliever *r, int *entering) {
    for (int l = 0; l < r->problem->link_count; l++)
        r->first_on_link[l] = -1;
    for (int m = 0, f = 0; m < r->problem->message_count; m++) {
        const ttg_stream *stream = &r->instance->streams[m];
        entering[r->problem->messages[m].source] = -1;
        for (int h = 0; h < r->first->placements.items[m].hop_count; h++, f++) {
            ttg_hop hop = r->first->hops.items[f];
            const ttg_link *link = &r->problem->links[hop.link];
            r->frames[f] = (frame){m,
                                   hop.link,
                                   entering[link->from],
                                   r->first_on_link[hop.link],
                                   false,
                                   ttg_duration(r->problem, m, hop.link),
                                   hop.offset,
                                   hop.offset};
            for (int p = 0; p < stream->pin_count; p++)
                r->frames[f].pinned |= stream->pins[p].link == hop.link;
            entering[link->to] = r->first_on_link[hop.link] = f;
            r->count_on_link[hop.link]++;
        }
    }
}

/* Moves the frame in the direction (+1 or -1) until it is at or beyond `offset`, if it is not yet.
 * False where it may not go there. */
static bool push(reliever *r, int f, int direction, ttg_time offset) {
    frame *it = &r->frames[f];
    offset = (direction > 0 ? ttg_round_up : ttg_round_down)(offset, r->problem->tick);
    if ((offset - it->offset) * direction <= 0)
        return true;
    if (it->pinned || offset < r->problem->sync_window ||
        offset + it->duration > r->first->makespan)
        return false;
    it->offset = offset;
    r->arena.failed |= !TTG_PUSH(r->pushed, f);
    return !r->arena.failed;
}

/* `precedence` and `together`. */
static bool push_own_copy(reliever *r, int f, int direction) {
    const frame *it = &r->frames[f];
    const ttg_placement *placement = &r->first->placements.items[it->message];
    bool together = r->problem->nodes[r->problem->links[it->link].from].send_together, ok = true;
    for (int g = placement->first_hop; ok && g < placement->first_hop + placement->hop_count; g++) {
        const frame *other = &r->frames[g];
        if (other->parent == f && direction > 0)
            ok =
                push(r, g, 1, it->offset + ttg_lag(r->problem, it->message, it->link, other->link));
        else if (it->parent == g && direction < 0)
            ok = push(r, g, -1,
                      it->offset - ttg_lag(r->problem, it->message, other->link, it->link));
        else if (together && other->parent == it->parent)
            ok = push(r, g, direction, it->offset);
    }
    return ok;
}

/* `contention`: the frames that it now overlaps go on ahead of it. */
static bool push_neighbours(reliever *r, int f, int direction) {
    const frame *it = &r->frames[f];
    const ttg_stream *streams = r->instance->streams;
    const ttg_placement *placements = r->first->placements.items;
    r->work += 4 * (int64_t)r->count_on_link[it->link];
    for (int g = r->first_on_link[it->link]; g >= 0; g = r->frames[g].next_on_link) {
        const frame *other = &r->frames[g];
        if (g != f && other->offset < it->offset + it->duration &&
            it->offset < other->offset + other->duration &&
            ttg_cycles_meet(streams[it->message].period, placements[it->message].cycle,
                            streams[other->message].period, placements[other->message].cycle) &&
            !push(r, g, direction, it->offset + (direction > 0 ? it->duration : -other->duration)))
            return false;
    }
    return true;
}

/* The other rules are left to the verifier. */
static bool shove(reliever *r, int f, ttg_time offset) {
    int direction = offset > r->frames[f].offset ? 1 : -1;
    r->pushed.count = 0;
    bool ok = push(r, f, direction, offset) && r->pushed.count > 0;
    for (int i = 0; ok && i < r->pushed.count; i++)
        ok = i < r->first->hops.count * 4 && push_own_copy(r, r->pushed.items[i], direction) &&
             push_neighbours(r, r->pushed.items[i], direction);
    return ok;
}

static int random_frame(reliever *r, int link) {
    int f = r->first_on_link[link];
    for (int skip = ttg_random_below(&r->random, r->count_on_link[link]); skip > 0; skip--)
        f = r->frames[f].next_on_link;
    return f;
}

/* Beside another frame, which closes a gap that is of no use, or so far from it that an RC frame
 * fits between them. */
static ttg_time random_offset(reliever *r, const frame *it) {
    const ttg_problem *problem = r->problem;
    const frame *other = &r->frames[random_frame(r, it->link)];
    int64_t bytes =
        problem->rc_messages[ttg_random_below(&r->random, problem->rc_message_count)].wire_bytes;
    ttg_time room = 0;
    if (other == it || ttg_random_below(&r->random, 2))
        room =
            ttg_random_between(&r->random, 1, 4 * ttg_wire_time(&problem->links[it->link], bytes));
    ttg_time later = other->offset + (other == it ? 0 : other->duration) + room;
    ttg_time earlier = other->offset - (other == it ? 0 : it->duration) - room;
    return ttg_max(problem->sync_window,
                   ttg_min(r->first->makespan - it->duration,
                           ttg_random_below(&r->random, 2) ? later : earlier));
}

static void end_move(reliever *r, bool keep) {
    for (int i = 0; i < r->pushed.count; i++) {
        frame *it = &r->frames[r->pushed.items[i]];
        it->offset = it->kept_offset = keep ? it->offset : it->kept_offset;
    }
}

/* NULL where it breaks a rule, or without memory. */
static ttg_plan *build_plan(reliever *r) {
    ttg_plan *plan = ttg_plan_create();
    bool built = plan != NULL;
    for (int m = 0; built && m < r->problem->message_count; m++) {
        const ttg_placement *placement = &r->first->placements.items[m];
        for (int h = 0; h < placement->hop_count; h++) {
            const frame *it = &r->frames[placement->first_hop + h];
            r->hops[h] = (ttg_hop){it->link, it->offset};
        }
        built = ttg_plan_add(plan, r->problem, placement->cycle, r->hops, placement->hop_count);
    }
    r->work += (int64_t)r->first->hops.count * TTG_WORK_PER_HOP;
    ttg_status status = built ? ttg_verify_plan(r->instance, plan, NULL) : TTG_FAILURE;
    r->arena.failed |= status == TTG_FAILURE;
    if (status == TTG_OK)
        return plan;
    ttg_plan_free(plan);
    return NULL;
}

/* Under the RC routes of the first plan. */
static bool bound_under(reliever *r, const ttg_plan *plan) {
    ttg_timeline *timelines = ttg_timelines_create(r->instance, plan, &r->work);
    r->arena.failed |= !timelines || !ttg_bound_traffic(&r->traffic, timelines, &r->work);
    ttg_timelines_free(timelines, r->problem);
    return !r->arena.failed;
}

static void list_troubled(reliever *r) {
    r->troubled.count = 0;
    for (int m = 0; m < r->problem->rc_message_count; m++) {
        const ttg_rc_flow *flow = &r->traffic.flows[m];
        const ttg_rc_hop *hops = flow->route.items;
        for (int h = flow->met ? -1 : flow->deliveries[flow->worst].last_hop; h >= 0;
             h = hops[h].parent)
            if (r->count_on_link[hops[h].link] > 0)
                r->arena.failed |= !TTG_PUSH(r->troubled, hops[h].link);
    }
}

static bool may_go_on(reliever *r, ttg_budget *budget) {
    bool left = ttg_spend(budget, r->work + TTG_WORK_PER_HOP);
    r->work = 0;
    return left && !r->arena.failed && r->troubled.count > 0;
}

/* A move that changes nothing is kept too: the longest holdup often has an equal elsewhere. Gives
 * the last plan that gained, or NULL. */
static ttg_plan *search(reliever *r, ttg_shortfall best, ttg_budget *budget) {
    ttg_plan *found = NULL;
    list_troubled(r);
    for (int idle = 0; idle < TTG_RELIEF_PATIENCE && may_go_on(r, budget); idle++) {
        int f = random_frame(r, r->troubled.items[ttg_random_below(&r->random, r->troubled.count)]);
        ttg_plan *plan = shove(r, f, random_offset(r, &r->frames[f])) ? build_plan(r) : NULL;
        bool keep = plan && bound_under(r, plan) &&
                    !ttg_shortfall_is_less(best, ttg_traffic_shortfall(&r->traffic));
        end_move(r, keep);
        if (keep)
            list_troubled(r);
        if (keep && ttg_shortfall_is_less(ttg_traffic_shortfall(&r->traffic), best)) {
            best = ttg_traffic_shortfall(&r->traffic);
            ttg_plan_free(found);
            found = plan;
            idle = 0;
        } else {
            ttg_plan_free(plan);
        }
    }
    return found;
}

/* As `analyze` will see the plan, with RC routes chosen for it. */
static ttg_shortfall analyse_afresh(reliever *r, const ttg_plan *plan) {
    ttg_traffic_free(&r->traffic);
    r->arena.failed |= !ttg_traffic_init(&r->traffic, r->instance) ||
                       !ttg_route_traffic(&r->traffic, plan, &r->work);
    return r->arena.failed ? (ttg_shortfall){0, 0, 0} : ttg_traffic_shortfall(&r->traffic);
}

ttg_status ttg_relieve_rc(const ttg_instance *instance, const ttg_plan *plan, uint64_t seed,
                          ttg_budget *budget, ttg_plan **relieved) {
    const ttg_problem *problem = instance->problem;
    *relieved = NULL;
    if (problem->rc_message_count == 0 || !ttg_spend(budget, 0))
        return TTG_OK;
    reliever r = {.instance = instance, .problem = problem, .first = plan, .random = {seed}};
    r.frames = TTG_NEW(&r.arena, frame, plan->hops.count);
    r.first_on_link = TTG_NEW(&r.arena, int, problem->link_count);
    r.count_on_link = TTG_NEW(&r.arena, int, problem->link_count);
    r.hops = TTG_NEW(&r.arena, ttg_hop, problem->node_count);
    int *entering = TTG_NEW(&r.arena, int, problem->node_count);
    ttg_shortfall before = analyse_afresh(&r, plan);
    ttg_plan *found = NULL;
    if (before.missed > 0 && !r.arena.failed) {
        list_frames(&r, entering);
        found = search(&r, before, budget);
    }
    if (found && ttg_shortfall_is_less(analyse_afresh(&r, found), before) && !r.arena.failed)
        *relieved = found;
    else
        ttg_plan_free(found);
    ttg_status status = r.arena.failed ? TTG_FAILURE : TTG_OK;
    ttg_spend(budget, r.work);
    ttg_traffic_free(&r.traffic);
    free(r.pushed.items);
    free(r.troubled.items);
    ttg_arena_free(&r.arena);
    return status;
}
