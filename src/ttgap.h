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
#include <stdio.h>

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

/* The most that a reader takes: of bytes, and of keys, values, lists and maps. */
#define TTG_MAX_FILE_BYTES (128 << 20)
#define TTG_MAX_VALUES 16000000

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
/* The engine that closed the proof: "bound", "lp", "lcg", "smt", "lcg+smt" after a cross-check,
 * "narrowing" or "none". NULL where the schedule does not say. */
const char *ttg_schedule_proved_by(const ttg_schedule *schedule);

/* ---- Building and inspecting a problem without a file ---- */

/* A problem as items with the keys of the problem file. One item is current; at first, the one
 * item of TTG_SETTINGS, which has the keys of the file's top level. */
typedef struct ttg_outline ttg_outline;

typedef enum {
    TTG_SETTINGS = 0,
    TTG_NODES = 1,
    TTG_LINKS = 2,
    TTG_MESSAGES = 3,
    TTG_RC_MESSAGES = 4
} ttg_section;

/* Of a problem as ttg_problem_write would write it: in nanoseconds and wire bytes, without the keys
 * that have their defaults. With NULL, an empty one. NULL when memory runs out. */
ttg_outline *ttg_outline_create(const ttg_problem *problem);
size_t ttg_outline_count(const ttg_outline *outline, ttg_section section);
/* Makes an item current. False, with no change, where there is no such item. */
bool ttg_outline_select(ttg_outline *outline, ttg_section section, size_t item);

/* Changes cannot fail by themselves: ttg_outline_build reports what went wrong with any of them. */
/* Appends an item without keys, and makes it current. */
void ttg_outline_add(ttg_outline *outline, ttg_section section);
/* Removes the current item, and makes the settings current. */
void ttg_outline_remove(ttg_outline *outline);
/* Each replaces a key of the current item. Texts are copied. */
void ttg_outline_set_integer(ttg_outline *outline, const char *key, int64_t value);
void ttg_outline_set_flag(ttg_outline *outline, const char *key, bool value);
/* NULL removes the key, whatever its type. */
void ttg_outline_set_text(ttg_outline *outline, const char *key, const char *value);
/* For "destinations", "planes" and "route". A route has two names for each link. */
void ttg_outline_set_names(ttg_outline *outline, const char *key, const char *const *names,
                           size_t count);

/* Of the current item; the fallback or NULL where it has no such key, or not of that type. */
int64_t ttg_outline_integer(const ttg_outline *outline, const char *key, int64_t fallback);
bool ttg_outline_flag(const ttg_outline *outline, const char *key, bool fallback);
const char *ttg_outline_text(const ttg_outline *outline, const char *key);
/* NULL after the last. */
const char *ttg_outline_name(const ttg_outline *outline, const char *key, size_t name);

/* Checks the outline as a file is checked, with the same errors. It may be changed and built again.
 */
ttg_status ttg_outline_build(const ttg_outline *outline, ttg_problem **problem, ttg_error **error);
void ttg_outline_free(ttg_outline *outline);

/* ---- Tables, workbooks and other tools' files in ---- */

typedef struct ttg_converter ttg_converter;

/* NULL when memory runs out. */
ttg_converter *ttg_converter_create(void);
/* The names and values are those of `ttgap convert`, without the dashes: "switch-delay", "2.4us".
 * An option that takes no value there takes NULL, "true" or "false". "column" and "ignore-sheet"
 * add up over several calls. Quantities are checked by ttg_convert. */
ttg_status ttg_converter_set(ttg_converter *converter, const char *name, const char *value,
                             ttg_error **error);
/* Inputs come in any order, and are told apart by content. Both calls keep a copy of the bytes;
 * `name` only stands for them in notes and errors. */
ttg_status ttg_converter_add_file(ttg_converter *converter, const char *path, ttg_error **error);
ttg_status ttg_converter_add_bytes(ttg_converter *converter, const char *name, const void *bytes,
                                   size_t size, ttg_error **error);

/* Converts the inputs, and replaces the results of an earlier call. For bad input, the error's
 * message has one line for each fault. */
