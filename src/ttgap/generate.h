/* Part of ttgap.h. */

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
