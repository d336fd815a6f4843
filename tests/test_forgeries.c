/* Altered certificates of tiny problems: whatever the checker accepts, exhaustive search confirms.
 * Each forgery goes through the real writer, so its digests and its claims are consistent. */
#include <msgpack.h>
#include <stdlib.h>

#include "certificate/certificate.h"
#include "checker/checker.h"
#include "lcg/lcg.h"
#include "support/exhaustive.h"
#include "support/support.h"
#include "support/tiny.h"

/* Batches alternate between problems of version 1 and 2. */
enum { BATCHES = 3, BATCH = 40, ROUNDS = 12, MUTANTS = 8 };

typedef struct {
    tiny_case tiny;
    ttg_random random;
    int seed, true_accepted, false_rejected;
} forger;

typedef struct {
    char *bytes;
    size_t size;
} blob;

static int below(forger *f, int count) {
    return ttg_random_below(&f->random, count);
}

static blob certify(const ttg_instance *instance, const ttg_plan *plan, const ttg_proof *proof) {
    ttg_schedule *schedule = plan ? ttg_plan_to_schedule(instance, plan) : NULL;
    ttg_evidence evidence = {.instance = instance, .schedule = schedule};
    evidence.proofs[proof->scope] = proof;
    blob certificate;
    ck_assert(!ttg_certificate_encode(&evidence, &certificate.bytes, &certificate.size, NULL));
    ttg_schedule_free(schedule);
    return certificate;
}

static chk_status judge(const ttg_instance *instance, blob certificate, chk_verdict *verdict) {
    blob problem, pins = {0};
    ttg_problem_encode(instance->stated, TTG_MSGPACK, &problem.bytes, &problem.size, NULL);
    if (instance->original)
        ttg_schedule_encode(instance->original, TTG_MSGPACK, &pins.bytes, &pins.size, NULL);
    chk_status status =
        chk_check(&(chk_file){"problem", problem.bytes, problem.size},
                  instance->original ? &(chk_file){"original", pins.bytes, pins.size} : NULL,
                  &(chk_file){"certificate", certificate.bytes, certificate.size}, verdict);
    free(problem.bytes);
    free(pins.bytes);
    return status;
}

/* Walks down to a random integer and changes it, or drops or repeats an item on the way. */
static void mutate_tree(forger *f, msgpack_object *value) {
    if (value->type != MSGPACK_OBJECT_ARRAY) {
        static const int changes[] = {1, -1, 1, -1, 2, -2, 8, -8, 100, -100};
        value->via.i64 += changes[below(f, TTG_COUNT(changes))];
        value->type =
            value->via.i64 < 0 ? MSGPACK_OBJECT_NEGATIVE_INTEGER : MSGPACK_OBJECT_POSITIVE_INTEGER;
        return;
    }
    msgpack_object_array *list = &value->via.array;
    if (list->size == 0)
        return;
    msgpack_object *item = &list->ptr[below(f, (int)list->size)];
    int choice = item->type == MSGPACK_OBJECT_ARRAY ? below(f, 8) : -1;
    if (choice == 0)
        memmove(item, item + 1, (size_t)(list->ptr + --list->size - item) * sizeof *item);
    else if (choice == 1)
        *item = list->ptr[below(f, (int)list->size)];
    else
        mutate_tree(f, item);
}

static ttg_bytes mutated(forger *f, ttg_bytes original, int changes) {
    msgpack_unpacked tree;
    msgpack_sbuffer out;
    msgpack_unpacked_init(&tree);
    msgpack_sbuffer_init(&out);
    ck_assert(msgpack_unpack_next(&tree, (char *)original.items, (size_t)original.count, NULL) > 0);
    while (changes-- > 0)
        mutate_tree(f, &tree.data);
    msgpack_pack_object(&(msgpack_packer){&out, msgpack_sbuffer_write}, tree.data);
    msgpack_unpacked_destroy(&tree);
    return (ttg_bytes){(uint8_t *)out.data, (int)out.size, (int)out.size};
}