ttg_status ttg_convert(ttg_converter *converter, ttg_error **error);
/* Every assumption and all that was ignored. After an error they often explain it. */
size_t ttg_converter_note_count(const ttg_converter *converter);
const char *ttg_converter_note(const ttg_converter *converter, size_t note);
/* NULL after an error, and where the input is one of ttgap's schedules. */
const ttg_problem *ttg_converter_problem(const ttg_converter *converter);
/* One line: "messages 9, endpoints 7, switches 3, directed links 20". NULL after an error. */
const char *ttg_converter_summary(const ttg_converter *converter);
/* As ttg_problem_write and ttg_problem_encode, but one of ttgap's own files keeps its comments,
 * and may be a schedule. */
ttg_status ttg_converter_write(const ttg_converter *converter, const char *path, ttg_error **error);
ttg_status ttg_converter_encode(const ttg_converter *converter, ttg_format format, char **bytes,
                                size_t *size, ttg_error **error);
void ttg_converter_free(ttg_converter *converter);

/* ---- Random problems ---- */

typedef struct ttg_recipe ttg_recipe;

/* With the defaults of `ttgap generate`; NULL when memory runs out. */
ttg_recipe *ttg_recipe_create(void);
/* Takes that command's options, in any order and without their dashes: "messages" and "500". A
 * flag's value is "true" or "false". A refused value leaves the recipe as it was. */
ttg_status ttg_recipe_set(ttg_recipe *recipe, const char *option, const char *value,
                          ttg_error **error);
/* The length of its series: 1 unless "increments" was set. */
int ttg_recipe_increments(const ttg_recipe *recipe);
/* The least makespan, where the recipe plants one; otherwise -1. */
int64_t ttg_recipe_optimum(const ttg_recipe *recipe);
void ttg_recipe_free(ttg_recipe *recipe);

/* The same recipe gives the same problem. `increment` counts from 1, and each increment contains
 * the one before. Options that contradict each other are bad input. */
ttg_status ttg_generate(const ttg_recipe *recipe, int increment, ttg_problem **problem,
                        ttg_error **error);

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

/* Has the clause-learning solver and Z3 each prove the result, sharing no bound. ttg_solve fails
 * where they disagree. It goes with TTG_METHOD_AUTO only. */
ttg_status ttg_solver_set_cross_check(ttg_solver *solver, bool cross_check);
/* Spends a tenth of the limit at most on what an original's pins cost. */
ttg_status ttg_solver_set_price_pins(ttg_solver *solver, bool price_pins);

/* Whether both provers of a cross-check finished. */
bool ttg_result_cross_checked(const ttg_result *result);
/* Without the pins: the shortest makespan found, and a global lower bound. -1 unless priced. */
int64_t ttg_result_unpinned_makespan(const ttg_result *result);
int64_t ttg_result_unpinned_bound(const ttg_result *result);
bool ttg_result_interrupted(const ttg_result *result);
/* Lines for people, safe to print to a terminal. The text lives as long as the result. */
const char *ttg_result_summary(const ttg_result *result);

/* These two end at the solver's time limit, counted from their call, or at an interrupt. */
/* What keeps the gap from being larger, as lines for people; free() the text. */
ttg_status ttg_result_explain(const ttg_result *result, ttg_solver *solver, char **text,
                              ttg_error **error);
/* "Is there a shorter schedule in the solver's scope?" as SMT-LIB 2. */
ttg_status ttg_result_write_smt2(const ttg_result *result, ttg_solver *solver, const char *path,
                                 ttg_error **error);

/* ---- One proof on many machines ---- */

#define TTG_MAX_PARTS 10000

/* Searches within the solver's limit, and then divides what is left of the global proof into at
 * most `parts` files named part-* in the folder, which is made if need be. `written` receives
 * their number: 0 where the proof is already finished. */
ttg_status ttg_split_problem(ttg_solver *solver, const ttg_problem *problem,
                             const ttg_schedule *original, const char *folder, int parts,
                             int *written, ttg_error **error);
/* The same for a part that has proved too hard. */
ttg_status ttg_split_part(ttg_solver *solver, const char *part, const char *folder, int parts,
                          int *written, ttg_error **error);
bool ttg_is_part(const char *path);

/* Works on a part, and writes result-* beside it. TTG_OK where that closes the part; else
 * TTG_UNKNOWN, with an error that says so. */
ttg_status ttg_prove(ttg_solver *solver, const char *part, ttg_error **error);

/* As ttg_solve, from the results in the folder. One that is damaged or of another split is left
 * out with a note. */
ttg_status ttg_join(ttg_solver *solver, const char *folder, ttg_result **result, ttg_error **error);
/* The paths of the parts that the proof still lacks; NULL past the last. */
const char *ttg_result_open_part(const ttg_result *result, size_t index);

