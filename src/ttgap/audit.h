/* Part of ttgap.h. */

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
