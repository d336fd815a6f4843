/* libFuzzer's entry points for the harnesses of support/lottery.h. */
#include "support/lottery.h"
#include "support/mutators.h"

/* The first bytes choose the check and its settings, and the rest the problem. */
enum { HEADER = 32, INPUT_BYTES = 416 };

static void scale(ttg_time *time, int64_t factor) {
    *time *= *time == TTG_NEVER ? 1 : factor;
}

/* Multiplies the sizes, divides the speeds, and lengthens all times to match. */
static void magnify(tiny_case *tiny, int64_t larger, int64_t slower) {
    int64_t factor = larger * slower;
    ttg_problem *problem = tiny->problem;
    problem->max_wire_bytes *= larger;
    scale(&problem->integration_cycle, factor);
    scale(&problem->sync_window, factor);
    scale(&problem->precision, factor);
    scale(&problem->tick, problem->tick > 1 ? factor : 1);
    for (int n = 0; n < problem->node_count; n++) {
        scale(&problem->nodes[n].delay, factor);
        problem->nodes[n].cut_through_bytes *= larger;
    }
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
        scale(&m->max_skew.value, factor);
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

/* Gives nearly all times a common factor, which the solvers and the proofs exploit. Releases and
 * deadlines lie off that grid, and in some cases one other figure does. */
static void coarsen(tiny_case *tiny, ttg_random random) {
    enum { GRID = 6 };
    ttg_problem *problem = tiny->problem;
    magnify(tiny, GRID, 1);
    problem->tick = ttg_random_below(&random, 2) ? problem->tick : 1 + ttg_random_below(&random, 3);
    for (ttg_link *link = problem->links; link < problem->links + problem->link_count; link++)
        link->speed_mbps = link->speed_mbps < 8000 ? 4000 : 8000;
    for (ttg_message *m = problem->messages; m < problem->messages + problem->message_count; m++) {
        m->release = ttg_max(0, m->release - ttg_random_below(&random, GRID));
        m->deadline -= m->deadline < m->period && m->deadline > m->release + GRID
                           ? ttg_random_below(&random, GRID)
                           : 0;
    }
    ttg_message *message = &problem->messages[ttg_random_below(&random, problem->message_count)];
    int64_t *figures[] = {&problem->sync_window,    &problem->precision,
                          &problem->nodes[0].delay, &problem->links[0].delay,
                          &message->wire_bytes,     &message->max_latency,
                          &message->max_skew.value, &problem->nodes[0].cut_through_bytes};
    int odd = ttg_random_below(&random, 2 * TTG_COUNT(figures));
    if (odd < TTG_COUNT(figures) && *figures[odd] != TTG_NEVER)
        ++*figures[odd];
}

static void distort(tiny_case *tiny, int choice) {
    enum { MAGNIFY = 1, STRETCH_BY_32, STRETCH_BY_67, COARSEN, LAST = COARSEN + 2, OUT_OF = 16 };
    int how = choice % OUT_OF;
    if (how < MAGNIFY || how > LAST)
        return;
    tiny->problem->integration_cycle = tiny->instance->integration_cycle;
    ttg_instance_free(tiny->instance);
    if (how == MAGNIFY)
        magnify(tiny, 19997, 1000); /* to near the limit of the integration cycle */
    else if (how >= COARSEN)
        coarsen(tiny, (ttg_random){(uint64_t)(tiny->problem->integration_cycle * 256 + choice)});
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
    const fuzz_lot *lot = fuzz_harness.lots;
    for (int ticket = tiny_choose(&settings, 256); ticket >= lot->share; lot++)
        ticket -= lot->share;
    int distortion = tiny_choose(&settings, 256);
    bool old = tiny_choose(&settings, 3) == 0;
    tiny_case tiny = tiny_create(&choices, old ? TINY_VERSION_1 : TINY_VERSION_2,
                                 fuzz_harness.most_messages - (old ? 0 : 1), true);
    if (fuzz_harness.distorts)
        distort(&tiny, distortion);
    fuzz_show(tiny.problem, NULL, tiny.original);
    exhaustive_limit_steps(fuzz_harness.most_steps);
    specimen_check *check = tiny.instance->broken_pin ? fuzz_harness.broken_pin : lot->run;
    specimen t = {0};
    if (check && specimen_init(&t, tiny.instance, &settings))
        check(&t);
    else
        fuzz_passed_over++;
    specimen_free(&t);
    fuzz_show(NULL, NULL, NULL);
    tiny_free(&tiny);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    room = (size_t)ttg_min((int64_t)room, INPUT_BYTES);
    return fuzz_mutate_choices(data, size < room ? size : room, room, HEADER, &(ttg_random){seed});
}