/* ---- Changing a released schedule ---- */

typedef struct ttg_repairer ttg_repairer;

/* NULL when memory runs out. Setters return TTG_BAD_INPUT for a value out of range. The limits,
 * the seed and the interrupt are as a solver's. */
ttg_repairer *ttg_repairer_create(void);
ttg_status ttg_repairer_set_max_makespan(ttg_repairer *repairer, int64_t makespan);
ttg_status ttg_repairer_set_time_limit(ttg_repairer *repairer, double seconds);
ttg_status ttg_repairer_set_work_limit(ttg_repairer *repairer, double units);
ttg_status ttg_repairer_set_seed(ttg_repairer *repairer, uint64_t seed);
void ttg_repairer_interrupt(ttg_repairer *repairer);
void ttg_repairer_free(ttg_repairer *repairer);

/* A verified schedule that moves as few of the original's messages as it can. TTG_NO (moving all
 * of them is not enough) and TTG_UNKNOWN (no schedule within the limit) give only an error. */
ttg_status ttg_repair(ttg_repairer *repairer, const ttg_problem *problem,
                      const ttg_schedule *original, ttg_schedule **repaired, ttg_error **error);

/* What `ttgap repair` prints of a schedule that ttg_repair made from these two, dropped pins
 * included, for the caller to free(). */
ttg_status ttg_repair_summary(const ttg_problem *problem, const ttg_schedule *original,
                              const ttg_schedule *repaired, char **text, ttg_error **error);

/* Of a repaired schedule: the messages that moved, and a proved least count of them, or -1. */
size_t ttg_schedule_moved_count(const ttg_schedule *schedule);
const char *ttg_schedule_moved(const ttg_schedule *schedule, size_t moved);
int64_t ttg_schedule_moved_lower_bound(const ttg_schedule *schedule);

typedef struct ttg_diff ttg_diff;

/* TTG_OK (no message differs) and TTG_NO (some do) both give a diff and no error. The schedules
 * must outlive it. */
ttg_status ttg_diff_schedules(const ttg_schedule *before, const ttg_schedule *after,
                              ttg_diff **diff, ttg_error **error);
/* How many messages were added, removed or moved, and how many devices' tables change. */
size_t ttg_diff_message_count(const ttg_diff *diff);
size_t ttg_diff_device_count(const ttg_diff *diff);
/* What `ttgap diff` prints, for the caller to free(). */
ttg_status ttg_diff_text(const ttg_diff *diff, char **text, ttg_error **error);
ttg_status ttg_diff_json(const ttg_diff *diff, char **text, ttg_error **error);
void ttg_diff_free(ttg_diff *diff);

/* ---- Rate-constrained traffic and device capacities ---- */

typedef struct ttg_analysis ttg_analysis;

/* Bounds the latency of each rate-constrained (RC) message, and sizes each device's table and
 * buffer. TTG_OK (every limit and capacity holds) and TTG_NO (one may not) give an analysis and no
 * error; an invalid schedule gives TTG_NO, an error and no analysis. The problem must outlive it.
 */
ttg_status ttg_analyze(const ttg_problem *problem, const ttg_schedule *schedule,
                       ttg_analysis **analysis, ttg_error **error);
/* Searches for the worst latencies by simulation; a unit of work is about a second. */
ttg_status ttg_analysis_simulate(ttg_analysis *analysis, double work, uint64_t seed,
                                 ttg_error **error);
bool ttg_analysis_met(const ttg_analysis *analysis);
/* Of the problem's RC messages, in their order. A latency is -1 where there is no bound, or where
 * no simulation has delivered the message. */
size_t ttg_analysis_message_count(const ttg_analysis *analysis);
const char *ttg_analysis_message_name(const ttg_analysis *analysis, size_t message);
int64_t ttg_analysis_latency(const ttg_analysis *analysis, size_t message);
int64_t ttg_analysis_simulated_latency(const ttg_analysis *analysis, size_t message);
/* What `ttgap analyze` prints, for the caller to free(). */
ttg_status ttg_analysis_text(const ttg_analysis *analysis, char **text, ttg_error **error);
ttg_status ttg_analysis_json(const ttg_analysis *analysis, char **text, ttg_error **error);
void ttg_analysis_free(ttg_analysis *analysis);

/* ---- Single failures ---- */

