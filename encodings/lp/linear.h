/* Linear and mixed-integer programs. The only user of lp_solve, which it
 * keeps silent, repeatable and to one thread at a time. Results guide; they never prove. */
#ifndef TTG_ENCODINGS_LP_LINEAR_H
#define TTG_ENCODINGS_LP_LINEAR_H

#include "base/budget.h"
#include "ttgap.h"

typedef struct ttg_lp ttg_lp;

typedef enum { TTG_AT_MOST, TTG_AT_LEAST, TTG_EXACTLY } ttg_sense;

/* A minimisation; NULL when memory runs out. A later lack of memory shows in ttg_lp_solve.
 * Keep coefficients near 1: lp_solve returns wrong optima for large ones. */
ttg_lp *ttg_lp_create(void);
void ttg_lp_free(ttg_lp *lp);

/* A coefficient of the next row, by its column, or of the next column, by its row. Each index
 * appears once. Rows and columns are numbered from 0, in the order added. */
void ttg_lp_add_term(ttg_lp *lp, int index, double coefficient);
int ttg_lp_add_row(ttg_lp *lp, ttg_sense sense, double limit);
/* A column that is not negative. */
int ttg_lp_add_real(ttg_lp *lp, double cost);
int ttg_lp_add_binary(ttg_lp *lp);

/* TTG_OK with a solution, TTG_NO where there seems to be none, TTG_UNKNOWN, or TTG_FAILURE without
 * memory. With binaries the solution is within 1 % of the best, or the best that the budget
 * allowed. */
ttg_status ttg_lp_solve(ttg_lp *lp, ttg_budget *budget);

/* After TTG_OK. Duals exist only without binaries. */
double ttg_lp_objective(const ttg_lp *lp);
double ttg_lp_value(const ttg_lp *lp, int column);
double ttg_lp_dual(const ttg_lp *lp, int row);

#endif
