/* Invariants, which the tests and the fuzzers check and a release does not. */
#ifndef TTG_BASE_INVARIANT_H
#define TTG_BASE_INVARIANT_H

/* The condition may call a function that walks a whole structure, but must change nothing. */
#ifdef TTG_ASSERTIONS
#undef NDEBUG
#include <assert.h>
#define TTG_ASSERT(condition) assert(condition)
#else
#define TTG_ASSERT(condition) ((void)(0 && (condition)))
#endif

#endif
