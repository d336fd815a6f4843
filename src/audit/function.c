/* A validator that is a function in this process. */
#include <stdio.h>

#include "audit/trials.h"
#include "base/error.h"

typedef struct {
    ttg_validator *validator;
    void *context;
} function;

static ttg_status call(void *context, const ttg_case_files *files, double timeout, ttg_reply *reply,
                       ttg_error **error) {
    (void)timeout, (void)error;
    const function *self = context;
    ttg_reply_set_code(reply, self->validator(self->context, files->text[TTG_PROBLEM_FILE],
                                              files->text[TTG_SCHEDULE_FILE],
                                              files->text[TTG_ORIGINAL_FILE]));
    snprintf(reply->ending, sizeof reply->ending, "result %d", reply->exit_code);
    return TTG_OK;
}

ttg_status ttg_audit_function(const ttg_cases *cases, ttg_validator *validator, void *context,
                              ttg_audit **audit, ttg_error **error) {
    *audit = ttg_audit_create();
    if (!*audit)
        return ttg_out_of_memory(error);
    (*audit)->takes_original = true;
    ttg_status status = ttg_audit_run(*audit, cases, call, &(function){validator, context}, error);
    return ttg_audit_finish(audit, status);
}
