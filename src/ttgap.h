/* libttgap: time-triggered Ethernet schedules with the largest gap, and proofs of it.
 *
 * Types are opaque and options are set by call, so programs keep working across releases.
 * Times are whole nanoseconds. A call that can fail returns a status and, where `error` is not
 * NULL, stores an error there for the caller to free. Every *_free accepts NULL. A returned const
 * pointer lives as long as the object it came from. Distinct objects may be used on distinct
 * threads. */
#ifndef TTGAP_H
#define TTGAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

const char *ttg_version(void);

/* ---- Errors ---- */

/* The values are the command line's exit codes. */
typedef enum {
    TTG_OK = 0,
    TTG_NO = 1,        /* the answer is no: infeasible, invalid */
    TTG_BAD_INPUT = 2, /* bad usage or input */
    TTG_UNKNOWN = 3,   /* no answer within the limits */
    TTG_FAILURE = 4    /* memory, disk, or a result that failed its own check */
} ttg_status;

typedef struct ttg_error ttg_error;

ttg_status ttg_error_status(const ttg_error *error);
const char *ttg_error_message(const ttg_error *error);
void ttg_error_free(ttg_error *error);

/* ---- Problems and schedules ---- */

typedef struct ttg_problem ttg_problem;
typedef struct ttg_schedule ttg_schedule;

typedef enum { TTG_JSON = 0, TTG_MSGPACK = 1 } ttg_format;

/* Which rival schedules a lower bound covers, from the widest to the narrowest. */
typedef enum {
    TTG_SCOPE_GLOBAL = 0,
    TTG_SCOPE_FIXED_ROUTES = 1,
    TTG_SCOPE_FIXED_ROUTES_AND_CYCLES = 2,
    TTG_SCOPE_NONE = 3
} ttg_scope;

/* Readers tell JSON from MessagePack by content. Writers choose MessagePack for a path that ends
 * in .msgpack, and replace the file atomically. Encoded bytes are the caller's to free(). */
ttg_status ttg_problem_read(const char *path, ttg_problem **problem, ttg_error **error);
ttg_status ttg_problem_parse(const void *bytes, size_t size, ttg_problem **problem,
                             ttg_error **error);
ttg_status ttg_problem_write(const ttg_problem *problem, const char *path, ttg_error **error);
ttg_status ttg_problem_encode(const ttg_problem *problem, ttg_format format, char **bytes,
                              size_t *size, ttg_error **error);
void ttg_problem_free(ttg_problem *problem);

ttg_status ttg_schedule_read(const char *path, ttg_schedule **schedule, ttg_error **error);
ttg_status ttg_schedule_parse(const void *bytes, size_t size, ttg_schedule **schedule,
                              ttg_error **error);
ttg_status ttg_schedule_write(const ttg_schedule *schedule, const char *path, ttg_error **error);
ttg_status ttg_schedule_encode(const ttg_schedule *schedule, ttg_format format, char **bytes,
                               size_t *size, ttg_error **error);
void ttg_schedule_free(ttg_schedule *schedule);

/* What the schedule states: -1 for a figure that it leaves out or an index out of range, and
 * NULL for such a name. */
int64_t ttg_schedule_integration_cycle(const ttg_schedule *schedule);
int64_t ttg_schedule_makespan(const ttg_schedule *schedule);
int64_t ttg_schedule_gap(const ttg_schedule *schedule);
int64_t ttg_schedule_lower_bound(const ttg_schedule *schedule, ttg_scope scope);
ttg_scope ttg_schedule_proved(const ttg_schedule *schedule);
size_t ttg_schedule_message_count(const ttg_schedule *schedule);
const char *ttg_schedule_message_name(const ttg_schedule *schedule, size_t message);
int64_t ttg_schedule_message_cycle(const ttg_schedule *schedule, size_t message);
size_t ttg_schedule_hop_count(const ttg_schedule *schedule, size_t message);
const char *ttg_schedule_hop_from(const ttg_schedule *schedule, size_t message, size_t hop);
const char *ttg_schedule_hop_to(const ttg_schedule *schedule, size_t message, size_t hop);
int64_t ttg_schedule_hop_offset(const ttg_schedule *schedule, size_t message, size_t hop);
int64_t ttg_schedule_hop_copy(const ttg_schedule *schedule, size_t message, size_t hop);
/* The engine that closed the proof: "bound", "lp", "lcg", "smt", "lcg+smt" after a cross-check, or
 * "none". NULL where the schedule does not say. */
const char *ttg_schedule_proved_by(const ttg_schedule *schedule);

/* ---- Verifying ---- */

typedef struct ttg_verdict ttg_verdict;

/* Checks every rule; `original` may be NULL. TTG_OK (valid) and TTG_NO (invalid) both give a
 * verdict and no error. */
ttg_status ttg_verify(const ttg_problem *problem, const ttg_schedule *schedule,
                      const ttg_schedule *original, ttg_verdict **verdict, ttg_error **error);
