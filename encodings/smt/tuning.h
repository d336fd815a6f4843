/* The tuning numbers of the bit-vector engine. None bears on an answer's truth. */
#ifndef TTG_ENCODINGS_SMT_TUNING_H
#define TTG_ENCODINGS_SMT_TUNING_H

#include "base/budget.h"

/* ---- Sizes, beyond which a query would not end in useful time, or a script be of no use ---- */
#define SMT_MOST_MESSAGES 500
#define SMT_MOST_HOPS 200000 /* messages × directed links */
#define SMT_SCRIPT_MOST_MESSAGES 2000
#define SMT_SCRIPT_MOST_HOPS 1000000
#define SMT_SCRIPT_MOST_RIVALS 100000

/* ---- The worker ---- */
#define SMT_MOST_MEMORY_MIB 2048 /* several times what the largest query or script needs */
#define SMT_LEAST_MEMORY_MIB 256 /* however many workers divide half of the machine's memory */
#define SMT_STOP_POLL_MS 10      /* how soon a stop flag ends the worker */
#define SMT_EXCHANGE_WORK (TTG_WORK_MS / 10) /* a slice's way there and back */

#endif
