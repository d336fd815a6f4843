/* Problems whose valid schedules are clear of every boundary, and whose every term counts. */
#ifndef TTG_MUTATE_BUILTIN_H
#define TTG_MUTATE_BUILTIN_H

#include "mutate/case.h"

#define TTG_BUILTIN_PROBLEMS 2

/* Free the sample whatever the status. */
ttg_status ttg_builtin_case(int which, ttg_case *sample, ttg_error **error);

#endif