size_t ttg_verdict_violation_count(const ttg_verdict *verdict);
const char *ttg_verdict_rule(const ttg_verdict *verdict, size_t violation);
const char *ttg_verdict_text(const ttg_verdict *verdict, size_t violation);
void ttg_verdict_free(ttg_verdict *verdict);

/* ---- Solving ---- */

typedef struct ttg_solver ttg_solver;
typedef struct ttg_result ttg_result;

typedef enum {
    TTG_METHOD_AUTO = 0,
    TTG_METHOD_HEURISTIC = 1, /* no solver */
    TTG_METHOD_STAGED = 2,    /* routing MILP, assignment MILP, link schedules */
    TTG_METHOD_SPT = 3,       /* the same on shortest-path trees */
    TTG_METHOD_SMT = 4        /* a warm start and the closed-form bounds, then only Z3 */
} ttg_method;

/* Called one at a time, from any thread. The makespan is -1 until there is a schedule. */
typedef void ttg_progress(void *context, int64_t makespan, int64_t lower_bound, double seconds);

#define TTG_MAX_THREADS 256
#define TTG_MAX_LIMIT 1000000000 /* seconds, or units of work */

/* NULL when memory runs out. Setters return TTG_BAD_INPUT for a value out of range. */
ttg_solver *ttg_solver_create(void);
ttg_status ttg_solver_set_time_limit(ttg_solver *solver, double seconds);
/* Replaces the time limit, and makes the result independent of the machine's load. */
ttg_status ttg_solver_set_work_limit(ttg_solver *solver, double units);
ttg_status ttg_solver_set_threads(ttg_solver *solver, int threads);
ttg_status ttg_solver_set_seed(ttg_solver *solver, uint64_t seed);
ttg_status ttg_solver_set_scope(ttg_solver *solver, ttg_scope scope);
ttg_status ttg_solver_set_method(ttg_solver *solver, ttg_method method);
/* Records the proof, for ttg_result_write_certificate. The schedule then claims only that. */
ttg_status ttg_solver_set_certify(ttg_solver *solver, bool certify);
ttg_status ttg_solver_set_progress(ttg_solver *solver, ttg_progress *progress, void *context);
/* Ends a running ttg_solve with the best that it has. Safe in a signal handler. */
void ttg_solver_interrupt(ttg_solver *solver);
void ttg_solver_free(ttg_solver *solver);

/* `original` may be NULL. TTG_OK (a verified schedule), TTG_NO (infeasible) and TTG_UNKNOWN
 * (neither) all give a result and no error. The problem and the original must outlive it. */
ttg_status ttg_solve(ttg_solver *solver, const ttg_problem *problem, const ttg_schedule *original,
                     ttg_result **result, ttg_error **error);
/* NULL unless the status was TTG_OK. */
const ttg_schedule *ttg_result_schedule(const ttg_result *result);
/* Why there is no schedule; NULL when there is one. */
const char *ttg_result_reason(const ttg_result *result);
/* Things that the user should know: dropped pins, changed periods, fallbacks. */
size_t ttg_result_note_count(const ttg_result *result);
const char *ttg_result_note(const ttg_result *result, size_t note);
/* The bound that a certificate of this result carries: at most the schedule's own. */
int64_t ttg_result_certified_bound(const ttg_result *result, ttg_scope scope);
ttg_status ttg_result_write_certificate(const ttg_result *result, const char *path,
                                        ttg_error **error);
void ttg_result_free(ttg_result *result);

/* ---- Labelled test cases for validators ---- */

typedef struct ttg_mutator ttg_mutator;
typedef struct ttg_mutant ttg_mutant;

/* The schedule must be valid for the problem; both must outlive the mutator. */
ttg_status ttg_mutator_create(const ttg_problem *problem, const ttg_schedule *schedule,
                              ttg_mutator **mutator, ttg_error **error);
/* The same seed gives the same mutant; consecutive seeds go round every kind of mutation. */
ttg_status ttg_mutate(const ttg_mutator *mutator, uint64_t seed, ttg_mutant **mutant,
                      ttg_error **error);
void ttg_mutator_free(ttg_mutator *mutator);

const ttg_problem *ttg_mutant_problem(const ttg_mutant *mutant);
const ttg_schedule *ttg_mutant_schedule(const ttg_mutant *mutant);
/* NULL where the case has no pins. */
const ttg_schedule *ttg_mutant_original(const ttg_mutant *mutant);
/* The rules that it breaks: none for a valid mutant. */
size_t ttg_mutant_rule_count(const ttg_mutant *mutant);
const char *ttg_mutant_rule(const ttg_mutant *mutant, size_t rule);
const char *ttg_mutant_description(const ttg_mutant *mutant);
void ttg_mutant_free(ttg_mutant *mutant);

#include "ttgap/analyze.h"
#include "ttgap/audit.h"
#include "ttgap/convert.h"
#include "ttgap/cubes.h"
#include "ttgap/export.h"
#include "ttgap/generate.h"
#include "ttgap/problem.h"
#include "ttgap/repair.h"
#include "ttgap/report.h"
#include "ttgap/solve.h"

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
