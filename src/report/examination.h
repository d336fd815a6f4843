/* What a report knows. The C side verifies, analyses and embeds the result in the page as JSON; the
 * scripts in page/ draw it. */
#ifndef TTG_REPORT_EXAMINATION_H
#define TTG_REPORT_EXAMINATION_H

#include "analysis/failures.h"
#include "certificate/digest.h"
#include "explain/explain.h"
#include "model/verify.h"

typedef enum {
    TTG_PROBLEM_FILE,
    TTG_SCHEDULE_FILE,
    TTG_ORIGINAL_FILE,
    TTG_PREVIOUS_FILE,
    TTG_CERTIFICATE_FILE,
    TTG_REPORT_FILES
} ttg_role;

/* As the API and ttgap-check's verdict spell them. */
extern const char *const ttg_role_names[TTG_REPORT_FILES];

typedef struct {
    const char *name;   /* without its folder; NULL where there is no such file */
    ttg_digest bytes;   /* as sha256sum gives it */
    ttg_digest meaning; /* of a problem or an original, as a certificate has it; else empty */
} ttg_report_input;

/* A copy of the path's last part; NULL when memory runs out. */
const char *ttg_source_name(ttg_arena *arena, const char *path);

/* What ttgap-check said of the certificate and of these very files. */
typedef struct {
    const char *rejection; /* NULL where it accepted them */
    ttg_scope proved;
    ttg_time lower_bound[TTG_SCOPES];
    int64_t inferences, cases;
} ttg_checked;

struct ttg_report {
    ttg_arena arena;
    ttg_report_input sources[TTG_REPORT_FILES];
    ttg_problem *problem;
    ttg_schedule *schedule, *original, *previous;
    ttg_checked checked; /* where there is a certificate */

    /* Set by ttg_report_examine. */
    bool examined;
    ttg_verdict *verdict;
    ttg_instance *instance;
    ttg_plan *plan; /* as much of the schedule as the problem knows */
    ttg_diff *diff; /* from the previous schedule, or else the original; may be NULL */
    const char *warning;
    /* These three are NULL for an invalid schedule. */
    ttg_explanation *explanation;
    ttg_analysis *analysis;
    ttg_failures *failures;
};

/* Works out all that the page shows, once. */
ttg_status ttg_report_examine(ttg_report *report, ttg_error **error);
/* Frees that, and leaves the inputs. */
void ttg_report_forget(ttg_report *report);

#endif
