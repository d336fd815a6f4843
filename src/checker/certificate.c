/* The whole check: the inputs, the digests, the schedule, the refutations, and then the claims. */
#include "rules.h"

#include <inttypes.h>
#include <string.h>

const char *const chk_scope_names[] = {"global", "fixed_routes", "fixed_routes_and_cycles", "none"};

static void turn_to(chk_run *run, const chk_file *file, chk_status blame) {
    run->file = file->name;
    run->blame = blame;
    chk_locate(run, 0, NULL, 0);
}

static void read_inputs(chk_run *run, const chk_file *file, const chk_file *original_file,
                        chk_problem *problem) {
    chk_schedule original;
    if (original_file) {
        turn_to(run, original_file, CHK_BAD_INPUT);
        chk_read_schedule(chk_open(run, original_file), false, &original);
        chk_digest_original(&original, run->verdict->original_sha256);
    }
    turn_to(run, file, CHK_BAD_INPUT);
    chk_read_problem(chk_open(run, file), original_file ? &original : NULL, problem);
    chk_digest_problem(problem, run->verdict->problem_sha256);
    run->verdict->cycle_ns = problem->cycle_ns;
    if (original_file) {
        turn_to(run, original_file, CHK_BAD_INPUT);
        run->verdict->dropped_pins = chk_pin(problem, &original);
    }
}

static bool is_nil(const chk_record *record, const char *key) {
    return chk_peek(chk_field(record, key)) == CHK_NIL;
}

static void check_origin(const chk_record *top, const chk_verdict *verdict) {
    chk_run *run = top->run;
    bool has_original = verdict->original_sha256[0];
    CHK_REQUIRE(run, is_nil(top, "original_sha256") != has_original,
                has_original ? "it was made without an original; leave out --original"
                             : "it was made with an original; give that with --original");
    CHK_REQUIRE(run,
                !has_original ||
                    chk_is(chk_text_field(top, "original_sha256"), verdict->original_sha256),
                "it was made for another original");
    CHK_REQUIRE(run, chk_is(chk_text_field(top, "problem_sha256"), verdict->problem_sha256),
                "it was made for another problem");
    chk_cursor producer = chk_field(top, "producer");
    chk_token map = chk_next(&producer);
    CHK_REQUIRE(run, map.type == CHK_MAP, "producer must be a map");
    for (int64_t i = 0; i < 2 * map.value; i++)
        chk_text(&producer, "each key and value of producer");
}

static chk_scope read_scope(const chk_record *record, const char *key) {
    chk_name name = chk_text_field(record, key);
    for (chk_scope scope = CHK_GLOBAL; scope <= CHK_NO_SCOPE; scope++)
        if (chk_is(name, chk_scope_names[scope]))
            return scope;
    CHK_FAIL(record->run, "\"%.*s\" is not a scope", CHK_SHOW(name));
}

/* Raises the verdict's bounds to what the refutations show. `schedule` is NULL without one. */
static void check_refutations(const chk_problem *problem, const chk_record *top,
                              const chk_schedule *schedule) {
    static const char *const keys[] = {"scope", "bound_ns", "symmetry", "steps", NULL};
    chk_run *run = problem->run;
    chk_replay replay;
    chk_prepare(&replay, problem, chk_field(top, "links"), chk_field(top, "messages"));
    chk_cursor list = chk_field(top, "refutations");
    int64_t count = chk_list(&list, "refutations", 0, 3);
    for (int64_t i = 0; i < count; i++) {
        chk_record refutation;
        chk_locate(run, 0, "refutations", i);
        chk_read_record(&list, keys, CHK_EXACT, &refutation);
        chk_scope scope = read_scope(&refutation, "scope");
        CHK_REQUIRE(run, scope == CHK_GLOBAL || (schedule && scope != CHK_NO_SCOPE),
                    "its scope cannot be \"%s\"", chk_scope_names[scope]);
        int64_t bound = chk_number(&refutation, "bound_ns", 0, CHK_HUGE);
        replay.horizon = bound - 1;
        chk_start(&replay.state, problem, scope, schedule);
        chk_read_symmetries(&replay, chk_field(&refutation, "symmetry"), scope);
        chk_replay_steps(&replay, chk_field(&refutation, "steps"));
        for (; scope < CHK_NO_SCOPE; scope++)
            run->verdict->lower_bound_ns[scope] =
                chk_max(run->verdict->lower_bound_ns[scope], bound);
    }
    chk_locate(run, 0, NULL, 0);
}

