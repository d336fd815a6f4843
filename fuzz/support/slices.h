/* An engine by itself, in slices, with no other engine's findings but a first plan. */
#ifndef FUZZ_SLICES_H
#define FUZZ_SLICES_H

#include "support/specimen.h"

ttg_engine_setup choose_setup(const specimen *t, ttg_scope scope);
/* Runs the engine as the solver would, and ends it. `first` may be NULL. */
void drive_engine(const specimen *t, const ttg_engine *engine, void *state, ttg_scope scope,
                  const ttg_plan *first, int microseconds);
/* The same from its creation, with or without a first plan. */
void check_engine(const specimen *t, const ttg_engine *engine, ttg_scope scope, int microseconds);

#endif
