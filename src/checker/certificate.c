/* The whole check: the inputs, the digests, the schedule, the refutations, and then the claims. */
#include "replay.h"

const char *const chk_scope_names[] = {"global", "fixed_routes", "fixed_routes_and_cycles", "none"};

/* From here on, a fault lies in this file and ends the run with this status. */
static const chk_file *turn_to(chk_run *run, const chk_file *file, chk_status status) {
    run->file = file->name;
    run->status = status;
    chk_locate(run, 0, NULL, 0);
    if (file->size == 0 || file->size > CHK_MAX_FILE_BYTES)
        chk_stop(run, CHK_BAD_INPUT, "the file is %s", file->size ? "over 256 MiB" : "empty");
    return file;
}

static chk_problem read_inputs(chk_run *run, const chk_file *problem, const chk_file *original) {
    chk_problem p;
    chk_schedule pins;
    if (original)
        pins = chk_read_schedule(chk_open(run, turn_to(run, original, CHK_BAD_INPUT)));
    chk_read_problem(&p, chk_open(run, turn_to(run, problem, CHK_BAD_INPUT)),
                     original ? &pins : NULL);
    chk_digest_problem(&p, run->verdict->problem_sha256);
    if (original) {
        turn_to(run, original, CHK_BAD_INPUT);
        chk_digest_schedule(&pins, run->verdict->original_sha256);
        chk_pin(&p, &pins);
    }
    return p;
}

static bool is_nil(const record *map, const char *key) {
    return chk_peek(chk_field(map, key)).type == NIL;
}

static void check_origin(const record *top, const char *problem, const char *original) {
    bool pinned = !is_nil(top, "original_sha256");
    REQUIRE(top, pinned == (*original != '\0'), "it was made with%s --original",
            pinned ? "" : "out");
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
static void check_refutations(const chk_problem *p, const record *top,
                              const chk_schedule *schedule) {
    static const char *const keys[] = {"scope", "bound_ns", "symmetry", "steps", NULL};
    replay r = chk_prepare(p, chk_field(top, "links"), chk_field(top, "messages"));
    int64_t *bounds = p->run->verdict->lower_bound_ns;
    cursor in = chk_field(top, "refutations");
    for (int64_t i = 0, count = chk_list(&in, "refutations", 0, 3); i < count; i++) {
        chk_locate(p->run, 0, "refutations", i);
        record map = chk_record(&in, keys, EXACT);
        chk_scope scope = CHK_GLOBAL;
        while (!chk_is(chk_name(&map, "scope"), chk_scope_names[scope]))
            REQUIRE(p, schedule && ++scope < CHK_NO_SCOPE, "its scope is not one that applies");
        r.horizon = chk_number(&map, "bound_ns", 0, BIG) - 1;
        chk_start(&r, scope, schedule);
        chk_read_symmetries(&r, chk_field(&map, "symmetry"), scope);
        chk_replay(&r, chk_field(&map, "steps"));
        for (; scope < CHK_NO_SCOPE; scope++)
            bounds[scope] = MAX(bounds[scope], r.horizon + 1);
    }
    chk_locate(p->run, 0, NULL, 0);
}

/* The certificate and its schedule must each claim just what has been shown. */
static void check_claims(const record *map, const chk_verdict *shown) {
    const char *const keys[] = {chk_scope_names[0], chk_scope_names[1], chk_scope_names[2], NULL};
    const char *proved = chk_scope_names[shown->proved];
    cursor in = chk_field(map, "lower_bound_ns");
    record claims = chk_record(&in, keys, EXACT);
    for (int s = 0; keys[s]; s++)
        REQUIRE(
            map, chk_number(&claims, keys[s], 0, shown->makespan_ns) == shown->lower_bound_ns[s],
            "the bound shown in the scope %s is %" PRId64 " ns", keys[s], shown->lower_bound_ns[s]);
    REQUIRE(map, chk_is(chk_name(map, "proved"), proved), "proved must be \"%s\"", proved);
}

static void check_feasible(const chk_problem *p, const record *top, chk_verdict *verdict) {
    cursor in = chk_field(top, "schedule"), after = in;
    REQUIRE(p, chk_peek(in).type == MAP, "it claims a schedule, but holds none");
    chk_skip(&after, 1, 0);
    chk_schedule schedule = chk_read_schedule((cursor){p->run, in.at, after.at});
    int64_t makespan = verdict->makespan_ns = chk_verify(p, &schedule);
    chk_digest_schedule(&schedule, verdict->schedule_sha256);
    check_refutations(p, top, &schedule);
    while (verdict->proved < CHK_NO_SCOPE && verdict->lower_bound_ns[verdict->proved] != makespan)
        verdict->proved++;
    check_claims(top, verdict);
    check_claims(&schedule.top, verdict);
}

/* No valid schedule has a makespan above the integration cycle, so to refute that refutes all. */
static void check_infeasible(const chk_problem *p, const record *top, chk_verdict *verdict) {
    REQUIRE(p,
            is_nil(top, "schedule") && is_nil(top, "lower_bound_ns") &&
                chk_is(chk_name(top, "proved"), "global"),
            "an infeasible problem has no schedule and no bounds, and proved is \"global\"");
    check_refutations(p, top, NULL);
    REQUIRE(p, verdict->lower_bound_ns[CHK_GLOBAL] > p->cycle_ns,
            "no refutation covers the whole cycle");
}

/* The jump returns only to this function and to `compare`. Neither reads anything afterwards. */
static void check(chk_run *run, const chk_file *problem, const chk_file *original,
                  const chk_file *certificate) {
    static const char *const keys[] = {"format",   "version",  "problem_sha256", "original_sha256",
                                       "feasible", "schedule", "lower_bound_ns", "proved",
                                       "links",    "messages", "refutations",    "producer",
                                       NULL};
    if (setjmp(run->exit))
        return;
    chk_verdict *verdict = run->verdict;
    chk_problem p = read_inputs(run, problem, original);
    const uint8_t *bytes = turn_to(run, certificate, CHK_REJECTED)->bytes;
    record top = chk_document((cursor){run, bytes, bytes + certificate->size}, "ttgap-certificate",
                              keys, EXACT);
    check_origin(&top, verdict->problem_sha256, verdict->original_sha256);
    verdict->cycle_ns = p.cycle_ns;
    verdict->feasible = chk_flag(&top, "feasible");
    (verdict->feasible ? check_feasible : check_infeasible)(&p, &top, verdict);
    run->status = CHK_ACCEPTED;
}

chk_status chk_check(const chk_file *problem, const chk_file *original, const chk_file *certificate,
                     chk_verdict *verdict) {
    chk_run run = {.verdict = memset(verdict, 0, sizeof *verdict)};
    check(&run, problem, original, certificate);
    chk_release(&run);
    return run.status;
}

static void compare(chk_run *run, const chk_file *file) {
    char digest[65];
    if (setjmp(run->exit))
        return;
    chk_schedule schedule = chk_read_schedule(chk_open(run, turn_to(run, file, CHK_BAD_INPUT)));
    chk_digest_schedule(&schedule, digest);
    if (strcmp(digest, run->verdict->schedule_sha256) != 0)
        chk_stop(run, CHK_REJECTED, "the certificate does not hold this schedule");
    run->status = CHK_ACCEPTED;
}

chk_status chk_compare(const chk_file *schedule, chk_verdict *verdict) {
    chk_run run = {.verdict = verdict};
    compare(&run, schedule);
    chk_release(&run);
    return run.status;
}
