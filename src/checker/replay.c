/* The steps of a refutation, read and checked one by one. */
#include "rules.h"

#include <string.h>

/* A signature has a letter for each integer or list that follows: m and n are different messages,
 * k and l links, r a link or -1, # any other integer and [ a list. */
static void read_arguments(const chk_replay *replay, chk_cursor *cursor, const char *signature,
                           int64_t count, chk_arguments *a) {
    int numbers = 0, lists = 0;
    CHK_REQUIRE(replay->run, count == (int64_t)strlen(signature),
                "a fact or rule has the wrong number of arguments");
    for (; *signature; signature++) {
        if (*signature == 'm') {
            a->m = chk_message_at(replay, cursor);
        } else if (*signature == 'n') {
            a->n = chk_message_at(replay, cursor);
            CHK_REQUIRE(replay->run, a->n != a->m, "the two messages must differ");
        } else if (*signature == 'k' || *signature == 'l') {
            *(*signature == 'k' ? &a->k : &a->l) = chk_link_at(replay, cursor);
        } else if (*signature == 'r') {
            int64_t place = chk_integer(cursor, "a link", -1, replay->problem->link_count - 1);
            a->l = place < 0 ? -1 : replay->links[place];
        } else if (*signature == '#') {
            a->numbers[numbers++] = chk_integer(cursor, "a number", -CHK_HUGE, CHK_HUGE);
        } else {
            CHK_REQUIRE(replay->run, chk_peek(*cursor) == CHK_LIST, "the rule takes a list");
            a->lists[lists++] = *cursor;
            chk_skip(cursor, 0);
        }
    }
}

static chk_fact read_fact(const chk_replay *replay, chk_cursor *cursor) {
    static const char *const signatures[] = {"",   "ml", "ml", "ml#", "ml#", "m#",
                                             "m#", "mn", "mn", "mnl", "mnl"};
    int64_t length = chk_list(cursor, "a fact", 1, 4);
    chk_kind kind = (chk_kind)chk_integer(cursor, "a fact's kind", CHK_FALSE, CHK_ENDS_AFTER);
    chk_arguments a = {0};
    read_arguments(replay, cursor, signatures[kind], length - 1, &a);
    return (chk_fact){kind, a.m, a.n, a.l, a.numbers[0]};
}

static bool never(chk_replay *replay, const chk_arguments *a) {
    (void)replay;
    (void)a;
    return false;
}

/* A case was refuted with facts that have stood ever since, so its suppositions cannot all hold. */
static bool repeats_case(chk_replay *replay, const chk_arguments *a) {
    if (a->numbers[0] < 0 || a->numbers[0] >= replay->case_count)
        return false;
    chk_cursor facts = replay->steps;
    facts.at += replay->cases[a->numbers[0]];
    for (int64_t count = chk_list(&facts, "a case's facts", 0, CHK_HUGE); count > 0; count--)
        if (!chk_holds(&replay->state, read_fact(replay, &facts)))
            return false;
    return true;
}

static const struct {
    const char *name, *signature;
    chk_rule *refutes;
} rules[] = {
    {"state", "", never},
    {"case", "#", repeats_case},
    {"window", "ml", chk_window},
    {"parent", "ml", chk_parent},
    {"child", "ml", chk_child},
    {"forward", "mkl", chk_forward},
    {"merge", "mkl", chk_merge},
    {"reach", "mr", chk_reach},
    {"latency", "mkl", chk_latency},
    {"transit", "ml", chk_transit},
    {"cycles", "mn", chk_cycles},
    {"order", "mnl", chk_precedence},
    {"contention", "mnl", chk_contention},
    {"loop", "[", chk_loop},
    {"load", "l##[", chk_load},
    {"dual", "[[", chk_dual},
    {"symmetry", "###", chk_symmetric},
};