/* Offers the proof, and mutants of it, for this instance. `plan` is NULL to claim infeasibility. */
static void offer(forger *f, const ttg_instance *instance, const ttg_plan *plan, ttg_proof proof) {
    ttg_time optimum = exhaustive_optimum(instance, proof.scope, plan, NULL);
    for (int i = 0; optimum != EXHAUSTIVE_GAVE_UP && i < MUTANTS; i++) {
        ttg_proof mutant = proof;
        mutant.steps = mutated(f, proof.steps, (i + 3) / 4);
        mutant.symmetry = mutated(f, proof.symmetry, i == MUTANTS - 1);
        blob certificate = certify(instance, plan, &mutant);
        chk_verdict verdict;
        bool accepted = judge(instance, certificate, &verdict) == CHK_ACCEPTED;
        /* A false bound must fail in its steps, not only because the plan happens to beat it. */
        bool refused = !accepted && strstr(verdict.reason, "refutations[0]");
        if (proof.bound > optimum && !refused)
            ck_abort_msg("seed %d: a false bound passed its steps", f->seed);
        f->true_accepted += accepted;
        f->false_rejected += proof.bound > optimum;
        free(certificate.bytes);
        free(mutant.steps.items);
        free(mutant.symmetry.items);
    }
}

static void lower(ttg_time *value, ttg_time step, ttg_time least) {
    *value = ttg_max(least, *value - step);
}

static void ease_new_rule(forger *f, ttg_node *node, ttg_message *message, ttg_time step) {
    int choice = below(f, 4);
    node->send_together &= choice != 0;
    node->in_order &= choice != 1;
    if (choice == 2 && node->cut_through_bytes)
        lower(&node->cut_through_bytes, step, 1);
    message->max_skew.value += choice == 3 ? step : 0;
}

/* Makes one thing easier, mostly by the least step. */
static void ease(forger *f, ttg_problem *problem, ttg_schedule *original, ttg_time cycle) {
    ttg_message *message = &problem->messages[below(f, problem->message_count)];
    ttg_link *link = &problem->links[below(f, problem->link_count)];
    ttg_time step = below(f, 2) ? 1 : 1 + below(f, (int)cycle);
    ttg_time *costs[] = {&problem->sync_window, &problem->precision, &link->delay,
                         &problem->nodes[link->to].delay, &message->release};
    int choice = below(f, TTG_COUNT(costs) + 9) - TTG_COUNT(costs);
    if (ttg_problem_has_new_rules(problem) && below(f, 2))
        ease_new_rule(f, &problem->nodes[link->to], message, step);
    else if (choice < 0)
        lower(costs[choice + TTG_COUNT(costs)], step, 0);
    else if (choice <= 1)
        lower(choice ? &message->wire_bytes : &problem->tick, step, 1);
    else if (choice == 2)
        link->speed_mbps += 1000;
    else if (choice == 3)
        message->deadline = ttg_min(message->deadline + step, message->period);
    else if (choice == 4 && message->max_latency != TTG_NEVER)
        message->max_latency += step;
    else if (choice == 5 && message->deadline == message->period)
        message->deadline = message->period *= 2;
    else if (choice == 6)
        message->route_length = 0;
    else if (choice == 7 && message->destination_count > 1 && message->route_length == 0)
        message->destination_count--;
    else if (original && original->entry_count > 0 && original->entries[0].hop_count > 0)
        original->entries[0].hop_count--;
    else if (original)
        original->entry_count = 0;
}

/* Moves the proof, with its plan, to an easier problem. */
static void offer_elsewhere(forger *f, ttg_proof proof, const ttg_plan *basis) {
    ttg_time cycle = f->tiny.instance->integration_cycle;
    ttg_problem *problem = ttg_problem_copy(f->tiny.problem);
    ttg_schedule *original = f->tiny.original ? ttg_schedule_copy(f->tiny.original) : NULL;
    problem->integration_cycle = cycle;
    for (int changes = 1 + below(f, 4); changes > 0; changes--)
        ease(f, problem, original, cycle);
    ck_assert(!ttg_problem_validate(problem, NULL));
    ttg_instance *instance = test_instance(problem, original);
    ttg_plan *plan = basis ? ttg_plan_create() : NULL;
    for (int m = 0; plan && m < instance->problem->message_count; m++)
        ck_assert(ttg_plan_add(plan, instance->problem, basis->placements.items[m].cycle,
                               ttg_plan_hops(basis, m), basis->placements.items[m].hop_count));
    if (!plan || ttg_verify_plan(instance, plan, NULL) == TTG_OK)
        offer(f, instance, plan, proof);
    ttg_plan_free(plan);
    ttg_instance_free(instance);
    ttg_schedule_free(original);
    ttg_problem_free(problem);
}

