/* The worker's program: `ttgap-z3 MEMORY_MIB`, with a socket to the library as standard input.
 * A parent that is gone reads no exit code, so a failed exchange may count as a lack of memory. */
#include <dlfcn.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "encodings/smt/descent.h"
#include "encodings/smt/protocol.h"
#include "encodings/smt/script.h"

/* However the parent ends, its socket closes. (PR_SET_PDEATHSIG would also fire when only the
 * thread that started this process ends.) */
static void *watch_parent(void *unused) {
    (void)unused;
    struct pollfd hangup = {.fd = STDIN_FILENO};
    while (poll(&hangup, 1, -1) < 0)
        continue;
    _exit(0);
}

/* A lower limit that is inherited stays. AddressSanitizer has mapped terabytes by now, and could
 * not work under any. */
static void cap_memory(rlim_t bytes) {
    struct rlimit limit;
    bool sanitized = dlsym(RTLD_DEFAULT, "__asan_init") != NULL;
    if (!sanitized && getrlimit(RLIMIT_DATA, &limit) == 0 && bytes < limit.rlim_cur) {
        limit.rlim_cur = bytes;
        ttg_worker_require(setrlimit(RLIMIT_DATA, &limit) == 0);
    }
}

static _Noreturn void serve_slices(const ttg_channel *channel, ttg_task task) {
    ttg_descent descent = {.setup = {.instance = channel->instance,
                                     .scope = task.scope,
                                     .seed = task.seed,
                                     .index = task.index,
                                     .count = task.count,
                                     .limit = task.limit}};
    for (;;) {
        ttg_slice_report request;
        ttg_plan *best = NULL;
        ttg_worker_require(ttg_receive_report(channel, &request, &best) == TTG_OK);
        ttg_budget budget = {.work = request.work};
        ttg_finding finding = {0};
        ttg_descend(&descent, &(ttg_snapshot){.best = best, .bound = request.bound}, &budget,
                    &finding);
        ttg_slice_report reply = {.work = budget.work,
                                  .bound = finding.bound,
                                  .cube_bound = finding.cube_bound,
                                  .retired = finding.retired};
        while (ttg_other_provers[reply.prover] != finding.prover)
            reply.prover++;
        ttg_worker_require(ttg_send_report(channel, reply, finding.plan) == TTG_OK);
        ttg_plan_free(finding.plan);
        ttg_plan_free(best);
    }
}

static void serve_script(const ttg_channel *channel, ttg_task task) {
    ttg_slice_report request;
    ttg_plan *basis = NULL;
    ttg_worker_require(ttg_receive_report(channel, &request, &basis) == TTG_OK);
    ttg_question question = {.instance = channel->instance,
                             .scope = task.scope,
                             .basis = basis,
                             .horizon = request.horizon};
    size_t size = 0;
    char *script = ttg_script_of(&question, &size);
    ttg_send_bytes(channel, script, size);
}

int main(int count, char **arguments) {
    if (count != 2)
        return TTG_WORKER_FAULT;
    /* A copy of one of the host's pipes would keep its reader waiting. Standard error stays, for
     * the reports of sanitizers. */
    close(STDOUT_FILENO);
    closefrom(STDERR_FILENO + 1);
    Z3_toggle_warning_messages(false); /* the parent says why a worker has failed */
    prctl(PR_SET_NAME, arguments[0]);
    pthread_t watcher;
    ttg_worker_require(pthread_create(&watcher, NULL, watch_parent, NULL) == 0);
    cap_memory((rlim_t)strtol(arguments[1], NULL, 10) << 20);
    ttg_channel channel = {.worker = &(ttg_worker){.socket = STDIN_FILENO}};
    ttg_task task = ttg_receive_task(&channel);
    if (task.kind == TTG_TASK_DESCEND)
        serve_slices(&channel, task);
    serve_script(&channel, task);
    _exit(0); /* the end of the process frees everything */
}
