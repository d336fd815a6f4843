/* What a run leaves behind. */
#ifndef TTG_SOLVE_RESULT_H
#define TTG_SOLVE_RESULT_H

#include "solve/methods.h"
#include "solve/mirror.h"

struct ttg_result {
    ttg_status status; /* TTG_OK, TTG_NO or TTG_UNKNOWN */
    ttg_instance *instance;
    ttg_mirror *mirror; /* where one plane was solved for all: the proofs are of that one */
    ttg_incumbent incumbent;
    ttg_schedule *schedule; /* of the incumbent's best plan */
    /* Why there is none: line by line, and as one text. In the incumbent's arena. */
    TTG_VECTOR(const char *) reasons;
    const char *reason;
    const char *options; /* the settings, as a command line would give them */
    const char *summary;
    ttg_unpinned unpinned; /* -1 unless the pins were priced */
    /* Of a join: what it read, and the parts that are still to be proved. */
    ttg_problem *own_problem;
    ttg_schedule *own_original;
    TTG_VECTOR(const char *) open_parts;
    ttg_scope agreed; /* the widest that both provers of a cross-check proved */
    bool interrupted;
};

/* Ready for a search of `incumbent.instance`. Free the result whatever the status. */
ttg_status ttg_result_create(const ttg_solver *solver, const ttg_problem *problem,
                             const ttg_schedule *original, ttg_result **result, ttg_error **error);

/* After a search that ended with `status`: turns the incumbent into a schedule or a reason, and a
 * summary. Returns as ttg_solve does, so on an error the result is freed. */
ttg_status ttg_result_finish(ttg_result **result, ttg_status status, ttg_solver *solver,
                             const ttg_clock *clock, ttg_error **error);

/* Words the reason for a status other than TTG_OK. False when memory runs out. */
bool ttg_result_give_reason(ttg_result *result, const ttg_solver *solver, ttg_budget *budget);

/* Words the summary, when all else is in place. False when memory runs out. */
bool ttg_result_summarise(ttg_result *result, const ttg_solver *solver);

#endif