static ttg_proof *prove(const ttg_instance *instance, ttg_scope scope, const ttg_plan *plan) {
    ttg_time optimum = exhaustive_optimum(instance, scope, plan, NULL);
    ttg_question question = {instance, scope, plan,
                             .horizon = ttg_min(optimum - 1, instance->integration_cycle)};
    ttg_proof *proof = NULL;
    if (optimum != EXHAUSTIVE_GAVE_UP)
        ck_assert(ttg_decide(&question, &(ttg_budget){.work = 20000 * TTG_WORK_MS}, &proof, NULL) ==
                  TTG_NO);
    return proof;
}

static void forge(forger *f, ttg_scope scope, const ttg_plan *plan) {
    const ttg_instance *instance = f->tiny.instance;
    ttg_proof *proof = prove(instance, scope, plan);
    if (!proof)
        return;
    ttg_proof raised = *proof, widened = *proof;
    raised.bound++;
    widened.scope = scope == TTG_SCOPE_GLOBAL ? scope : scope - 1;
    offer(f, instance, plan, raised);
    offer(f, instance, plan, widened);
    for (int round = 0; round < ROUNDS; round++)
        offer_elsewhere(f, *proof, plan);
    ttg_proof_free(proof);
}

/* Any schedule, or NULL if there is none. */
static ttg_plan *some_plan(const ttg_instance *instance) {
    ttg_question any = {instance, .horizon = instance->integration_cycle};
    ttg_plan *plan = NULL;
    ttg_decide(&any, &(ttg_budget){.work = 20000 * TTG_WORK_MS}, NULL, &plan);
    return plan;
}

START_TEST(no_false_claim_is_accepted) {
    forger f = {.random = {(uint64_t)_i}};
    for (f.seed = _i * BATCH; f.seed < (_i + 1) * BATCH; f.seed++) {
        f.tiny = tiny_of_kind((uint64_t)f.seed, _i % 2 ? TINY_VERSION_2 : TINY_VERSION_1,
                              5 - _i % 2, true);
        ttg_plan *plan = some_plan(f.tiny.instance);
        for (ttg_scope scope = 0; scope < (plan ? TTG_SCOPES : 1); scope++)
            forge(&f, scope, plan);
        ttg_plan_free(plan);
        tiny_free(&f.tiny);
    }
    ck_assert_int_gt(f.true_accepted, 10 * BATCH);
    ck_assert_int_gt(f.false_rejected, 10 * BATCH);
}
END_TEST

START_TEST(no_part_of_a_certificate_is_accepted) {
    tiny_case tiny = tiny_seeded((uint64_t)_i, 5, true);
    ttg_plan *plan = some_plan(tiny.instance);
    ttg_proof *proof = prove(tiny.instance, TTG_SCOPE_GLOBAL, plan);
    blob whole = certify(tiny.instance, plan, proof);
    chk_verdict verdict;
    ck_assert_int_eq(judge(tiny.instance, whole, &verdict), CHK_ACCEPTED);
    for (size_t size = 1; size < whole.size; size++) {
        blob part = {memcpy(malloc(size), whole.bytes, size), size};
        ck_assert_int_eq(judge(tiny.instance, part, &verdict), CHK_BAD_INPUT);
        ASSERT_CONTAINS(verdict.reason, "truncated");
        free(part.bytes);
    }
    free(whole.bytes);
    ttg_proof_free(proof);
    ttg_plan_free(plan);
    tiny_free(&tiny);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("forgeries");
    TCase *tests = tcase_create("forgeries");
    tcase_set_timeout(tests, 300);
    tcase_add_loop_test(tests, no_false_claim_is_accepted, 0, BATCHES);
    tcase_add_loop_test(tests, no_part_of_a_certificate_is_accepted, 0, 3);
    suite_add_tcase(suite, tests);
    return suite;
}
