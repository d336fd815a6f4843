/* Part of ttgap.h. */

/* ---- Testing a validator ---- */
