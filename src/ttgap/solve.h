/* Part of ttgap.h. */

/* ---- Further settings and results of a run ---- */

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

/* What `ttgap verify` prints, for the caller to free(). `failures` may be NULL. */
struct ttg_failures;
ttg_status ttg_verdict_summary(const ttg_verdict *verdict, char **text, ttg_error **error);
ttg_status ttg_verdict_json(const ttg_verdict *verdict, const struct ttg_failures *failures,
                            char **text, ttg_error **error);
