#include "encodings/smt/smt2.h"

#include <stdlib.h>

#include "base/error.h"
#include "encodings/smt/protocol.h"
#include "encodings/smt/tuning.h"
#include "format/file.h"

static ttg_status too_large(const char *path, ttg_error **error) {
    return TTG_FAIL(
        error, TTG_BAD_INPUT,
        "%s: the problem is too large for SMT-LIB, which takes %d messages, %d messages "
        "times links, and %d pairs of frames that may collide; choose a narrower "
        "scope, or write a certificate instead",
        path, SMT_SCRIPT_MOST_MESSAGES, SMT_SCRIPT_MOST_HOPS, SMT_SCRIPT_MOST_RIVALS);
}

static ttg_status fetch_script(const ttg_question *question, const atomic_bool *stop, char **script,
                               size_t *size, ttg_error **error) {
    ttg_worker worker = {0};
    ttg_channel channel = {&worker, question->instance, &(ttg_budget){.stop = stop}, error};
    ttg_status status = ttg_worker_start(&worker, ttg_worker_memory_mib(1), error);
    if (status == TTG_OK)
        status =
            ttg_send_task(&channel, (ttg_task){.kind = TTG_TASK_SCRIPT, .scope = question->scope});
    if (status == TTG_OK)
        status = ttg_send_report(&channel, (ttg_slice_report){.horizon = question->horizon},
                                 question->basis);
    if (status == TTG_OK)
        status = ttg_receive_bytes(&channel, script, size);
    ttg_worker_end(&worker);
    return status;
}

ttg_status ttg_smt2_write(const ttg_question *question, const char *path, const atomic_bool *stop,
                          ttg_error **error) {
    const ttg_problem *problem = question->instance->problem;
    if (problem->message_count > SMT_SCRIPT_MOST_MESSAGES ||
        (int64_t)problem->message_count * problem->link_count > SMT_SCRIPT_MOST_HOPS)
        return too_large(path, error);
    char *script = NULL;
    size_t size = 0;
    ttg_status status = fetch_script(question, stop, &script, &size, error);
    if (status == TTG_UNKNOWN)
        status = TTG_FAIL(error, TTG_UNKNOWN,
                          "%s: interrupted before it was written, by a signal or by the time limit",
                          path);
    else if (status == TTG_OK)
        status = script ? ttg_file_write(path, script, size, error) : too_large(path, error);
    free(script);
    return status;
}
