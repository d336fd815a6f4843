/* Part of ttgap.h. */

/* ---- Device tables out ---- */

typedef struct ttg_exporter ttg_exporter;

/* TTG_NO, with an error, for an invalid schedule. The problem must outlive the exporter. */
ttg_status ttg_exporter_create(const ttg_problem *problem, const ttg_schedule *schedule,
                               ttg_exporter **exporter, ttg_error **error);
/* Sets an option of `ttgap export` by its name and text: "max-entries", "63". */
ttg_status ttg_exporter_set(ttg_exporter *exporter, const char *name, const char *value,
                            ttg_error **error);
/* The target is "csv", "tsnkit", "core4inet", "yang" or "taprio"; all but the first write into a
 * folder. TTG_NO where the schedule does not fit the devices, and TTG_BAD_INPUT where the target
 * cannot express it; then nothing is written. */
ttg_status ttg_export(ttg_exporter *exporter, const char *target, const char *path,
                      ttg_error **error);
/* What the command prints about the last export: cautions, and the files written. */
size_t ttg_exporter_line_count(const ttg_exporter *exporter);
const char *ttg_exporter_line(const ttg_exporter *exporter, size_t line);
void ttg_exporter_free(ttg_exporter *exporter);
