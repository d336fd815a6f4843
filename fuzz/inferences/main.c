/* No sound rule refutes a valid schedule. So a case supposes all that is true of one, and infers a
 * falsehood by one rule: the checker must refuse. Earliest schedules stand on many limits, and the
 * other limits are moved up to them, so a rule that is lax by 1 ns shows. */
#include "inferences/forger.h"
#include "support/lottery.h"

enum { FORGERIES = 8 };

static ttg_time arrival(const witness *w, const used_hop *a) {
    return a->offset + a->duration + w->instance->problem->links[a->link].delay;
}

static ttg_time departure(const witness *w, const used_hop *b) {
    for (const used_hop *a = w->hops; a < w->hops + w->hop_count; a++)
        if (a->message == b->message && a->to == b->from)
            return departure(w, a);
    return b->offset;
}

/* The tightest limits that the copies of the stated message m obey. */
static ttg_message tightest(const witness *w, int m) {
    const ttg_problem *problem = w->instance->problem;
    ttg_time start = w->plan->placements.items[m].cycle * w->instance->integration_cycle;
    ttg_message limits = {.release = TTG_NEVER, .max_skew = {true, 0}};
    for (const used_hop *a = w->hops; a < w->hops + w->hop_count; a++) {
        if (problem->messages[a->message].name != problem->messages[m].name ||
            problem->nodes[a->to].is_switch)
            continue;
        limits.release = ttg_min(limits.release, start + departure(w, a));
        limits.deadline = ttg_max(limits.deadline, start + arrival(w, a));
        limits.max_latency = ttg_max(limits.max_latency, arrival(w, a) - departure(w, a));
        for (const used_hop *b = w->hops; b < w->hops + w->hop_count; b++)
            if (b->to == a->to && problem->messages[b->message].name == problem->messages[m].name)
                limits.max_skew.value =
                    ttg_max(limits.max_skew.value, arrival(w, a) - arrival(w, b));
    }
    return limits;
}

static ttg_problem *tighten(const witness *w, ttg_random *random) {
    ttg_problem *problem = ttg_problem_copy(w->instance->stated);
    NEED(problem);
    for (int m = 0; m < problem->message_count; m++) {
        ttg_message *message = &problem->messages[m], limits = tightest(w, m);
        int which = ttg_random_below(random, 16);
        message->release = which & 1 ? limits.release : message->release;
        message->deadline = which & 2 ? limits.deadline : message->deadline;
        message->max_latency = which & 4 ? limits.max_latency : message->max_latency;
        message->max_skew = which & 8 ? limits.max_skew : message->max_skew;
    }
    return problem;
}

static void submit(const witness *w, const ttg_schedule *schedule, ttg_random *random) {
    ttg_buffer steps;
    msgpack_packer *packer = ttg_buffer_init(&steps);
    msgpack_pack_array(packer, 1);
    msgpack_pack_array(packer, 3);
    msgpack_pack_int(packer, 0);
    witness_pack_facts(w, packer);
    msgpack_pack_array(packer, 1);
    if (forge_inference(w, random, packer)) {
        NEED(!steps.failed);
        ttg_proof proof = {.bound = w->plan->makespan + 1,
                           .symmetry = {(uint8_t[]){0x90}, 1, 1},
                           .steps = {(uint8_t *)steps.bytes.items, steps.bytes.count, 0},
                           .needs_version_2 = true};
        chk_verdict verdict;
        fuzz_check_evidence(&(ttg_evidence){w->instance, schedule, .proofs = {&proof}}, &verdict);
        /* Any other reason means that the forgery passed, or is itself malformed. */
        REQUIRE(strstr(verdict.reason, "does not follow by the rule"),
                "the checker lets a rule refute a valid schedule, and then says: %s",
                verdict.reason);
    }
    free(steps.bytes.items);
}

static void check_rules(const specimen *t) {
    const ttg_plan *plan = choose(t, 4) ? t->best[t->scope] : t->basis;
    if (!plan)
        return;
    ttg_random random = {(uint64_t)choose(t, 256)};
    random.state = random.state << 32 | (uint64_t)plan->makespan;
    witness w;
    witness_init(&w, t->instance, plan);
    ttg_problem *tight = tighten(&w, &random);
    ttg_instance *instance;
    NEED(ttg_instance_create(tight, t->instance->original, 0, &instance, NULL) == TTG_OK);
    ttg_schedule *schedule = ttg_plan_to_schedule(instance, plan);
    NEED(schedule);
    fuzz_show(tight, schedule, instance->original);
    w.instance = instance;
    for (int forgery = 0; forgery < FORGERIES; forgery++)
        submit(&w, schedule, &random);
    fuzz_show(NULL, NULL, NULL);
    ttg_schedule_free(schedule);
    ttg_instance_free(instance);
    ttg_problem_free(tight);
}

static const fuzz_lot lots[] = {{check_rules, 256}};

const fuzz_lottery fuzz_harness = {lots, .most_messages = 5, .most_steps = 3000};
