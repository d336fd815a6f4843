/* The whole check: the inputs, the digests, the schedule, the refutations, and then the claims. */
#include "replay.h"

const char *const chk_scope_names[] = {"global", "fixed_routes", "fixed_routes_and_cycles", "none"};

/* From here on, a fault lies in this file and ends the run with this status. */
static const chk_file *turn_to(chk_run *run, const chk_file *file, chk_status status, size_t most) {
    run->file = file->name;
    run->status = status;
    chk_locate(run, 0, NULL, 0);
    if (file->size == 0 || file->size > most)
        chk_stop(run, CHK_BAD_INPUT, file->size ? "it is over %zu MiB" : "it is empty", most >> 20);
    return file;
}

static cursor open_input(chk_run *run, const chk_file *file) {
    return chk_open(run, turn_to(run, file, CHK_BAD_INPUT, CHK_MAX_FILE_BYTES));
}

static chk_problem read_inputs(chk_run *run, const chk_file *problem, const chk_file *original) {
    chk_problem p;
    chk_schedule pins =
        original->name ? chk_read_schedule(open_input(run, original)) : (chk_schedule){0};
    chk_read_problem(&p, open_input(run, problem), original->name ? &pins : NULL);
    chk_digest_problem(&p, run->verdict->problem_sha256);
    if (original->name) {
        turn_to(run, original, CHK_BAD_INPUT, CHK_MAX_FILE_BYTES);
        chk_digest_schedule(&pins, run->verdict->original_sha256);
        chk_pin(&p, &pins);
    }
    return p;
}

#define IS_NIL(map, key) (chk_peek(chk_field(map, key)).type == NIL)

static void check_origin(const record *top, const char *problem, const char *original) {
    bool pinned = !IS_NIL(top, "original_sha256");
    REQUIRE(top, pinned != !*original, "it was made with%s --original", pinned ? "" : "out");
    REQUIRE(top, !pinned || chk_is(chk_name(top, "original_sha256"), original),
            "it is for another original");
    REQUIRE(top, chk_is(chk_name(top, "problem_sha256"), problem), "it is for another problem");
    cursor in = chk_field(top, "producer");
    token map = chk_next(&in);
    REQUIRE(top, map.type == MAP, "producer must be a map");
    for (int64_t i = 0; i < 2 * map.value; i++)
        chk_text(&in, "each key and value of producer");
}

/* Raises the bounds to what the refutations show. Without a schedule, only one scope exists. */
static void check_refutations(const chk_problem *p, const record *top, const chk_entry *schedule) {
    replay r = chk_prepare(p, chk_field(top, "links"), chk_field(top, "messages"));
    int64_t *bounds = p->run->verdict->lower_bound_ns;
    cursor in = chk_field(top, "refutations");
    for (int64_t i = 0, count = chk_list(&in, "refutations", 0, 3); i < count; i++) {
        chk_locate(p->run, 0, "refutations", i);
        record map = chk_record(&in, "scope bound_ns symmetry steps | grid_ns", EXACT);
        chk_scope scope = CHK_GLOBAL;
        while (!chk_is(chk_name(&map, "scope"), chk_scope_names[scope]))
            REQUIRE(p, schedule && ++scope < CHK_NO_SCOPE, "its scope is not one that applies");
        r.horizon = chk_number(&map, "bound_ns", 0, BIG) - 1;
        chk_coarsen(&r, p, chk_option(&map, "grid_ns", 1, MAX_CYCLE, p->tick));
        chk_start(&r, scope, schedule);
        chk_read_symmetries(&r, chk_field(&map, "symmetry"), scope);
        chk_replay(&r, chk_field(&map, "steps"));
        for (; scope < CHK_NO_SCOPE; scope++)
            bounds[scope] = MAX(bounds[scope], r.horizon + 1);
    }
    chk_locate(p->run, 0, NULL, 0);
}

/* The certificate and its schedule must each claim just what has been shown. A schedule that is
 * delivered beside it may claim less, or nothing. */
