/* The steps of a refutation, read and checked one by one. */
#include "replay.h"

int chk_message_at(const replay *r, cursor *in) {
    return r->messages[chk_integer(in, "a message", 0, r->p->message_count - 1)];
}

int chk_link_at(const replay *r, cursor *in) {
    return r->links[chk_integer(in, "a link", 0, r->p->link_count - 1)];
}

/* A signature has a letter for each term: m and n are different messages, k and l links, r a link
 * or -1, # any other integer and [ a list. */
static void read_terms(const replay *r, cursor *in, const char *letter, int64_t count, terms *a) {
    REQUIRE(r, count == (int64_t)strlen(letter), "a fact or rule has too few or too many terms");
    for (int numbers = 0, lists = 0; *letter; letter++) {
        if (*letter == 'm' || *letter == 'n') {
            *(*letter == 'm' ? &a->m : &a->n) = chk_message_at(r, in);
            REQUIRE(r, *letter == 'm' || a->n != a->m, "the two messages must differ");
        } else if (*letter == 'r' && chk_peek(*in).value < 0) {
            a->l = (int)chk_integer(in, "a link", -1, -1);
        } else if (*letter == '#') {
            a->numbers[numbers++] = chk_integer(in, "a number", -BIG, BIG);
        } else if (*letter == '[') {
            a->lists[lists++] = *in; // NOLINT(clang-analyzer-core.NullDereference): no fact has one
            chk_skip(in, chk_list(in, "a rule's list", 0, BIG), 0);
        } else {
            *(*letter == 'k' ? &a->k : &a->l) = chk_link_at(r, in);
        }
    }
}

static terms read_fact(const replay *r, cursor *in) {
    static const char signatures[][4] = {"",   "ml", "ml", "ml#", "ml#", "m#",
                                         "m#", "mn", "mn", "mnl", "mnl"};
    int64_t length = chk_list(in, "a fact", 1, 4);
    terms fact = {.kind = (int)chk_integer(in, "a fact's kind", ABSURD, ENDS_AFTER)};
    read_terms(r, in, signatures[fact.kind], length - 1, &fact);
    return fact;
}

/* A case was refuted with facts that have stood ever since, so its suppositions cannot all hold. */
static bool repeats_case(replay *r, const terms *a) {
    REQUIRE(r, a->numbers[0] >= 0 && a->numbers[0] < r->case_count, "there is no such case yet");
    cursor in = {r->run, r->steps.at + r->cases[a->numbers[0]], r->steps.end};
    for (int64_t count = chk_list(&in, "a case's facts", 0, BIG); count > 0; count--) {
        terms fact = read_fact(r, &in);
        if (!chk_holds(r, &fact))
            return false;
    }
    return true;
}

static const struct {
    const char *name, *signature;
    rule *refutes;
} rules[] = {{"state", "", NULL},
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
             {"order", "mnl", chk_order},
             {"contention", "mnl", chk_contention},
             {"loop", "[", chk_loop},
             {"load", "l##[", chk_load},
             {"dual", "[[", chk_dual},
             {"symmetry", "###", chk_symmetry}};

/* If no schedule fits the denial of a fact, every schedule has the fact. */
static void infer(replay *r, cursor *in, int64_t length) {
    cursor lists[2];
    terms fact = read_fact(r, in), arguments = {.lists = lists};
    int64_t i = chk_integer(in, "a rule", 0, sizeof rules / sizeof *rules - 1);
    read_terms(r, in, rules[i].signature, length - 2, &arguments);
    mark before = chk_suppose(r);
    chk_deny(r, fact);
    REQUIRE(r, r->now.contradictory || (rules[i].refutes && rules[i].refutes(r, &arguments)),
            "the fact does not follow by the rule %s", rules[i].name);
    chk_withdraw(r, before);
    chk_add(r, &fact);
    r->run->verdict->inferences++;
}

static void refute_case(replay *r, cursor *in) {
    chk_integer(in, "a case's mark", 0, 0);
    if ((r->case_count & (r->case_count - 1)) == 0) /* the room doubles at each power of 2 */
        r->cases = chk_resize(r->run, r->cases, 2 * r->case_count + 1, sizeof *r->cases);
    r->cases[r->case_count] = (uint32_t)(in->at - r->steps.at);
    mark before = chk_suppose(r);
    for (int64_t count = chk_list(in, "a case's facts", 0, BIG); count > 0; count--) {
        terms fact = read_fact(r, in);
        chk_add(r, &fact);
    }
    for (int64_t i = 0, count = chk_list(in, "a case's inferences", 0, BIG); i < count; i++) {
        chk_locate(r->run, 2, "inferences", i);
        infer(r, in, chk_list(in, "an inference", 2, 6));
    }
    REQUIRE(r, r->now.contradictory, "the case ends without a contradiction");
    chk_withdraw(r, before);
    r->case_count++;
}

void chk_replay(replay *r, cursor in) {
    r->steps = in;
    r->case_count = 0;
    for (int64_t i = 0, count = chk_list(&in, "steps", 0, BIG); i < count; i++) {
        chk_locate(r->run, 1, "steps", i);
        int64_t length = chk_list(&in, "a step", 2, 6);
        if (length == 3 && chk_peek(in).type == INTEGER)
            refute_case(r, &in);
        else
            infer(r, &in, length);
    }
    REQUIRE(r, r->now.contradictory, "the steps end without a contradiction");
    r->run->verdict->cases += r->case_count;
}

replay chk_prepare(const chk_problem *p, cursor links, cursor messages) {
    replay r = {p->run, p, NEW(p, int, p->link_count), NEW(p, int, p->message_count), .stamp = 1};
    r.routed = NEW(p, bool, p->message_count);
    r.listed = NEW(p, int64_t, p->message_count);
    r.notes = NEW(p, link_note, p->link_count);
    r.visits = NEW(p, node_note, p->node_count);
    r.queue = NEW(p, int, p->node_count);
    chk_list(&links, "links", p->link_count, p->link_count);
    for (int i = 0; i < p->link_count; i++) {
        r.links[i] = chk_read_link(p, &links);
        REQUIRE(p, r.notes[r.links[i]].closed++ == 0, "links must name each link once");
    }
    chk_list(&messages, "messages", p->message_count, p->message_count);
    for (int i = 0; i < p->message_count; i++) {
        int m = r.messages[i] = FIND(p, message, chk_text(&messages, "a message"));
        REQUIRE(p, m >= 0 && r.listed[m]++ == 0, "messages must name each message once");
    }
    return r;
}
