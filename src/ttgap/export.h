/* Part of ttgap.h. */

/* ---- Device tables out ---- */
