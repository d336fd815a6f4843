/* Part of ttgap.h. */

/* ---- The HTML report ---- */