/* The certificate and its schedule must each claim just what has been shown. */
static void check_claims(const chk_record *record, const char *whose, const chk_verdict *verdict) {
    const char *const keys[] = {chk_scope_names[0], chk_scope_names[1], chk_scope_names[2], NULL};
    chk_cursor cursor = chk_field(record, "lower_bound_ns");
    chk_record bounds;
    chk_read_record(&cursor, keys, CHK_EXACT, &bounds);
    for (chk_scope scope = CHK_GLOBAL; scope < CHK_NO_SCOPE; scope++) {
        int64_t claimed = chk_number(&bounds, keys[scope], 0, verdict->makespan_ns);
        CHK_REQUIRE(record->run, claimed == verdict->lower_bound_ns[scope],
                    "the %s claims %" PRId64
                    " ns in the scope %s, but the refutations show %" PRId64 " ns",
                    whose, claimed, keys[scope], verdict->lower_bound_ns[scope]);
    }
    CHK_REQUIRE(record->run, read_scope(record, "proved") == verdict->proved,
                "the %s must give proved as \"%s\"", whose, chk_scope_names[verdict->proved]);
}

static void check_feasible(const chk_problem *problem, const chk_record *top,
                           chk_verdict *verdict) {
    chk_cursor embedded = chk_field(top, "schedule"), after = embedded;
    chk_skip(&after, 0);
    embedded.end = after.at;
    CHK_REQUIRE(top->run, chk_peek(embedded) == CHK_MAP, "it claims a schedule, but holds none");
    chk_schedule schedule;
    chk_read_schedule(embedded, true, &schedule);
    verdict->makespan_ns = chk_verify(problem, &schedule);
    check_refutations(problem, top, &schedule);
    verdict->proved = CHK_GLOBAL;
    while (verdict->proved < CHK_NO_SCOPE &&
           verdict->lower_bound_ns[verdict->proved] != verdict->makespan_ns)
        verdict->proved++;
    check_claims(top, "certificate", verdict);
    check_claims(&schedule.record, "schedule", verdict);
}

/* No valid schedule has a makespan above the integration cycle, so to refute that refutes all. */
static void check_infeasible(const chk_problem *problem, const chk_record *top,
                             chk_verdict *verdict) {
    CHK_REQUIRE(top->run,
                is_nil(top, "schedule") && is_nil(top, "lower_bound_ns") &&
                    read_scope(top, "proved") == CHK_GLOBAL,
                "an infeasible problem has no schedule and no bounds, and proved is \"global\"");
    check_refutations(problem, top, NULL);
    CHK_REQUIRE(top->run, verdict->lower_bound_ns[CHK_GLOBAL] > problem->cycle_ns,
                "no refutation covers the whole integration cycle");
    verdict->proved = CHK_GLOBAL;
}

static void check(chk_run *run, const chk_file *problem_file, const chk_file *original,
                  const chk_file *certificate) {
    static const char *const keys[] = {"format",   "version",  "problem_sha256", "original_sha256",
                                       "feasible", "schedule", "lower_bound_ns", "proved",
                                       "links",    "messages", "refutations",    "producer",
                                       NULL};
    chk_problem problem;
    chk_record top;
    read_inputs(run, problem_file, original, &problem);
    turn_to(run, certificate, CHK_REJECTED);
    if (certificate->size == 0 || certificate->size > CHK_MAX_CERTIFICATE_BYTES)
        chk_stop(run, CHK_BAD_INPUT,
                 certificate->size ? "the file is over the limit of 256 MiB" : "the file is empty");
    const uint8_t *bytes = certificate->bytes;
    chk_read_document((chk_cursor){run, bytes, bytes + certificate->size}, "ttgap-certificate",
                      keys, CHK_EXACT, &top);
    check_origin(&top, run->verdict);
    run->verdict->feasible = chk_flag_field(&top, "feasible");
    (run->verdict->feasible ? check_feasible : check_infeasible)(&problem, &top, run->verdict);
    run->status = CHK_ACCEPTED;
}

/* Apart from its caller, so that the jump leaves no local variable in doubt. */
__attribute__((noinline)) static void guard(chk_run *run, const chk_file *problem,
                                            const chk_file *original, const chk_file *certificate) {
    if (setjmp(run->exit) == 0)
        check(run, problem, original, certificate);
}

chk_status chk_check(const chk_file *problem, const chk_file *original, const chk_file *certificate,
                     chk_verdict *verdict) {
    chk_run run = {.status = CHK_FAILURE, .verdict = verdict};
    memset(verdict, 0, sizeof *verdict);
    guard(&run, problem, original, certificate);
    chk_release(&run);
    return run.status;
}
