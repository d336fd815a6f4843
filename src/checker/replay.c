/* The steps of a refutation, read and checked one by one. */
#include "replay.h"

int chk_message_at(const replay *r, cursor *in) {
    return r->messages[chk_integer(in, "a message", 0, r->p->message_count - 1)];
}

int chk_link_at(const replay *r, cursor *in) {
    return r->links[chk_integer(in, "a link", 0, r->p->link_count - 1)];
}

/* A signature has a letter for each term: m and n are different messages, j, k and l links, r a
 * link or -1, # any other integer and [ a list. */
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
            *(*letter == 'j' ? &a->j : *letter == 'k' ? &a->k : &a->l) = chk_link_at(r, in);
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
    int64_t number = r->first_case + a->numbers[0];
    REQUIRE(r, a->numbers[0] >= 0 && number < r->case_count, "there is no such case yet");
    cursor in = r->steps;
    in.at += r->cases[number];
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
             {"symmetry", "###", chk_symmetry},
             {"separate", "mknl", chk_separate},
             {"skew", "mknl", chk_skew},
             {"together", "mkl", chk_together},
             {"queue", "mknjl", chk_queue}};
enum { RULES_OF_VERSION_1 = 17, RULES = sizeof rules / sizeof *rules };

/* If no schedule fits the denial of a fact, every schedule has the fact. */
static void infer(replay *r, cursor *in, int64_t length) {
    cursor lists[2];
    terms fact = read_fact(r, in), arguments = {.lists = lists};
    int64_t i = chk_integer(in, "a rule", 0, (in->version < 2 ? RULES_OF_VERSION_1 : RULES) - 1);
    read_terms(r, in, rules[i].signature, length - 2, &arguments);
    mark before = chk_suppose(r);
    chk_deny(r, fact);
    REQUIRE(r, r->now.contradictory || (rules[i].refutes && rules[i].refutes(r, &arguments)),
            "the fact does not follow by the rule %s", rules[i].name);
    chk_withdraw(r, before);
    chk_add(r, &fact);
    r->run->verdict->inferences++;
}

/* What a list of steps may hold besides inferences. The first two are also their marks. */
enum { NEITHER = -1, CASES, LEMMAS };
static void follow(replay *r, cursor *in, int depth, int allowed);

/* A lemma is a case that has cases of its own. They rest on its facts, so they end with it. */
static void refute_case(replay *r, cursor *in, int depth, int allowed) {
    bool is_lemma = chk_integer(in, "a case's mark", CASES, allowed) == LEMMAS;
    int64_t number = r->case_count, first_case = r->first_case, place = in->at - r->steps.at;
    mark before = chk_suppose(r);
    for (int64_t count = chk_list(in, "a case's facts", 0, BIG); count > 0; count--) {
        terms fact = read_fact(r, in);
        chk_add(r, &fact);
    }
    r->first_case = is_lemma ? number : first_case;
    follow(r, in, depth + 1, is_lemma ? CASES : NEITHER);
    REQUIRE(r, r->now.contradictory, "the case ends without a contradiction");
    chk_withdraw(r, before);
    r->first_case = first_case;
    r->cases = chk_grow(r->run, r->cases, r->run->verdict->cases++, sizeof *r->cases);
    r->cases[number] = (uint32_t)place;
    r->case_count = number + 1;
}

static void follow(replay *r, cursor *in, int depth, int allowed) {
    const char *name = allowed == NEITHER ? "inferences" : "steps";
    for (int64_t i = 0, count = chk_list(in, name, 0, BIG); i < count; i++) {
        chk_locate(r->run, depth, name, i);
        int64_t length = chk_list(in, "a step", 2, 7);
        if (allowed != NEITHER && length == 3 && chk_peek(*in).type == INTEGER)
            refute_case(r, in, depth, allowed);
        else
            infer(r, in, length);
    }
}

void chk_replay(replay *r, cursor in) {
    r->steps = in;
    r->case_count = 0;
    follow(r, &in, 1, in.version < 2 ? CASES : LEMMAS);
    REQUIRE(r, r->now.contradictory, "the steps end without a contradiction");
}

replay chk_prepare(const chk_problem *p, cursor links, cursor messages) {
    replay r = {p->run, NEW(p, chk_problem, 1), NEW(p, int, p->link_count),
                NEW(p, int, p->message_count), .stamp = 1};
    *r.p = *p;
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
        bool is_pair = messages.version > 1 && chk_list(&messages, "a message's copy", 2, 2);
        text name = chk_text(&messages, "a message");
        int64_t copy = is_pair ? chk_integer(&messages, "a copy", 0, MAX_COPIES - 1) : 0;
        int m = r.messages[i] = chk_find_copy(p, name, copy);
        REQUIRE(p, m >= 0 && r.listed[m]++ == 0, "messages must name each message once");
    }
    return r;
}
