/* Part of ttgap.h. */

/* ---- Changing a released schedule ---- */
