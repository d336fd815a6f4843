#include "encodings/lp/linear.h"

#include <lpsolve/lp_lib.h>
#include <pthread.h>
#include <stdlib.h>

#include "base/memory.h"
#include "encodings/lp/tuning.h"

/* lp_solve has global state, so this library needs one global lock. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

struct ttg_lp {
    lprec *model;
    bool failed, integral;
    /* The next row or column, in lp_solve's numbering: from 1, and row 0 is the objective. */
    TTG_VECTOR(int) indices;
    TTG_VECTOR(double) coefficients;
    ttg_budget *budget; /* while solving */
    int64_t steps;      /* those already charged */
    double *values, *duals;
};

/* Charges the pivots and nodes since the last call, each in proportion to the model's size. */
static int __WINAPI should_abort(lprec *model, void *context) {
    ttg_lp *lp = context;
    int64_t steps = get_total_iter(model) + 4 * get_total_nodes(model);
    int64_t step_work = 1000 + 25 * (get_Nrows(model) + get_Ncolumns(model)) + get_nonzeros(model);
    int64_t fresh = steps > lp->steps ? steps - lp->steps : 0;
    lp->steps += fresh;
    /* The call itself counts too, so that even a stalled solver runs out of work. */
    return !ttg_spend(lp->budget, fresh * step_work + 100);
}

ttg_lp *ttg_lp_create(void) {
    ttg_lp *lp = calloc(1, sizeof *lp);
    if (!lp)
        return NULL;
    pthread_mutex_lock(&lock);
    lp->model = make_lp(0, 0);
    pthread_mutex_unlock(&lock);
    if (!lp->model) {
        free(lp);
        return NULL;
    }
    set_verbose(lp->model, NEUTRAL);
    set_outputfile(lp->model, (char[]){""});
    set_scaling(lp->model, SCALE_NONE);
    /* lp_solve calls srand() and rand(), which are the host's, to perturb a degenerate problem and
     * for its random pivoting and branching. The last two are off unless asked for. */
    set_anti_degen(lp->model, ANTIDEGEN_FIXEDVARS);
    set_bb_depthlimit(lp->model, 0);
    set_bb_floorfirst(lp->model, BRANCH_CEILING);
    set_mip_gap(lp->model, FALSE, LP_MILP_TOLERANCE);
    put_abortfunc(lp->model, should_abort, lp);
    return lp;
}

void ttg_lp_free(ttg_lp *lp) {
    if (!lp)
        return;
    pthread_mutex_lock(&lock);
    delete_lp(lp->model);
    pthread_mutex_unlock(&lock);
    free(lp->indices.items);
    free(lp->coefficients.items);
    free(lp);
}

void ttg_lp_add_term(ttg_lp *lp, int index, double coefficient) {
    lp->failed =
        lp->failed || !TTG_PUSH(lp->indices, index + 1) || !TTG_PUSH(lp->coefficients, coefficient);
}

int ttg_lp_add_row(ttg_lp *lp, ttg_sense sense, double limit) {
    static const int senses[] = {[TTG_AT_MOST] = LE, [TTG_AT_LEAST] = GE, [TTG_EXACTLY] = EQ};
    int row = get_Nrows(lp->model), count = lp->indices.count;
    ttg_lp_add_term(lp, -1, 0); /* lp_solve reads the arrays even of a row without terms */
    lp->failed = lp->failed || !add_constraintex(lp->model, count, lp->coefficients.items,
                                                 lp->indices.items, senses[sense], limit);
    lp->indices.count = lp->coefficients.count = 0;
    return row;
}

int ttg_lp_add_real(ttg_lp *lp, double cost) {
    int column = get_Ncolumns(lp->model);
    ttg_lp_add_term(lp, -1, cost);
    lp->failed = lp->failed || !add_columnex(lp->model, lp->indices.count, lp->coefficients.items,
                                             lp->indices.items);
    lp->indices.count = lp->coefficients.count = 0;
    return column;
}

int ttg_lp_add_binary(ttg_lp *lp) {
    int column = ttg_lp_add_real(lp, 0);
    lp->integral = true;
    lp->failed = lp->failed || !set_binary(lp->model, column + 1, TRUE);
    return column;
}

static int solve_alone(ttg_lp *lp) {
    pthread_mutex_lock(&lock);
    lp->steps = 0;
    int outcome = solve(lp->model);
    pthread_mutex_unlock(&lock);
    return outcome;
}

ttg_status ttg_lp_solve(ttg_lp *lp, ttg_budget *budget) {
    if (lp->failed)
        return TTG_FAILURE;
    lp->budget = budget;
    int outcome = solve_alone(lp);
    if (outcome != OPTIMAL && !lp->integral && ttg_spend(budget, 1)) {
        default_basis(lp->model); /* the basis of the last solve may have gone stale */
        outcome = solve_alone(lp);
    }
    if (outcome == NOMEMORY)
        return TTG_FAILURE;
    if (outcome == INFEASIBLE && ttg_spend(budget, 1))
        return TTG_NO;
    bool solved = outcome == OPTIMAL || (lp->integral && outcome == SUBOPTIMAL);
    return solved && get_ptr_variables(lp->model, &lp->values) &&
                   (lp->integral || get_ptr_sensitivity_rhs(lp->model, &lp->duals, NULL, NULL))
               ? TTG_OK
               : TTG_UNKNOWN;
}

double ttg_lp_objective(const ttg_lp *lp) {
    return get_objective(lp->model);
}

double ttg_lp_value(const ttg_lp *lp, int column) {
    return lp->values[column];
}

double ttg_lp_dual(const ttg_lp *lp, int row) {
    return lp->duals[row];
}
