/* The text of an SMT-LIB script (smt2.h). Runs in a worker only, whose end frees everything. */
#ifndef TTG_ENCODINGS_SMT_SCRIPT_H
#define TTG_ENCODINGS_SMT_SCRIPT_H

#include "bounds/question.h"

/* NULL where the question is too large. */
char *ttg_script_of(const ttg_question *question, size_t *size);

#endif