static void check_claims(const record *map, const chk_verdict *shown, bool may_claim_less) {
    const member *bounds = chk_member(map, "lower_bound_ns", !may_claim_less);
    cursor in = bounds ? bounds->value : (cursor){0};
    record claims = {.run = map->run};
    if (bounds)
        claims = chk_record(&in, "global fixed_routes fixed_routes_and_cycles", EXACT);
    for (int s = 0; s < CHK_NO_SCOPE; s++) {
        const member *claim = chk_member(&claims, chk_scope_names[s], !may_claim_less);
        wide bound = claim && bounds ? chk_whole(claim->value, bounds->scale) : 0,
             most = shown->lower_bound_ns[s];
        REQUIRE(map, bound >= (may_claim_less ? 0 : most) && bound <= MIN(most, shown->makespan_ns),
                "lower_bound_ns: the bound shown in the scope %s is %" PRId64 " ns",
                chk_scope_names[s], shown->lower_bound_ns[s]);
    }
    bool holds = !chk_member(map, "proved", !may_claim_less);
    for (chk_scope s = shown->proved;
         !holds && s <= (may_claim_less ? CHK_NO_SCOPE : shown->proved); s++)
        holds = chk_is(chk_name(map, "proved"), chk_scope_names[s]);
    REQUIRE(map, holds, "proved must be \"%s\"", chk_scope_names[shown->proved]);
}

static void check_feasible(const chk_problem *p, const record *top, chk_verdict *verdict) {
    cursor in = chk_field(top, "schedule"), after = in;
    REQUIRE(p, chk_peek(in).type == MAP, "it claims a schedule, but holds none");
    chk_skip(&after, 1, 0);
    chk_schedule schedule = chk_read_schedule((cursor){p->run, in.at, .end = after.at});
    chk_digest_schedule(&schedule, verdict->schedule_sha256);
    check_refutations(p, top, chk_verify(p, &schedule));
    int64_t makespan = verdict->makespan_ns;
    while (verdict->proved < CHK_NO_SCOPE && verdict->lower_bound_ns[verdict->proved] != makespan)
        verdict->proved++;
    check_claims(top, verdict, false);
    check_claims(&schedule.top, verdict, false);
}

/* No valid schedule has a makespan above the integration cycle, so to refute that refutes all. */
static void check_infeasible(const chk_problem *p, const record *top, chk_verdict *verdict) {
    bool is_bare = IS_NIL(top, "schedule") && IS_NIL(top, "lower_bound_ns");
    REQUIRE(p, is_bare && chk_is(chk_name(top, "proved"), "global"),
            "an infeasible problem has no schedule and no bounds, and proved is \"global\"");
    check_refutations(p, top, NULL);
    REQUIRE(p, verdict->lower_bound_ns[CHK_GLOBAL] > p->cycle_ns,
            "no refutation covers the whole cycle");
}

static void check_delivered(const chk_problem *p, const chk_file *file, const chk_verdict *shown) {
    char digest[65];
    chk_schedule schedule = chk_read_schedule(open_input(p->run, file));
    p->run->status = CHK_REJECTED;
    chk_digest_schedule(&schedule, digest);
    REQUIRE(p, !strcmp(digest, shown->schedule_sha256),
            "the certificate does not hold this schedule");
    chk_verify(p, &schedule);
    check_claims(&schedule.top, shown, true);
}

/* The jump returns only to this function, which reads nothing afterwards. */
void chk_confirm(chk_run *run, const chk_file files[FILES]) {
    if (setjmp(run->exit))
        return;
    chk_verdict *verdict = run->verdict;
    chk_problem p = read_inputs(run, &files[PROBLEM_FILE], &files[ORIGINAL_FILE]);
    const chk_file *file = &files[CERTIFICATE_FILE];
    const uint8_t *bytes = turn_to(run, file, CHK_REJECTED, CHK_MAX_CERTIFICATE_BYTES)->bytes;
    record top = chk_document((cursor){run, bytes, .end = bytes + file->size}, "ttgap-certificate",
                              "format version problem_sha256 original_sha256 feasible schedule "
                              "lower_bound_ns proved links messages refutations producer",
                              EXACT);
    check_origin(&top, verdict->problem_sha256, verdict->original_sha256);
    verdict->cycle_ns = p.cycle_ns;
    chk_member(&top, "feasible", true);
    verdict->feasible = chk_flag(&top, "feasible", false);
    (verdict->feasible ? check_feasible : check_infeasible)(&p, &top, verdict);
    if (files[SCHEDULE_FILE].name)
        check_delivered(&p, &files[SCHEDULE_FILE], verdict);
    run->status = CHK_ACCEPTED;
}

chk_status chk_check(const chk_file *problem, const chk_file *original, const chk_file *certificate,
                     chk_verdict *verdict) {
    chk_run run = {.verdict = memset(verdict, 0, sizeof *verdict)};
    chk_file files[FILES] = {*problem, *certificate, original ? *original : (chk_file){0}};
    chk_confirm(&run, files);
    chk_release(&run);
    return run.status;
}