/* If no schedule fits the denial of a fact, every schedule has the fact. */
static void infer(chk_replay *replay, chk_cursor *cursor, int64_t length) {
    chk_state *state = &replay->state;
    chk_fact fact = read_fact(replay, cursor);
    int64_t rule = chk_integer(cursor, "a rule", 0, sizeof rules / sizeof *rules - 1);
    chk_arguments arguments;
    read_arguments(replay, cursor, rules[rule].signature, length - 2, &arguments);
    chk_mark before = state->now;
    chk_deny(state, fact);
    CHK_REQUIRE(replay->run, state->now.contradictory || rules[rule].refutes(replay, &arguments),
                "the fact does not follow by the rule %s", rules[rule].name);
    chk_undo(state, before);
    chk_add(state, fact);
    replay->run->verdict->inferences++;
}

static void refute_case(chk_replay *replay, chk_cursor *cursor) {
    chk_integer(cursor, "a case's mark", 0, 0);
    uint32_t facts = (uint32_t)(cursor->at - replay->steps.at);
    chk_mark before = replay->state.now;
    for (int64_t count = chk_list(cursor, "a case's facts", 0, CHK_HUGE); count > 0; count--)
        chk_add(&replay->state, read_fact(replay, cursor));
    int64_t count = chk_list(cursor, "a case's inferences", 0, CHK_HUGE);
    for (int64_t i = 0; i < count; i++) {
        chk_locate(replay->run, 2, "inferences", i);
        infer(replay, cursor, chk_list(cursor, "an inference", 2, 6));
    }
    chk_locate(replay->run, 2, NULL, 0);
    CHK_REQUIRE(replay->run, replay->state.now.contradictory,
                "the case ends without a contradiction");
    chk_undo(&replay->state, before);
    if (replay->case_count == replay->case_room) {
        replay->case_room = 2 * replay->case_room + 64;
        replay->cases = chk_resize(replay->run, replay->cases, replay->case_room, sizeof facts);
    }
    replay->cases[replay->case_count++] = facts;
    replay->run->verdict->cases++;
}

void chk_replay_steps(chk_replay *replay, chk_cursor steps) {
    replay->steps = steps;
    replay->case_count = 0;
    int64_t count = chk_list(&steps, "steps", 0, CHK_HUGE);
    for (int64_t i = 0; i < count; i++) {
        chk_locate(replay->run, 1, "steps", i);
        int64_t length = chk_list(&steps, "a step", 2, 6);
        if (length == 3 && chk_peek(steps) == CHK_INTEGER)
            refute_case(replay, &steps);
        else
            infer(replay, &steps, length);
        chk_commit(&replay->state);
    }
    chk_locate(replay->run, 1, NULL, 0);
    CHK_REQUIRE(replay->run, replay->state.now.contradictory,
                "the steps end without a contradiction");
}

void chk_prepare(chk_replay *replay, const chk_problem *problem, chk_cursor links,
                 chk_cursor messages) {
    chk_run *run = problem->run;
    *replay = (chk_replay){.run = run, .problem = problem, .stamp = 1};
    replay->links = chk_allocate(run, problem->link_count, sizeof(int));
    replay->notes = chk_allocate(run, problem->link_count, sizeof(chk_link_note));
    replay->messages = chk_allocate(run, problem->message_count, sizeof(int));
    replay->listed = chk_allocate(run, problem->message_count, sizeof(int64_t));
    replay->visits = chk_allocate(run, problem->node_count, sizeof(chk_visit));
    replay->queue = chk_allocate(run, problem->node_count, sizeof(int));
    chk_list(&links, "links", problem->link_count, problem->link_count);
    for (int i = 0; i < problem->link_count; i++) {
        int l = replay->links[i] = chk_read_link(problem, &links);
        CHK_REQUIRE(run, !replay->notes[l].closed++, "links must name each link once");
    }
    chk_list(&messages, "messages", problem->message_count, problem->message_count);
    for (int i = 0; i < problem->message_count; i++) {
        int m = replay->messages[i] = chk_find_message(problem, chk_text(&messages, "a message"));
        CHK_REQUIRE(run, m >= 0 && !replay->listed[m]++, "messages must name each message once");
    }
}
