/* Part of ttgap.h. */

/* ---- One proof on many machines ---- */
