/* Part of ttgap.h. */

/* ---- Rate-constrained traffic and device capacities ---- */
