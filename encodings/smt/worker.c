#include "encodings/smt/worker.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/arith.h"
#include "base/error.h"
#include "encodings/smt/tuning.h"

void ttg_worker_quit(ttg_worker_exit why) {
    _exit((int)why);
}

int ttg_worker_memory_mib(int count) {
    int64_t machine = ttg_mul(sysconf(_SC_PHYS_PAGES), sysconf(_SC_PAGESIZE)) >> 20;
    int64_t part = machine / 2 / ttg_max(1, count);
    return (int)ttg_max(SMT_LEAST_MEMORY_MIB, ttg_min(part, SMT_MOST_MEMORY_MIB));
}

static void kill_child(ttg_worker *worker) {
    if (worker->process && !worker->ended)
        kill(worker->process, SIGKILL);
    worker->ended = true;
}

/* The child's wait status, or 0 where the program reaps its children itself. */
static int reap(ttg_worker *worker) {
    int status = 0;
    kill_child(worker);
    if (worker->process) {
        close(worker->socket);
        while (waitpid(worker->process, &status, 0) < 0 && errno == EINTR)
            continue;
    }
    *worker = (ttg_worker){.socket = -1, .ended = true};
    return status;
}

void ttg_worker_end(ttg_worker *worker) {
    reap(worker);
}

static ttg_status report_loss(ttg_worker *worker, ttg_error **error) {
    int memory_mib = worker->memory_mib, status = reap(worker);
    if (WIFSIGNALED(status))
        return TTG_FAIL(error, TTG_FAILURE, "the Z3 process was ended by signal %d%s",
                        WTERMSIG(status),
                        WTERMSIG(status) == SIGKILL ? "; the system may be out of memory" : "");
    if (WEXITSTATUS(status) == TTG_WORKER_NO_MEMORY)
        return TTG_FAIL(error, TTG_FAILURE, "the Z3 process ran out of memory; its cap is %d MiB",
                        memory_mib);
    return TTG_FAIL(error, TTG_FAILURE, "the Z3 process ended with an internal error");
}

static ttg_status transfer(ttg_worker *worker, short direction, char *bytes, size_t size,
                           const ttg_budget *budget, ttg_error **error) {
    while (size > 0) {
        if (budget && ttg_stopped(budget)) {
            /* Reaping can wait: a large process is slow to give up its memory. */
            kill_child(worker);
            return TTG_UNKNOWN;
        }
        ssize_t moved = direction == POLLIN
                            ? recv(worker->socket, bytes, size, MSG_DONTWAIT)
                            : send(worker->socket, bytes, size, MSG_DONTWAIT | MSG_NOSIGNAL);
        if (moved > 0) {
            bytes += moved;
            size -= (size_t)moved;
        } else if (moved < 0 && (errno == EAGAIN || errno == EINTR)) {
            struct pollfd ready = {.fd = worker->socket, .events = direction};
            poll(&ready, 1, budget ? SMT_STOP_POLL_MS : -1);
        } else {
            return report_loss(worker, error);
        }
    }
    return TTG_OK;
}

ttg_status ttg_worker_send(ttg_worker *worker, const void *bytes, size_t size,
                           const ttg_budget *budget, ttg_error **error) {
    return transfer(worker, POLLOUT, (char *)bytes, size, budget, error);
}

ttg_status ttg_worker_receive(ttg_worker *worker, void *bytes, size_t size,
                              const ttg_budget *budget, ttg_error **error) {
    return transfer(worker, POLLIN, bytes, size, budget, error);
}
