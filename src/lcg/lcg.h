/* Lazy clause generation (Ohrimenko, Stuckey and Codish, Constraints 14, 2009): conflict-driven
 * learning over bound predicates. Each propagator explains its inferences by a rule of
 * docs/certificate.md, so the nogoods behind the last conflict are the proof. See docs/lcg.md. */
#ifndef TTG_LCG_LCG_H
#define TTG_LCG_LCG_H

#include "bounds/question.h"
#include "model/engine.h"

/* Aims just below the best makespan, where a refutation is the proof of optimality. */
extern const ttg_engine ttg_lcg_engine;
/* Raises the bound from below, and certifies other engines' bounds. Either may find a plan. */
extern const ttg_engine ttg_destructive_engine;

/* TTG_NO with a proof, TTG_OK with a plan, TTG_UNKNOWN, or TTG_FAILURE without memory. `proof`
 * and `plan` may be NULL. */
ttg_status ttg_decide(const ttg_question *question, ttg_budget *budget, ttg_proof **proof,
                      ttg_plan **plan);

/* As ttg_windows_create, narrowed further by contention. TTG_NO where that answers the question. */
ttg_status ttg_narrow(const ttg_question *question, ttg_budget *budget, ttg_windows **windows);

#endif
