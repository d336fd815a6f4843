/* Part of ttgap.h. */

/* ---- The report: one offline HTML page ---- */

typedef struct ttg_report ttg_report;

/* NULL when memory runs out. */
ttg_report *ttg_report_create(void);
/* Each role may be given once. "problem" and "schedule" are needed; "original" has pins that the
 * schedule must keep, and "previous" is a schedule to compare with. The page shows the name and
 * the SHA-256 of the bytes. */
ttg_status ttg_report_add(ttg_report *report, const char *role, const char *name, const void *bytes,
                          size_t size, ttg_error **error);
ttg_status ttg_report_add_file(ttg_report *report, const char *role, const char *path,
                               ttg_error **error);
/* After the files: what `ttgap-check PROBLEM CERTIFICATE --schedule SCHEDULE [--original ORIGINAL]
 * --json` printed, and the certificate's name. A verdict on other bytes is TTG_BAD_INPUT. */
ttg_status ttg_report_add_verdict(ttg_report *report, const char *name, const char *json,
                                  ttg_error **error);
/* An invalid schedule or a rejected certificate is no error: the page says so. Nothing can be
 * added afterwards. The page is the caller's to free(). */
ttg_status ttg_report_html(ttg_report *report, char **page, ttg_error **error);
ttg_status ttg_report_write(ttg_report *report, const char *path, ttg_error **error);
/* Once there is a page: a line that says if it shows either of those, or else NULL. */
const char *ttg_report_warning(const ttg_report *report);
void ttg_report_free(ttg_report *report);
