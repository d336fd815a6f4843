/* Part of ttgap.h. */

/* ---- Building and inspecting a problem without a file ---- */
