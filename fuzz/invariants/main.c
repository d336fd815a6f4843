/* Bytes become a tiny problem, and one part of the program is held against exhaustive search. */
#include "invariants/trial.h"
#include "support/mutators.h"

/* The first bytes choose the check and its settings, and the rest the problem. */
enum { HEADER = 32, INPUT_BYTES = 288, MOST_MESSAGES = 7 };

/* The shares add up to 256, one byte's worth; slow checks have small ones. */
static const struct {
    void (*run)(const trial *t);
    int share;
} checks[] = {{check_windows, 44},  {check_refuter, 48}, {check_prover, 40}, {check_dual, 20},
              {check_peak, 12},     {check_search, 24},  {check_greedy, 12}, {check_files, 12},
              {check_relation, 24}, {check_query, 10},   {check_descent, 2}, {check_solver, 8}};

static void scale(ttg_time *time, int64_t factor) {
    *time *= *time == TTG_NEVER ? 1 : factor;
}

/* Takes the times from a few bits to near the limit of the integration cycle. */
static void magnify(tiny_case *tiny) {
    const int64_t larger = 19997, slower = 1000, factor = larger * slower;
    ttg_problem *problem = tiny->problem;
    problem->max_wire_bytes *= larger;
    scale(&problem->integration_cycle, factor);
    scale(&problem->sync_window, factor);
    scale(&problem->precision, factor);
    scale(&problem->tick, problem->tick > 1 ? factor : 1);
    for (int n = 0; n < problem->node_count; n++)
        scale(&problem->nodes[n].delay, factor);
    for (ttg_link *link = problem->links; link < problem->links + problem->link_count; link++) {
        link->speed_mbps = ttg_ceil_div(link->speed_mbps, slower);
        scale(&link->delay, factor);
    }
    for (ttg_message *m = problem->messages; m < problem->messages + problem->message_count; m++) {
        m->wire_bytes *= larger;
        scale(&m->period, factor);
        scale(&m->release, factor);
        scale(&m->deadline, factor);
        scale(&m->max_latency, factor);
    }
    if (!tiny->original)
        return;
    scale(&tiny->original->integration_cycle, factor);
    for (int e = 0; e < tiny->original->entry_count; e++)
        for (int h = 0; h < tiny->original->entries[e].hop_count; h++)
            scale(&tiny->original->entries[e].hops[h].offset, factor);
}

/* Gives the last messages periods of about 64 cycles and more, where sets of cycles change form. */
static void stretch(ttg_problem *problem, int factor) {
    for (int m = problem->message_count - 1; m >= 0 && m >= problem->message_count - 2; m--) {
        ttg_message *message = &problem->messages[m];
        message->deadline *= message->deadline == message->period ? factor : 1;
        message->period *= factor;
    }
}

static void distort(tiny_case *tiny, int how) {
    enum { MAGNIFY = 1, STRETCH_BY_32, STRETCH_BY_67 };
    if (how < MAGNIFY || how > STRETCH_BY_67)
        return;
    tiny->problem->integration_cycle = tiny->instance->integration_cycle;
    ttg_instance_free(tiny->instance);
    if (how == MAGNIFY)
        magnify(tiny);
    else
        stretch(tiny->problem, how == STRETCH_BY_32 ? 32 : 67);
    ttg_error *error = NULL;
    REQUIRE(ttg_problem_validate(tiny->problem, &error) == TTG_OK &&
                !ttg_instance_create(tiny->problem, tiny->original, 0, &tiny->instance, &error),
            "a distorted problem is refused: %s", ttg_error_message(error));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < HEADER)
        return 0;
    tiny_choices settings = tiny_from_bytes(data, HEADER);
    tiny_choices choices = tiny_from_bytes(data + HEADER, size - HEADER);
    int which = 0;
    for (int lot = tiny_choose(&settings, 256); lot >= checks[which].share; which++)
        lot -= checks[which].share;
    tiny_case tiny = tiny_create(&choices, TINY_VERSION_1, MOST_MESSAGES, true);
    distort(&tiny, tiny_choose(&settings, 16));
    fuzz_show(tiny.problem, NULL, tiny.original);
    trial t;
    /* An instance with a broken pin is not for searching: only the solver may be given one. */
    if (trial_init(&t, tiny.instance, &settings))
        (tiny.instance->broken_pin ? check_solver : checks[which].run)(&t);
    trial_free(&t);
    fuzz_show(NULL, NULL, NULL);
    tiny_free(&tiny);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    room = (size_t)ttg_min((int64_t)room, INPUT_BYTES);
    return fuzz_mutate_choices(data, size < room ? size : room, room, HEADER, &(ttg_random){seed});
}
