/* A question as a standard SMT-LIB 2 script, so that another solver can confirm the answer. */
#ifndef TTG_ENCODINGS_SMT_SMT2_H
#define TTG_ENCODINGS_SMT_SMT2_H

#include "bounds/question.h"

/* The script, in the logic QF_BV, is satisfiable exactly if the question's scope has a schedule
 * within its horizon. It has the rules and the plain windows, and no cut or symmetry. The file is
 * replaced atomically; a question above the limits of tuning.h gives TTG_BAD_INPUT and leaves it
 * untouched. So does `stop` (may be NULL), with TTG_UNKNOWN. */
ttg_status ttg_smt2_write(const ttg_question *question, const char *path, const atomic_bool *stop,
                          ttg_error **error);

#endif
