/* Lazy clause generation (Ohrimenko, Stuckey and Codish, Constraints 14, 2009): conflict-driven
 * learning over bound predicates. Each propagator explains its inferences by a rule of
 * docs/certificate.md, so the nogoods behind the last conflict are the proof. See docs/lcg.md. */
#ifndef TTG_LCG_LCG_H
#define TTG_LCG_LCG_H

#include "bounds/question.h"
#include "lcg/split.h"
#include "model/engine.h"

/* Aims just below the best makespan, where a refutation is the proof of optimality. */
extern const ttg_engine ttg_lcg_engine;
/* Raises the bound from below, and certifies other engines' bounds. Either may find a plan. */
extern const ttg_engine ttg_destructive_engine;

/* TTG_NO with a proof, TTG_OK with a plan, TTG_UNKNOWN, or TTG_FAILURE without memory. `proof`
 * and `plan` may be NULL. */
ttg_status ttg_decide(const ttg_question *question, ttg_budget *budget, ttg_proof **proof,
                      ttg_plan **plan);

/* Whether a cube read from a file is one that ttg_split could have made for this instance. */
bool ttg_cube_is_valid(const ttg_instance *instance, const ttg_lcg_cube *cube);

/* Divides a question in the scope `global`, or the cube `within` of it (may be NULL), into at most
 * `most` cubes of similar difficulty. They are the leaves of a binary tree, from left to right:
 * each inner node adds a fact for one child and its denial for the other. With a spent budget, or
 * where the question is easy, there may be only one. TTG_OK, TTG_UNKNOWN where the question is
 * too large for the solver, or TTG_FAILURE without memory. */
ttg_status ttg_split(const ttg_question *question, const ttg_lcg_cube *within, int most,
                     ttg_budget *budget, ttg_lcg_cube *cubes, int *count);

#endif
