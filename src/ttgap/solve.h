/* Part of ttgap.h. */

/* ---- Further settings and results of a run ---- */
