/* Part of ttgap.h. */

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