typedef struct ttg_failures ttg_failures;

/* What the loss of each switch or link cuts off, of time-triggered and RC messages. An invalid
 * schedule gives TTG_NO and an error. The problem must outlive the result. */
ttg_status ttg_find_failures(const ttg_problem *problem, const ttg_schedule *schedule,
                             ttg_failures **failures, ttg_error **error);
/* How many messages some single failure keeps from a destination. */
size_t ttg_failures_exposed_count(const ttg_failures *failures);
/* For the caller to free(). */
ttg_status ttg_failures_text(const ttg_failures *failures, char **text, ttg_error **error);
ttg_status ttg_failures_json(const ttg_failures *failures, char **text, ttg_error **error);
void ttg_failures_free(ttg_failures *failures);

/* What `ttgap verify` prints, for the caller to free(). `failures` may be NULL. */
ttg_status ttg_verdict_summary(const ttg_verdict *verdict, char **text, ttg_error **error);
ttg_status ttg_verdict_json(const ttg_verdict *verdict, const ttg_failures *failures, char **text,
                            ttg_error **error);

/* ---- Device tables out ---- */

typedef struct ttg_exporter ttg_exporter;

/* TTG_NO, with an error, for an invalid schedule. The problem must outlive the exporter. */
ttg_status ttg_exporter_create(const ttg_problem *problem, const ttg_schedule *schedule,
                               ttg_exporter **exporter, ttg_error **error);
/* Sets an option of `ttgap export` by its name and text: "max-entries", "63". */
ttg_status ttg_exporter_set(ttg_exporter *exporter, const char *name, const char *value,
                            ttg_error **error);
/* The target is "csv", "tsnkit", "core4inet", "yang" or "taprio"; all but the first write into a
 * folder. TTG_NO where the schedule does not fit the devices, and TTG_BAD_INPUT where the target
 * cannot express it; then nothing is written. */
ttg_status ttg_export(ttg_exporter *exporter, const char *target, const char *path,
                      ttg_error **error);
/* What the command prints about the last export: cautions, and the files written. */
size_t ttg_exporter_line_count(const ttg_exporter *exporter);
const char *ttg_exporter_line(const ttg_exporter *exporter, size_t line);
void ttg_exporter_free(ttg_exporter *exporter);

/* ---- The report: one offline HTML page ---- */

typedef struct ttg_report ttg_report;

/* NULL when memory runs out. */
ttg_report *ttg_report_create(void);
/* Each role may be given once. "problem" and "schedule" are needed; "original" has pins that the
 * schedule must keep, and "previous" is a schedule to compare with. The page shows the name and
 * the SHA-256 of the bytes. */
ttg_status ttg_report_add(ttg_report *report, const char *role, const char *name, const void *bytes,
                          size_t size, ttg_error **error);
ttg_status ttg_report_add_file(ttg_report *report, const char *role, const char *path,
                               ttg_error **error);
/* After the files: what `ttgap-check PROBLEM CERTIFICATE --schedule SCHEDULE [--original ORIGINAL]
 * --json` printed, and the certificate's name. A verdict on other bytes is TTG_BAD_INPUT. */
ttg_status ttg_report_add_verdict(ttg_report *report, const char *name, const char *json,
                                  ttg_error **error);
/* An invalid schedule or a rejected certificate is no error: the page says so. Nothing can be
 * added afterwards. The page is the caller's to free(). */
ttg_status ttg_report_html(ttg_report *report, char **page, ttg_error **error);
ttg_status ttg_report_write(ttg_report *report, const char *path, ttg_error **error);
/* Once there is a page: a line that says if it shows either of those, or else NULL. */
const char *ttg_report_warning(const ttg_report *report);
void ttg_report_free(ttg_report *report);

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

/* ---- Testing a validator ---- */

/* The labelled cases of `ttgap mutate` and `ttgap audit`. */
typedef struct ttg_cases ttg_cases;

/* From a problem and a valid schedule, which are copied, or with NULL for both, from the built-in
 * problems. */
ttg_status ttg_cases_create(const ttg_problem *problem, const ttg_schedule *schedule,
                            ttg_cases **cases, ttg_error **error);
