/* Whether a given route obeys the rules `route` and `redundancy`. */
#ifndef TTG_MODEL_GIVEN_ROUTE_H
#define TTG_MODEL_GIVEN_ROUTE_H

#include "model/tree.h"

/* TTG_BAD_INPUT unless the links fall into one tree for each copy. `tree` is room to work in. */
ttg_status ttg_check_given_route(ttg_tree *tree, const ttg_message *message, ttg_error **error);

#endif
