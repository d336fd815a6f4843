/* Part of ttgap.h. */

/* ---- Random problems ---- */