/* Chooses the messages and hops to change; the default is 0. */
void ttg_cases_set_seed(ttg_cases *cases, uint64_t seed);
/* The default, 0, stands for one case of each kind for each problem. */
void ttg_cases_set_count(ttg_cases *cases, size_t count);
/* Adds the kinds for the rules of version 2, which a problem of version 2 has from the start. */
ttg_status ttg_cases_add_version_2(ttg_cases *cases, ttg_error **error);
size_t ttg_cases_count(const ttg_cases *cases);
/* The mutant is the caller's to free. */
ttg_status ttg_cases_get(const ttg_cases *cases, size_t index, ttg_mutant **mutant,
                         ttg_error **error);
/* Writes the files and manifest.json. Without a count, a very large problem gets only a selection.
 * `summary` (may be NULL) receives what `ttgap mutate` prints, for the caller to free(). */
ttg_status ttg_cases_write(const ttg_cases *cases, const char *folder, char **summary,
                           ttg_error **error);
void ttg_cases_free(ttg_cases *cases);

/* Such as "deadline-arrival-invalid". */
const char *ttg_mutant_name(const ttg_mutant *mutant);
/* The case's JSON texts, in the varied spellings that `ttgap mutate` writes, each for the caller to
 * free(). `original` receives NULL where the case has no pins. */
ttg_status ttg_mutant_encode(const ttg_mutant *mutant, char **problem, char **schedule,
                             char **original, ttg_error **error);

typedef struct ttg_audit ttg_audit;

/* Gets JSON texts, and returns 0 for valid and 1 for invalid. Anything else counts as a crash.
 * Every case has an original, if only one without messages. */
typedef int ttg_validator(void *context, const char *problem, const char *schedule,
                          const char *original);

/* Both try every case, and shrink one for each rule and kind of failure. TTG_OK (passed) and TTG_NO
 * (failed) give an audit and no error. */
ttg_status ttg_audit_function(const ttg_cases *cases, ttg_validator *validator, void *context,
                              ttg_audit **audit, ttg_error **error);
/* As `ttgap audit --run COMMAND --timeout SECONDS`. It holds back SIGCHLD and the signals that end
 * a process until it has tidied up, so it is for programs with one thread. */
ttg_status ttg_audit_command(const ttg_cases *cases, const char *command, double seconds,
                             ttg_audit **audit, ttg_error **error);
/* The cases that were not skipped, and those of them that the validator failed. */
size_t ttg_audit_run_count(const ttg_audit *audit);
size_t ttg_audit_failure_count(const ttg_audit *audit);
/* `summary` receives what `ttgap audit` prints, for the caller to free(). Reproducers go into
 * `folder`, which is made only if there are any; with NULL none are written. */
ttg_status ttg_audit_report(const ttg_audit *audit, const char *folder, char **summary,
                            ttg_error **error);
ttg_status ttg_audit_write_junit(const ttg_audit *audit, const char *path, ttg_error **error);
void ttg_audit_free(ttg_audit *audit);

/* ---- For programs that talk to people ---- */

/* Stores a new error, unless `error` is NULL. */
__attribute__((format(printf, 3, 4))) void ttg_error_set(ttg_error **error, ttg_status status,
                                                         const char *format, ...);
/* Puts "place: " before the message of a stored error. */
void ttg_error_locate(ttg_error **error, const char *place);

/* fprintf, with control characters in the result escaped, except for the format's own newlines:
 * users' names cannot move the cursor or forge a line. */
__attribute__((format(printf, 2, 3))) void ttg_print(FILE *stream, const char *format, ...);
/* A time exactly, in the largest unit that fits: "672 ns", "18.72 us". Returns `text`. */
#define TTG_TIME_TEXT_SIZE 40
char *ttg_time_text(int64_t time, char *text);
/* As files spell it: "global", "fixed_routes", "fixed_routes_and_cycles", "none". */
const char *ttg_scope_name(ttg_scope scope);

/* Reads a plain or exponent decimal exactly, times 10^scale. False where the text is no number,
 * or the result is not whole or does not fit. */
bool ttg_parse_decimal(const char *text, int scale, int64_t *value);
/* The number of single-character edits between two words, ignoring case: for "did you mean". */
int ttg_text_distance(const char *typed, const char *known);

/* Finds out before a long run whether the file could be written, and leaves it as it is. */
ttg_status ttg_file_check_writable(const char *path, ttg_error **error);
/* Whether the path is "-" or another name of standard output, other than /dev/null. */
bool ttg_file_is_stdout(const char *path);
/* Whether both name one regular file that exists. */
bool ttg_file_is_same(const char *path, const char *other);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
