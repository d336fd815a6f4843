/* Part of ttgap.h. */

/* ---- Other tools' files in ---- */
